import childProcess, { exec, execFile, execFileSync, execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { $, execa, execaSync } from 'execa';
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { simulate } from '../../simulator/index.ts';
import { Project } from '../support/project.js';
import { ACME, DONE, lines, LONG_ACME, NOT_FOUND, rulesOf, shell, thisLine } from './support.js';

const ARGS = ['query', ACME, '/v', 'Title'];
const LINE = ARGS.join(' ');
const OUTPUT = lines('', LONG_ACME, '    Title    REG_SZ    Studio', '');
const project = new Project({ 'read.bat': `@reg ${LINE}`, 'read.ps1': 'Get-Item HKCU:\\Software' });
afterAll(() => project.remove());

let simulation, registry;
beforeEach(() => ({ registry } = simulation = simulate({ seed: { [ACME]: { Title: 'Studio', Name: 'José' } } })));

test.each(
  Object.entries({
    execSync: () => execSync(`reg ${LINE}`),
    execFileSync: () => execFileSync('REG.EXE', ARGS),
    spawnSync: () => childProcess.spawnSync('C:\\Windows/System32/reg.exe', ARGS).stdout,
    exec: () => new Promise((resolve) => exec(`%windir%\\System32\\reg.exe ${LINE}`, (_, stdout) => resolve(stdout))),
    'promisified exec': async () => (await promisify(exec)(`"reg" ${LINE}`, { shell: 'cmd.exe' })).stdout,
    'promisified execFile': async () => (await promisify(execFile)('reg', ARGS)).stdout,
    spawn: () => text(spawn('reg', ARGS).stdout),
    'spawn with a shell': () => text(spawn('reg', ARGS, { shell: true }).stdout),
    'cmd /c': () => execFileSync('cmd', ['/c', 'reg', ...ARGS]),
    'cmd /c in a shell': () => execSync(`cmd /d /s /c "chcp 65001 >nul && reg ${LINE}"`),
    execa: async () => (await execa('reg', ARGS, { stripFinalNewline: false })).stdout,
    execaSync: () => execaSync('reg', ARGS, { stripFinalNewline: false }).stdout,
    "execa's script form": async () => (await $({ stripFinalNewline: false })`reg query ${ACME} /v Title`).stdout,
  }),
)('%s reaches the simulated reg.exe', async (_, start) => {
  expect(String(await start())).toBe(OUTPUT);
  expect(simulation.findings).toEqual([]);
});

test('a failure is thrown or passed on as Node does it', async () => {
  const missing = ['query', 'HKCU\\None'];
  expect(() => execFileSync('reg', missing, { stdio: 'pipe' })).toThrow(
    `Command failed: reg query HKCU\\None\n${NOT_FOUND}`,
  );
  await expect(promisify(execFile)('reg', missing)).rejects.toMatchObject({ code: 1, stderr: NOT_FOUND });
  await expect(execa('reg', missing)).rejects.toMatchObject({ exitCode: 1, failed: true });
  expect(spawnSync('reg', ARGS, { maxBuffer: 10 }).error.code).toBe('ENOBUFS');
});

test('a child acts later, and has the events of a real one, even under fake timers', async () => {
  vi.useFakeTimers();
  const child = spawn('reg', ['delete', ACME, '/f']);
  vi.useRealTimers();
  const events = [];
  for (const name of ['spawn', 'exit', 'close']) child.on(name, (...args) => events.push([name, ...args]));
  child.stdout.on('data', (chunk) => events.push(['data', String(chunk)]));
  expect(registry.hasKey(ACME)).toBe(true);
  await once(child, 'close');
  expect(events).toEqual([['spawn'], ['data', DONE], ['exit', 0, null], ['close', 0, null]]);
  expect([registry.hasKey(ACME), child.exitCode, child.kill()]).toEqual([false, 0, false]);
});

test('a question is answered through a pipe, or the child is killed while it waits', async () => {
  const killed = spawn('reg', ['delete', ACME]);
  killed.stdout.once('data', () => killed.kill());
  expect(await once(killed, 'close')).toEqual([null, 'SIGTERM']);
  expect(registry.hasKey(ACME)).toBe(true);

  const answered = spawn('reg', ['delete', ACME]);
  answered.stdout.once('data', () => answered.stdin.write('y\r\n'));
  expect(await once(answered, 'close')).toEqual([0, null]);
  expect([registry.hasKey(ACME), simulation.findings]).toEqual([false, []]);
});

test('a finding stands where the command was started', async () => {
  const [line, child] = [thisLine(), spawn('reg', ['delete', ACME], { stdio: 'ignore' })];
  await once(child, 'close');
  expect(simulation.findings).toMatchObject([{ rule: 'no-invalid-argument', file: import.meta.filename, line }]);
});

test('behind a helper, each finding stands at the call that spells out its command', () => {
  const run = (...args) => spawnSync('reg', args);
  const [first] = [thisLine(), run('query', 'HKCUSoftware')];
  const [second] = [thisLine(), run('delete', 'HKLMSoftware', '/f')];
  expect(simulation.findings.map(({ line }) => line)).toEqual([first, second]);
});

test('other programs start as usual', async () => {
  expect(execFileSync(process.execPath, ['-p', '"reg query"'], { encoding: 'utf8' })).toBe('reg query\n');
  expect((await promisify(exec)('echo reg query')).stdout.trim()).toBe('reg query');
  expect(spawnSync(project.path('reg'), ARGS).error.code).toBe('ENOENT');
});

describe('cmd.exe', () => {
  const stored = (data, options) => {
    registry.deleteValue(ACME, 'Data');
    shell(`reg add ${ACME} /v Data /d ${data} /f`, options);
    return registry.getValue(ACME, 'Data');
  };

  test.each([
    ['"a b & c"', 'a b & c'],
    ['a^&b', 'a&b'],
    ['"\\"C:\\a b.exe\\" %1"', '"C:\\a b.exe" %1'],
    ['"%SystemDrive%\\%ACME%\\%UNSET%"', 'C:\\mine\\%UNSET%'],
    ['^%SystemDrive^%', '%SystemDrive%'],
    ["'single'", "'single'"],
  ])('reads %s', (data, expected) => {
    expect(stored(data, { env: { ACME: 'mine' } })).toBe(expected);
    expect(simulation.findings).toEqual([]);
  });

  test.each([
    ['two words', undefined, '"words" has become an argument of its own'],
    ['', '/f', '/f has become the data'],
    ['"C:\\Acme\\"', 'C:\\Acme" /f', 'A backslash escapes the closing quote'],
    ['a=1&no-such-program=2', 'a=1', 'ends the command at the &'],
    ['%APPDATA%', 'C:\\Users\\User\\AppData\\Roaming', 'is outside quotes'],
  ])('misreads /d %s, and the monitor says so', (data, expected, message) => {
    expect(stored(data, { env: {} })).toBe(expected);
    expect(simulation.findings).toMatchObject([
      { rule: 'no-unquoted-argument', message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    [`reg ${LINE} >nul && echo yes|| echo no`, 0, 'yes\r\n'],
    ['reg query HKCU\\None 2>nul && echo yes|| echo no', 0, 'no\r\n'],
    ['reg query HKCU\\None 2>&1', 1, NOT_FOUND],
    ['reg query HKCU\\None 2>nul || exit /b 7 & echo never', 7, ''],
    [`reg query ${ACME} | findstr /i "title other"`, 0, '    Title    REG_SZ    Studio\r\n'],
    [`reg query ${ACME} | findstr /c:"title other"`, 1, ''],
    [`reg query ${ACME} | find /c "REG_SZ"`, 0, '2\r\n'],
    [`echo y| reg delete ${ACME} /v Title`, 0, `Delete the registry value Title (Yes/No)? ${DONE}`],
    [`reg ${LINE} > out.txt & findstr REG_ < out.txt`, 0, '    Title    REG_SZ    Studio\r\n'],
    [`reg ${LINE} | "${process.execPath}" -p "fs.readFileSync(0).length"`, 0, `${OUTPUT.length}\n`],
  ])('runs %s', (line, status, stdout) => {
    expect(shell(line, { cwd: project.root })).toEqual({ status, stdout, stderr: '' });
  });

  test('refuses a line that is too long', () => {
    expect(shell(`reg add ${ACME} /d ${'x'.repeat(8191)} /f`).stderr).toBe('The command line is too long.\r\n');
  });

  test('cannot redirect to /dev/null', () => {
    expect(shell(`reg ${LINE} 2>/dev/null`).stderr).toBe('The system cannot find the path specified.\r\n');
  });

  test("chcp changes the program's console, but not from a hidden child", () => {
    expect(shell(`chcp 65001 && reg query ${ACME}`, { windowsHide: true }).stdout).toContain('José');
    expect(shell('chcp').stdout).toBe('Active code page: 437\r\n');
    shell('chcp 65001');
    expect(shell(`reg query ${ACME}`).stdout).toContain('José');
  });
});

const encoded = Buffer.from('Get-Item HKLM:\\SOFTWARE', 'utf16le').toString('base64');

test.each([
  ['powershell -Command "Get-ItemProperty HKCU:\\Software"', 'HKCU: in PowerShell'],
  [`pwsh -EncodedCommand ${encoded}`, 'HKLM: in PowerShell'],
  ['powershell -File read.ps1', 'HKCU: in PowerShell'],
  [`powershell "[Environment]::GetEnvironmentVariable('Path', 'User')"`, 'GetEnvironmentVariable in PowerShell'],
  [`for /f %a in ('reg ${LINE}') do echo %a`, 'reg query in for'],
  ['read.bat', 'reg query in read.bat'],
  ['regedit /s a.reg', 'regedit'],
  [`reg flags ${ACME}`, 'reg flags'],
  [`cd .. && reg ${LINE}`, 'cd on one line with reg.exe'],
  ['setx A /k HKCU\\B', 'setx /k'],
])('%s is refused by name', (line, name) => {
  expect(() => shell(line, { cwd: project.root })).toThrow(`${name} is not simulated.`);
  expect(rulesOf(simulation)).toEqual(['no-unanalyzed-code']);
});

test('a script that is refused is still seen to damage Path', () => {
  const script = "[Environment]::SetEnvironmentVariable('Path', 'C:\\Acme', 'User')";
  expect(() => execFileSync('powershell', ['-Command', script])).toThrow('is not simulated');
  expect(rulesOf(simulation)).toEqual(['no-path-damage', 'no-unanalyzed-code']);
});

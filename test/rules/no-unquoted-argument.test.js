import { faulty, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const line = (rest) => script('exports.f = (text) => execSync(`reg add HKCU\\\\Software\\\\Mill ' + rest + '`);');
const PEDANTIC = { options: [{ pedantic: true }] };

testRule('no-unquoted-argument', {
  valid: [
    line('/v Folder /d "${__dirname}" /f'),
    line('/v Folder /d ${JSON.stringify(__dirname)} /f'),
    line('/v ${text} /d "" /f'),
    line('/v Start /d "\\\\"${process.execPath}\\\\" -t" /f'),
    line("/v Title /d ${/\\s/.test(text) ? '\"Old Mill\"' : 'Old Mill'} /f"),
    { ...line('/v Width /t REG_DWORD /d ${Number.parseInt(text) ? 800 : 600} /f'), ...PEDANTIC },
    { ...script("exports.f = (text) => execFileSync('reg', ['query', text]);"), ...PEDANTIC },
    script('execSync(`git add ${__dirname} && reg query HKCU`);'),
  ],
  invalid: [
    faulty(
      line('/v Folder /d ${__dirname}\\\\bin /f'),
      r`A path stands outside quotes in this shell command. A space in it, as in C:\Program Files, splits the argument, and reg add fails. Quote it, or pass the arguments as an array.`,
      ['Put the argument in quotes', '${__dirname}\\\\bin', '"${__dirname}\\\\bin"'],
    ),
    faulty(
      script("spawnSync('reg', ['query', 'HKCU\\\\Software\\\\Old Mill'], { shell: true });"),
      'The shell splits an argument at the space before `Mill`, and reg query fails with "Invalid syntax". Quote the argument, or pass the arguments as an array.',
    ),
    faulty(
      line('/v Start /d ""${text}" "%1"" /f'),
      'The inner quotes of `""…" "%1""` end the outer ones, so reg add never receives them. Write each as \\", or pass the arguments as an array.',
    ),
    faulty(
      line('/v Folder /d "C:\\\\Mill\\\\" /f'),
      'The backslash escapes the closing quote in `"C:\\Mill\\" /f`, so reg add takes the switches after it for text. Double the backslash, or pass the arguments as an array.',
    ),
    faulty(
      { ...line('/v Title /d "${text}" /f'), ...PEDANTIC },
      'Text that may hold a space, a quote or an `&` is put into this shell command for reg add. Pass the arguments as an array.',
    ),
  ],
});

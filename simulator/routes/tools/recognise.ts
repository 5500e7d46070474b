/** Which command lines reach the registry, and whether by a route that is simulated. */
import fs from 'node:fs';
import {
  expandVariables,
  programName,
  shellLineIn,
  splitCommandLine,
  splitShellLine,
} from '../../../win32/commands/command-line.js';
import { hostPath, variableIn, type Surroundings } from './tool.js';

export interface Recognition {
  /** The name of a route on the line that is not simulated. */
  readonly refused?: string;
  /** For that route, PowerShell's script or the like. */
  readonly script?: string;
}

const REG_COMMAND =
  /\breg(?:\.exe)?["']?\s+["']?(?:query|add|delete|copy|compare|export|import|save|restore|load|unload)\b|\bsetx(?:\.exe)?["']?\s/i;
const POWERSHELL_REGISTRY =
  /\bHK(?:LM|CU):|\bRegistry::|\bMicrosoft\.Win32\.Registry|\b[GS]etEnvironmentVariables?(?=\([^]*(?:['"]|::)(?:User|Machine)\b)|\bStdRegProv\b/i;
const SCRIPT_HOST_REGISTRY = /\bStdRegProv\b|\bReg(?:Read|Write|Delete)\b|\bregUtil\.vbs\b/i;

/** Programs that run commands or scripts, with the ways to the registry that each has apart from reg.exe. */
const INTERPRETERS: readonly { programs: RegExp; title?: string; registry?: RegExp }[] = [
  { programs: /^(?:powershell|pwsh)$/, title: 'PowerShell', registry: POWERSHELL_REGISTRY },
  { programs: /^(?:cscript|wscript|wmic)$/, registry: SCRIPT_HOST_REGISTRY },
  { programs: /^(?:for|if|start|\(.*|.*\.bat|.*\.cmd|sh|bash|wsl|runas|sudo|gsudo|elevate)$/ },
];
const OTHER_REGISTRY_PROGRAMS = ['regedit', 'regedt32', 'regini', 'assoc', 'ftype'];
/** What cmd.exe does itself and the simulator cannot. */
const OTHER_BUILT_INS =
  /^(?:for|if|start|\(.*|set|setlocal|cd|chdir|pushd|popd|type|del|erase|copy|move|ren|dir|md|mkdir|rd|rmdir)$/;
const SCRIPT_FILE = /\.(?:bat|cmd|ps1|vbs|wsf)$/i;

/** Undefined for a command line that has nothing to do with the registry, and so starts as usual. */
export function recognise(line: string, surroundings: Surroundings): Recognition | undefined {
  const [path = '', ...args] = splitCommandLine(line).map(({ text }) => text);
  if (!isWindowsProgram(path)) return undefined;
  const program = programName(path);
  if (program === 'reg') return args[0]?.toLowerCase() === 'flags' ? { refused: 'reg flags' } : {};
  if (program === 'setx' || program === 'chcp') return {};
  if (program === 'cmd') return recogniseShellLine(shellLineIn(line) ?? '', surroundings);
  if (program === 'call') return recognise(line.replace(/^\S+\s*/, ''), surroundings);
  if (OTHER_REGISTRY_PROGRAMS.includes(program)) return { refused: program };

  const interpreter = INTERPRETERS.find(({ programs }) => programs.test(program));
  if (!interpreter) return undefined;
  const { title = program.startsWith('(') ? 'parentheses' : program, registry } = interpreter;
  const script = [line, ...scriptsAmong([path, ...args], surroundings)].join('\n');
  const mention = registry?.exec(script) ?? REG_COMMAND.exec(script);
  return mention ? { refused: `${mention[0].trim()} in ${title}`, script } : undefined;
}

function recogniseShellLine(text: string, surroundings: Surroundings): Recognition | undefined {
  const commands = splitShellLine(expandVariables(text, (name) => variableIn(surroundings, name))).map(({ line }) => ({
    program: programName(splitCommandLine(line)[0]?.text ?? ''),
    recognition: recognise(line, surroundings),
  }));
  // chcp is simulated by itself and for reg.exe, but not for the sake of another program.
  const rest = commands.filter(({ program }) => program !== 'chcp');
  if (rest.length === 0) return commands[0]?.recognition;
  if (!rest.some(({ recognition }) => recognition)) return undefined;
  const builtIn = rest.find(({ program }) => OTHER_BUILT_INS.test(program));
  const refusal = rest.find(({ recognition }) => recognition?.refused)?.recognition;
  return refusal ?? (builtIn ? { refused: `${builtIn.program} on one line with reg.exe` } : {});
}

/** False for a namesake, such as `/usr/local/bin/reg`. */
export function isWindowsProgram(path: string): boolean {
  const isNamesake = /[\\/](?:reg|setx|chcp|cmd|regedit)$/i.test(path);
  return !isNamesake || /(?:windows|%|system32|syswow64|sysnative)[\\/]+\w+$/i.test(path);
}

/** The text of each script that the arguments name or encode. */
function scriptsAmong(words: readonly string[], surroundings: Surroundings): string[] {
  return words.flatMap((word, index) => {
    if (/^[-/]e(?:c|nc\w*)?$/i.test(words[index - 1] ?? '')) return Buffer.from(word, 'base64').toString('utf16le');
    if (!SCRIPT_FILE.test(word)) return [];
    try {
      return fs.readFileSync(hostPath(surroundings, word), 'latin1').replaceAll('\0', '');
    } catch {
      // The program that is given the script says what is wrong with it.
      return [];
    }
  });
}

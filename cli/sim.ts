#!/usr/bin/env node
/** `win-registry-sim`. The script runs in a process of its own, so that it is the main module and may exit as it likes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { isatty } from 'node:tty';
import { fileURLToPath } from 'node:url';
import { formatFinding, identityOf, type Finding } from '../simulator/monitor/findings.js';
import { HELP, parseSimArguments, readFlags, requireScript } from './sim-arguments.js';
import { SESSION_VARIABLE, type Outcome, type Session } from './sim-session.js';

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`win-registry-sim: ${(error as Error).message.replace(/\n.*/s, '')}`);
  process.exitCode = 2;
}

async function main(args: string[]): Promise<number> {
  const { options, command } = parseSimArguments(args);
  if (options.help || options.version) {
    const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
    process.stdout.write(options.help ? HELP : `${version}\n`);
    return 0;
  }
  const script = requireScript(command[0]);
  const session: Session = {
    ...readFlags(options),
    commandPid: process.pid,
    folder: fs.mkdtempSync(path.join(os.tmpdir(), 'win-registry-sim-')),
  };
  try {
    const exitCode = await run([script, ...command.slice(1)], session);
    const outcomes = readOutcomes(session.folder);
    const findings = report(outcomes);
    if (!options.check) return exitCode;
    // A check that passes because nothing happened should not look like one that passed.
    if (exitCode === 0 && !outcomes.some((outcome) => outcome.usedRegistry)) {
      const hint = options.win32 ? '' : ' If it tests process.platform, add --win32.';
      console.error(`win-registry-sim: the script made no registry call.${hint}`);
    }
    return findings > 0 ? 1 : exitCode;
  } finally {
    fs.rmSync(session.folder, { recursive: true, force: true });
  }
}

async function run(command: string[], session: Session): Promise<number> {
  const preload = new URL('sim-preload.js', import.meta.url);
  // --require also reaches workers that run a string, but needs require() of ES modules.
  const flag = process.features.require_module
    ? `--require ${JSON.stringify(fileURLToPath(preload))}`
    : `--import ${JSON.stringify(preload)}`;
  const env = {
    ...process.env,
    NODE_OPTIONS: `${flag} --enable-source-maps ${process.env.NODE_OPTIONS ?? ''}`,
    [SESSION_VARIABLE]: JSON.stringify(session),
  };
  const child = spawn(process.execPath, command, { env, stdio: 'inherit' });
  // A terminal sends Ctrl+C to the script itself.
  process.on('SIGINT', () => isatty(0) || child.kill('SIGINT'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  const [code, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
  return code ?? 128 + os.constants.signals[signal];
}

function readOutcomes(folder: string): Outcome[] {
  const texts = fs.readdirSync(folder).map((file) => fs.readFileSync(path.join(folder, file), 'utf8'));
  // A process that is killed while it writes leaves an empty file.
  return texts.filter(Boolean).map((text) => JSON.parse(text) as Outcome);
}

/** Prints the findings, and returns how many there are. */
function report(outcomes: Outcome[]): number {
  // Each process is given the same faults, and it is enough that one meets each.
  const isEverywhere = ({ message }: Finding): boolean =>
    outcomes.every(({ findings }) => findings.some((other) => other.message === message));
  const findings = new Map(
    outcomes
      .flatMap((outcome) => outcome.findings)
      .filter((finding) => finding.rule !== 'unfired-fault' || finding.line > 0 || isEverywhere(finding))
      .map((finding) => [identityOf(finding), finding]),
  );
  for (const finding of findings.values()) console.error(formatFinding(finding));
  const problem = outcomes.find((outcome) => outcome.problem)?.problem;
  if (problem) throw new Error(problem);

  if (findings.size > 0) console.error(`win-registry-sim: ${findings.size} finding${findings.size === 1 ? '' : 's'}`);
  return findings.size;
}

/** Runs the rules through ESLint, which parses scripts, obeys directives and applies fixes. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Linter } from 'eslint';
import plugin from '../../index.js';
import { RULE_PREFIX } from '../../languages/plugin/rule-ids.js';
import { isScript, type Kind } from '../files/kinds.js';
import { isParsingError } from '../result.js';
import { scriptParser, withNarrowFix } from './scripts.js';
import type { Task, Verdict } from './task.js';

function createLinter(cwd: string): Linter {
  const eslint = createRequire(import.meta.url)('eslint/universal') as { Linter: typeof Linter };
  return new eslint.Linter({ cwd });
}

async function languageConfig(kind: Kind): Promise<Linter.Config> {
  if (isScript(kind)) return { languageOptions: { parser: scriptParser } };
  const { createLanguage } = await import('../../languages/plugin/language.js');
  return { plugins: { own: { languages: { language: createLanguage(kind) } } }, language: 'own/language' };
}

function isUnusedDirective({ ruleId, message }: Linter.LintMessage): boolean {
  return ruleId === null && message.startsWith('Unused eslint-');
}

/** Comments meant for the project's own ESLint are none of our business. In a script, so is one that names no rule. */
function isOurs(message: Linter.LintMessage, kind: Kind): boolean {
  if (!isUnusedDirective(message)) return message.ruleId?.startsWith(RULE_PREFIX) ?? isParsingError(message);
  return message.message.includes("'") ? message.message.includes(`'${RULE_PREFIX}`) : !isScript(kind);
}

interface Choices {
  readonly reportsUnusedDirectives: boolean;
  /** Picks the fixes to apply. */
  readonly fix?: (message: Linter.LintMessage) => boolean;
}

export async function runWithEslint(
  { path: filename, kind, text, rules, settings }: Task,
  choices: Choices,
): Promise<Verdict> {
  const config: Linter.Config[] = [
    {
      files: [() => true] as never,
      plugins: { [plugin.meta.namespace]: plugin },
      rules,
      settings: { [plugin.meta.namespace]: settings },
      linterOptions: { reportUnusedDisableDirectives: choices.reportsUnusedDirectives ? 'error' : 'off' },
    },
    await languageConfig(kind),
  ];
  // ESLint passes over files outside its folder, and those in a node_modules below it.
  const linter = createLinter(path.dirname(filename));
  const narrowed = (message: Linter.LintMessage) =>
    isScript(kind) && isUnusedDirective(message)
      ? withNarrowFix(message, linter.getSourceCode().ast.comments)
      : message;
  const options = {
    filename,
    ruleFilter: ({ ruleId }: { ruleId: string }) => ruleId.startsWith(RULE_PREFIX),
    postprocess: (lists: Linter.LintMessage[][]) =>
      lists
        .flat()
        .filter((message) => isOurs(message, kind))
        .map(narrowed),
  };
  const { messages, output } = choices.fix
    ? linter.verifyAndFix(text, config, { ...options, fix: choices.fix as never })
    : { messages: linter.verify(text, config, options), output: text };
  const { getSuppressedMessages } = linter as Linter & { getSuppressedMessages: () => Linter.LintMessage[] };
  return { messages, suppressed: getSuppressedMessages.call(linter), text: output, sourceCode: linter.getSourceCode() };
}

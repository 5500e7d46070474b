import path from 'node:path';
import typescript from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import registry from '../../index.js';
import languages from '../../languages.js';

const MARKER = /[ \t]*(?:\/\/|#)\s*((?:expect|allow):.*)$/;

function configFor({ preset = 'recommended', settings, rules = {} }) {
  return [
    { files: ['**/*.{ts,mts,cts,tsx}'], languageOptions: { parser: typescript } },
    registry.configs[preset],
    ...languages.configs[preset],
    { rules, settings: settings ? { 'win-registry': settings } : {} },
  ];
}

function run(method, code, filename, options) {
  const file = path.resolve(filename);
  return new Linter({ cwd: path.parse(file).root })[method](code, configFor(options), file);
}

/** ESLint's messages for a program in any language. Options: `preset`, `settings`, `rules`. */
export const lint = (code, filename = 'program.js', options = {}) => run('verify', code, filename, options);

/** The program after `--fix`. */
export const fix = (code, filename = 'program.js', options = {}) => run('verifyAndFix', code, filename, options).output;

/**
 * Lints a program whose lines carry `expect: RULE` and `allow: RULE` comments, and lists each disagreement.
 * A report that no comment foresees is one, even if it is only a warning.
 */
export function disagreements(code, filename = 'program.js', options = {}) {
  const marks = [];
  const lines = code.split('\n').map((text, index) => {
    for (const part of MARKER.exec(text)?.[1].split(';') ?? []) {
      const [kind, rules] = part.split(':');
      for (const rule of rules.split(','))
        marks.push({ line: index + 1, rule: rule.trim(), due: kind.trim() === 'expect' });
    }
    return text.replace(MARKER, '');
  });
  const reports = lint(lines.join('\n'), filename, options).map((each) => ({
    ...each,
    rule: each.ruleId?.split('/')[1],
  }));
  const matches = (a) => (b) => a.line === b.line && a.rule === b.rule;
  const missed = marks.filter((mark) => mark.due && !reports.some(matches(mark)));
  const extra = reports.filter((each) => !marks.some(matches(each)));
  return [
    ...missed.map(({ line, rule }) => `missed ${line} ${rule}`),
    ...extra.map(({ line, rule, message }) => `extra ${line} ${rule}: ${message}`),
  ];
}

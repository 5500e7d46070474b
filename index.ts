import type { ESLint, Linter, Rule } from 'eslint';
import manifest from './package.json' with { type: 'json' };
import type { RuleName } from './analysis/findings.js';
import handleMoreData from './rules/handle-more-data.js';
import handleMissingEntry from './rules/handle-missing-entry.js';
import noBrokenEnumeration from './rules/no-broken-enumeration.js';
import noClosedKey from './rules/no-closed-key.js';
import noExcessRights from './rules/no-excess-rights.js';
import noIgnoredStatus from './rules/no-ignored-status.js';
import noInvalidArgument from './rules/no-invalid-argument.js';
import noLeakedKey from './rules/no-leaked-key.js';
import noLocalizedMatch from './rules/no-localized-match.js';
import noLossyDecoding from './rules/no-lossy-decoding.js';
import noNotifyMisuse from './rules/no-notify-misuse.js';
import noPathDamage from './rules/no-path-damage.js';
import noStaleSize from './rules/no-stale-size.js';
import noStatusMisuse from './rules/no-status-misuse.js';
import noUnanalyzedCode from './rules/no-unanalyzed-code.js';
import noUncheckedStatus from './rules/no-unchecked-status.js';
import noUnquotedArgument from './rules/no-unquoted-argument.js';
import noValueMismatch from './rules/no-value-mismatch.js';
import noWrongSize from './rules/no-wrong-size.js';
import noWrongView from './rules/no-wrong-view.js';
import requireAccessRights from './rules/require-access-rights.js';
import requireQuotedCommand from './rules/require-quoted-command.js';
import requireTerminator from './rules/require-terminator.js';
import requireTypeCheck from './rules/require-type-check.js';
import validBinding from './rules/valid-binding.js';

interface Preset {
  name: string;
  plugins: Record<string, ESLint.Plugin>;
  rules: Linter.RulesRecord;
}

export interface RegistryPlugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<RuleName, Rule.RuleModule>;
  configs: { recommended: Preset; strict: Preset };
}

const NAMESPACE = 'win-registry';

const rules = {
  'no-stale-size': noStaleSize,
  'no-wrong-size': noWrongSize,
  'no-unchecked-status': noUncheckedStatus,
  'no-ignored-status': noIgnoredStatus,
  'no-status-misuse': noStatusMisuse,
  'no-leaked-key': noLeakedKey,
  'no-closed-key': noClosedKey,
  'require-access-rights': requireAccessRights,
  'no-broken-enumeration': noBrokenEnumeration,
  'require-terminator': requireTerminator,
  'no-value-mismatch': noValueMismatch,
  'no-invalid-argument': noInvalidArgument,
  'no-notify-misuse': noNotifyMisuse,
  'valid-binding': validBinding,
  'no-path-damage': noPathDamage,
  'require-quoted-command': requireQuotedCommand,
  'no-unquoted-argument': noUnquotedArgument,
  'no-localized-match': noLocalizedMatch,
  'no-lossy-decoding': noLossyDecoding,
  'no-unanalyzed-code': noUnanalyzedCode,
  'require-type-check': requireTypeCheck,
  'handle-more-data': handleMoreData,
  'handle-missing-entry': handleMissingEntry,
  'no-excess-rights': noExcessRights,
  'no-wrong-view': noWrongView,
} satisfies Record<RuleName, unknown>;

/** Where a preset departs from making every rule a plain error. */
const RECOMMENDED: Partial<Record<RuleName, Linter.RuleEntry>> = {
  'no-wrong-size': ['error', { repaired: false }],
  'no-ignored-status': 'warn',
  'no-unchecked-status': ['error', { unlikely: false }],
  'no-closed-key': ['error', { unlikely: false }],
  'require-access-rights': ['error', { repeated: false }],
  'no-broken-enumeration': ['error', { lasting: false }],
  'require-terminator': 'warn',
  'no-unanalyzed-code': 'warn',
  'require-type-check': 'off',
  'handle-more-data': 'off',
  'handle-missing-entry': 'warn',
  'no-excess-rights': 'warn',
  'no-wrong-view': 'warn',
};
const STRICT: Partial<Record<RuleName, Linter.RuleEntry>> = {
  'no-stale-size': ['error', { pedantic: true }],
  'no-leaked-key': ['error', { collected: true }],
  'require-terminator': ['error', { counted: true }],
  'no-unquoted-argument': ['error', { pedantic: true }],
  'no-lossy-decoding': ['error', { pedantic: true }],
  'no-wrong-view': ['error', { pedantic: true }],
};

function preset(name: string, departures: Partial<Record<string, Linter.RuleEntry>>): Preset {
  const entries = Object.keys(rules).map((rule): [string, Linter.RuleEntry] => [
    `${NAMESPACE}/${rule}`,
    departures[rule] ?? 'error',
  ]);
  return {
    name: `${NAMESPACE}/${name}`,
    plugins: {},
    rules: Object.fromEntries(entries.filter(([, entry]) => entry !== 'off')),
  };
}

const plugin: RegistryPlugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: NAMESPACE },
  // typescript-eslint's rule type and ESLint's describe the same object.
  rules: rules as unknown as RegistryPlugin['rules'],
  configs: { recommended: preset('recommended', RECOMMENDED), strict: preset('strict', STRICT) },
};
for (const config of Object.values(plugin.configs)) config.plugins[NAMESPACE] = plugin;

export default plugin;

/** What every rule does: it picks its own findings out of the file's analysis. */
import type { TSESLint } from '@typescript-eslint/utils';
import type { FaultOf, Finding, RuleName } from '../analysis/findings.js';
import type { Fix } from '../languages/language.js';
import { reportsFor, type Context, type Report } from './analysis.js';

type Options = readonly [Partial<Record<NonNullable<Finding['option']>, boolean>>?];
type Rule = TSESLint.RuleModule<string, Options>;

interface Definition<Name extends RuleName> {
  readonly name: Name;
  /** A rule must have a message for each of its faults. */
  readonly meta: Rule['meta'] & { readonly messages: Record<FaultOf<Name>, string> };
  create(context: Readonly<TSESLint.RuleContext<string, Options>>, meta: Rule['meta']): TSESLint.RuleListener;
}

/** The page that ships with the package. Both this folder and the bundle's lie beside docs/. */
function pageOf(name: RuleName): string {
  return new URL(`../docs/rules/${name}.md`, import.meta.url).href;
}

export function defineRule<Name extends RuleName>(definition: Definition<Name>): Rule {
  const { docs } = definition.meta;
  const meta = { ...definition.meta, docs: docs && { ...docs, url: pageOf(definition.name) } };
  return { meta, create: (context) => definition.create(context, meta) };
}

function fixFor({ edits }: Fix): TSESLint.ReportFixFunction {
  return (fixer) => edits.map(({ start, end, text }) => fixer.replaceTextRange([start, end], text));
}

function report(
  context: Context,
  { fault, site, data, fixes }: Report,
  { fixable, hasSuggestions }: Rule['meta'],
): void {
  const { sourceCode } = context;
  const certain = fixable && fixes.find((fix) => fix.certain);
  const suggested = hasSuggestions ? fixes.filter((fix) => fix !== certain) : [];
  context.report({
    loc: { start: sourceCode.getLocFromIndex(site.start), end: sourceCode.getLocFromIndex(site.end) },
    messageId: fault,
    data,
    fix: certain ? fixFor(certain) : null,
    suggest: suggested.map((fix) => ({
      messageId: 'mend',
      data: { description: fix.description },
      fix: fixFor(fix),
    })),
  });
}

/** A rule's findings are those for which it has a message. */
export const pickFindings: Definition<RuleName>['create'] = (context, meta) => {
  const reports = reportsFor(context, meta);
  // A listener costs more than the gate does.
  if (reports.length === 0) return {};
  const reportAll = (): void => {
    for (const each of reports) {
      if (each.fault in meta.messages && (!each.option || context.options[0]?.[each.option]))
        report(context, each, meta);
    }
  };
  return { Program: reportAll, onForeignFile: reportAll };
};

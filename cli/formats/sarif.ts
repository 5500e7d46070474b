/** SARIF 2.1.0, for code scanning services. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RuleName } from '../../analysis/findings.js';
import plugin from '../../index.js';
import { RULE_PREFIX } from '../../languages/plugin/rule-ids.js';
import { pathInside } from '../paths.js';
import { severityName, type FileResult, type Report } from '../result.js';
import { readRulePage } from '../rule-pages.js';
import { codeFingerprinter, lineHasher } from './fingerprints.js';
import { listWriter, ruleIdOrStandIn, STAND_INS, toJson, type Format } from './format.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';

/** Braces would be placeholders, and `[text](target)` a link. */
function plain(message: string): { text: string } {
  const text = message.replace(/[{}]/g, '$&$&');
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}

/** The page itself is the help, since its address is one on this machine. */
function describeRule(id: string, description: string, page?: string): object {
  return {
    id,
    shortDescription: { text: description },
    fullDescription: { text: description },
    help: { text: description, markdown: page?.replace(/[{}]/g, '$&$&') },
    properties: { tags: ['correctness', 'windows-registry'] },
  };
}

function describeTool(): object {
  const rules = [
    ...Object.entries(plugin.rules).map(([name, { meta }]) =>
      describeRule(RULE_PREFIX + name, meta?.docs?.description ?? name, readRulePage(name as RuleName)),
    ),
    ...Object.entries(STAND_INS).map(([id, description]) => describeRule(id, description)),
  ];
  return { driver: { name: 'win-registry-lint', version: plugin.meta.version, rules } };
}

function artifact(file: string, folder: string): { uri: string; uriBaseId?: string } {
  const relative = pathInside(file, folder);
  if (relative === undefined) return { uri: pathToFileURL(file).href };
  return { uri: relative.split(path.sep).map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

/** @param root The top of the repository. GitHub reads every path from there, whatever the log gives as its base. */
export function sarif(root: string, cwd: string): Format {
  const listed = listWriter();

  function location(file: string, place: Pick<Report, 'line' | 'column' | 'endLine' | 'endColumn'>): object {
    const { line: startLine, column: startColumn, endLine, endColumn } = place;
    return {
      physicalLocation: {
        artifactLocation: artifact(file, root),
        region: { startLine, startColumn, endLine, endColumn },
      },
    };
  }

  function results({ path: file, reports, text }: FileResult): object[] {
    // Services have stored these fingerprints, so they stay those of the path from the working folder.
    const fingerprint = codeFingerprinter(artifact(file, cwd).uri, text);
    const lineHash = lineHasher(text);
    return reports.map((report) => {
      const locations = report.trace?.map((step) => ({
        location: { ...location(step.filePath, step), message: plain(step.message) },
      }));
      return {
        ruleId: ruleIdOrStandIn(report),
        level: severityName(report),
        message: plain(report.message),
        locations: [location(file, report)],
        codeFlows: locations?.length ? [{ threadFlows: [{ locations }] }] : undefined,
        partialFingerprints: {
          'winRegistryCode/v1': fingerprint(report),
          primaryLocationLineHash: lineHash(report.line),
        },
      };
    });
  }

  const run = {
    tool: describeTool(),
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(path.join(root, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    results: [],
  };
  const empty = toJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
  const resultsAt = empty.lastIndexOf('[]') + 1;
  return {
    head: empty.slice(0, resultsAt),
    writesLines: false,
    needs: { trace: true },
    file: (result) => (result.reports.length > 0 ? listed(results(result).map(toJson).join(',')) : ''),
    tail: () => `${empty.slice(resultsAt)}\n`,
  };
}

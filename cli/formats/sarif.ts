/** SARIF 2.1.0, for code scanning services. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import plugin from '../../index.js';
import { RULE_PREFIX, severityName, type FileResult, type Report } from '../result.js';
import { listWriter, pathInside, toJson, type Format } from './format.js';
import { readRulePage } from './rule-pages.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';

/** A result needs a rule. This one is for reports that have none. */
const UNREADABLE = { id: 'unreadable-file', description: 'A file could not be read, parsed or saved' };

/** Braces would be placeholders, and `[text](target)` a link. */
function plain(message: string): { text: string } {
  const text = message.replace(/[{}]/g, '$&$&');
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}

function describeRule(id: string, description: string, page?: string, helpUri?: string): object {
  return {
    id,
    shortDescription: { text: description },
    fullDescription: { text: description },
    help: { text: description, markdown: page?.replace(/[{}]/g, '$&$&') },
    helpUri: helpUri && URL.canParse(helpUri) ? helpUri : undefined,
  };
}

function describeTool(): object {
  const rules = Object.entries(plugin.rules).map(([name, { meta }]) =>
    describeRule(RULE_PREFIX + name, meta?.docs?.description ?? name, readRulePage(name), meta?.docs?.url),
  );
  rules.push(describeRule(UNREADABLE.id, UNREADABLE.description));
  return { driver: { name: 'win-registry-lint', version: plugin.meta.version, rules } };
}

/** Names each report by its file, fault and code, so that it keeps its identity when lines move or are indented. */
function fingerprinter(uri: string, text = ''): (report: Report) => string {
  const lines = text.split(/\r\n?|\n/);
  const seen = new Map<string, number>();
  return ({ ruleId, messageId, line, endLine = line }) => {
    const code = lines
      .slice(line - 1, endLine)
      .join('')
      .replace(/\s+/g, '');
    const hash = createHash('sha256')
      .update(JSON.stringify([uri, ruleId, messageId, code]))
      .digest('hex')
      .slice(0, 32);
    const occurrence = (seen.get(hash) ?? 0) + 1;
    seen.set(hash, occurrence);
    return `${hash}:${String(occurrence)}`;
  };
}

export function sarif(cwd: string): Format {
  const listed = listWriter();

  function artifact(file: string): { uri: string; uriBaseId?: string } {
    const relative = pathInside(file, cwd);
    if (relative === undefined) return { uri: pathToFileURL(file).href };
    return { uri: relative.split(path.sep).map(encodeURIComponent).join('/'), uriBaseId: ROOT };
  }

  function location(file: string, place: Pick<Report, 'line' | 'column' | 'endLine' | 'endColumn'>): object {
    const { line: startLine, column: startColumn, endLine, endColumn } = place;
    return {
      physicalLocation: { artifactLocation: artifact(file), region: { startLine, startColumn, endLine, endColumn } },
    };
  }

  function results({ path: file, reports, text }: FileResult): object[] {
    const fingerprint = fingerprinter(artifact(file).uri, text);
    return reports.map((report) => {
      const locations = report.trace?.map((step) => ({
        location: { ...location(step.filePath, step), message: plain(step.message) },
      }));
      return {
        ruleId: report.ruleId ?? UNREADABLE.id,
        level: severityName(report),
        message: plain(report.message),
        locations: [location(file, report)],
        codeFlows: locations?.length ? [{ threadFlows: [{ locations }] }] : undefined,
        partialFingerprints: { 'winRegistryCode/v1': fingerprint(report) },
      };
    });
  }

  const run = {
    tool: describeTool(),
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(path.join(cwd, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    results: [],
  };
  const empty = toJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
  const resultsAt = empty.lastIndexOf('[]') + 1;
  return {
    head: empty.slice(0, resultsAt),
    writesLines: false,
    file: (result) => (result.reports.length > 0 ? listed(results(result).map(toJson).join(',')) : ''),
    tail: () => `${empty.slice(resultsAt)}\n`,
  };
}

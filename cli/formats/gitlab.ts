/** A Code Quality report, which GitLab shows in merge requests. */
import { displayPath, withSlashes } from '../paths.js';
import type { FileResult } from '../result.js';
import { codeFingerprinter } from './fingerprints.js';
import { listWriter, ruleIdOrStandIn, toJson, type Format } from './format.js';

/** @param root The top of the repository, from which GitLab reads every path. */
export function gitlab(root: string): Format {
  const listed = listWriter();

  function issues({ path: file, reports, text }: FileResult): object[] {
    const path = withSlashes(displayPath(file, root));
    const fingerprint = codeFingerprinter(path, text);
    return reports.map((report) => ({
      type: 'issue',
      check_name: ruleIdOrStandIn(report),
      description: report.message,
      categories: ['Bug Risk'],
      severity: report.severity === 2 ? 'major' : 'minor',
      fingerprint: fingerprint(report),
      location: { path, lines: { begin: report.line, end: report.endLine ?? report.line } },
    }));
  }

  return {
    head: '[',
    writesLines: false,
    file: (result) => (result.reports.length > 0 ? listed(issues(result).map(toJson).join(',')) : ''),
    tail: () => ']\n',
  };
}

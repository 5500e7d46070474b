/** ESLint's `json` format. With `--trace`, each message also has its `trace`. */
import { Totals, type FileResult } from '../result.js';
import { listWriter, toJson, type Format } from './format.js';

function details({ reports, suppressed = [], text, fixed }: Omit<FileResult, 'path'>): string {
  const content = fixed ? { output: text } : { source: reports.length > 0 ? text : undefined };
  const entry = { messages: reports, suppressedMessages: suppressed };
  return toJson(Object.assign(entry, new Totals().add(reports), content, { usedDeprecatedRules: [] })).slice(1);
}

export function json({ listsCleanFiles }: { listsCleanFiles: boolean }): Format {
  const listed = listWriter();
  const unparsed = details({ reports: [] });
  return {
    head: '[',
    writesLines: false,
    needs: { suggestions: true },
    file(result) {
      if (!listsCleanFiles && result.reports.length === 0) return '';
      const wasPassedOver = result.text === undefined && result.reports.length === 0;
      return listed(`{"filePath":${toJson(result.path)},${wasPassedOver ? unparsed : details(result)}`);
    },
    tail: () => ']\n',
  };
}

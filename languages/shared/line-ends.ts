/** Lets a front end read files whose lines end in a bare carriage return, which no grammar knows. */
import { withLineFeeds } from '../../project/encoding.js';
import type { Fix, Frontend, LoweredFile } from '../language.js';

function withCarriageReturns(fix: Fix): Fix {
  return { ...fix, edits: fix.edits.map((edit) => ({ ...edit, text: edit.text.replaceAll('\n', '\r') })) };
}

function fixingWithCarriageReturns(file: LoweredFile): LoweredFile {
  return { ...file, fix: (finding) => file.fix?.(finding).map(withCarriageReturns) ?? [] };
}

export function withAnyLineEnds(frontend: Frontend): Frontend {
  return {
    ...frontend,
    mayReachRegistry: (text, settings, path) => frontend.mayReachRegistry(withLineFeeds(text), settings, path),
    comments: (text) => frontend.comments(withLineFeeds(text)),
    lower(source, settings, use) {
      const text = withLineFeeds(source.text);
      const hasOnlyCarriageReturns = text !== source.text && !source.text.includes('\n');
      return frontend.lower({ ...source, text }, settings, (file) =>
        use(hasOnlyCarriageReturns ? fixingWithCarriageReturns(file) : file),
      );
    },
  };
}

/** Lets a front end read files whose lines end in a bare carriage return, which no grammar knows. */
import { hasMacLineEnds, withLineFeeds } from '../../project/encoding.js';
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
      if (!hasMacLineEnds(source.text)) return frontend.lower(source, settings, use);
      const converted = { ...source, text: withLineFeeds(source.text) };
      return frontend.lower(converted, settings, (file) =>
        use(fixingWithCarriageReturns('parts' in file ? file.lower(file.parts, true) : file)),
      );
    },
  };
}

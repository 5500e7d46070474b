/** Makes a front end into an ESLint language. */
import type { File, Language } from '@eslint/core';
import type { Frontend } from '../language.js';
import { rereadIfMisread } from './misread.js';
import { programOf, TextSourceCode, type TextNode } from './source-code.js';

export type TextLanguage = Language<{
  LangOptions: Record<string, unknown>;
  Code: TextSourceCode;
  RootNode: TextNode;
  Node: TextNode;
}>;

export function createLanguage(frontend: Frontend): TextLanguage {
  const reread = new WeakMap<File, string | undefined>();
  return {
    fileType: 'text',
    lineStart: 1,
    columnStart: 0,
    nodeTypeKey: 'type',
    visitorKeys: { Program: [] },
    // There are none, and those meant for JavaScript arrive here from any config without `files`.
    validateLanguageOptions: () => undefined,
    parse(file) {
      const text = rereadIfMisread(file.body as string, file.physicalPath);
      reread.set(file, text);
      return { ok: true, ast: programOf(text ?? (file.body as string)) };
    },
    createSourceCode(file, { ast }) {
      const text = reread.get(file);
      return new TextSourceCode(text ?? (file.body as string), ast, frontend, text !== undefined);
    },
  };
}

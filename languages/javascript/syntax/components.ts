/** Finds the code in a Vue or Svelte component. */
import path from 'node:path';

const SCRIPT_OR_COMMENT = /<!--[^]*?-->|<script(?=[\s>])((?:"[^"]*"|'[^']*'|[^"'>])*)(?<!\/)>([^]*?)<\/script\s*>/dg;
const LANGUAGE = /\blang\s*=\s*["']?([\w-]+)/;
const DATA = /\btype\s*=\s*["']?(?!module|text\/(?:java|type)script)[\w-]/;
const EXTENSIONS: Partial<Record<string, string>> = { js: 'js', jsx: 'js', ts: 'ts', typescript: 'ts', tsx: 'tsx' };

export const COMPONENT_EXTENSIONS = ['vue', 'svelte'];

export function isComponent(file: string): boolean {
  return COMPONENT_EXTENSIONS.includes(path.extname(file).slice(1).toLowerCase());
}

function blank(markup: string): string {
  return markup.replace(/[^\r\n\u2028\u2029]/g, ' ');
}

/** The component with all but its scripts blanked, so that every position holds, and the extension of their language. */
export function scriptsOf(component: string): { code: string; extension: string } {
  let code = '';
  let extension = 'js';
  for (const match of component.matchAll(SCRIPT_OR_COMMENT)) {
    const [, attributes = '', script] = match;
    const language = EXTENSIONS[LANGUAGE.exec(attributes)?.[1] ?? 'js'];
    if (script === undefined || !language || DATA.test(attributes)) continue;
    if (language !== 'js') extension = language;
    // The semicolon, in place of the end tag's bracket, keeps one script from running on into the next.
    code += `${blank(component.slice(code.length, match.indices?.[2]?.[0]))}${script};`;
  }
  return { code: code + blank(component.slice(code.length)), extension };
}

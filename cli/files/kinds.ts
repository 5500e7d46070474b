/** Which language a file is in, by its extension in any letter case. */
import { FRONTENDS } from '../../languages/frontends.js';
import { COMPONENT_EXTENSIONS } from '../../languages/javascript/syntax/components.js';
import type { Frontend } from '../../languages/language.js';

/** What ESLint's own `js` language reads. Of a Vue or Svelte component, that is the `<script>` elements. */
type Script = 'script';
export type Kind = Script | Frontend;

const SCRIPT_EXTENSIONS = ['js', 'mjs', 'cjs', 'jsx', 'jsm', 'ts', 'mts', 'cts', 'tsx', ...COMPONENT_EXTENSIONS];

const KINDS = new Map<string, Kind>([
  ...SCRIPT_EXTENSIONS.map((extension) => [extension, 'script'] as const),
  ...FRONTENDS.flatMap((frontend) => frontend.extensions.map((extension) => [extension, frontend] as const)),
]);

export function kindOf(name: string): Kind | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : KINDS.get(name.slice(dot + 1).toLowerCase());
}

export function isScript(kind: Kind): kind is Script {
  return typeof kind === 'string';
}

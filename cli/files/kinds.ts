/** Which language a file is in, by its extension in any letter case. */
import { FRONTENDS } from '../../languages/frontends.js';
import type { Frontend } from '../../languages/language.js';

/** What ESLint's own `js` language reads. Of a Vue or Svelte component, that is the `<script>` elements. */
type Script = 'javascript' | 'typescript' | 'component';
export type Kind = Script | Frontend;

const KINDS = new Map<string, Kind>([
  ...['js', 'mjs', 'cjs', 'jsx', 'jsm'].map((extension) => [extension, 'javascript'] as const),
  ...['ts', 'mts', 'cts', 'tsx'].map((extension) => [extension, 'typescript'] as const),
  ...['vue', 'svelte'].map((extension) => [extension, 'component'] as const),
  ...FRONTENDS.flatMap((frontend) => frontend.extensions.map((extension) => [extension, frontend] as const)),
]);

export function kindOf(name: string): Kind | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : KINDS.get(name.slice(dot + 1).toLowerCase());
}

export function isScript(kind: Kind): kind is Script {
  return typeof kind === 'string';
}

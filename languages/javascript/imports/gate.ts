/**
 * Tells from text alone whether a file can reach the registry, by itself or through what it imports from the project.
 *
 * What is known of each file is kept for a round. In one run over a project every file is asked about once, so that
 * is one round and each file is read once. Asking about a file again, as an editor does, starts the next round, in
 * which files are read anew if they have changed.
 */
import { LIMITS } from '../../../analysis/limits.js';
import type { Settings } from '../../../analysis/settings.js';
import { detached } from '../../../project/files.js';
import { namesOwnWrapper } from '../../shared/reach.js';
import { hasAliases, targetOf } from './aliases.js';
import { bareImportsIn, definesRoot, hasFunctions, isRegistryCode, relativeImportsIn } from './glance.js';
import { findFile, findModule, readModule, type FoundFile } from './resolve.js';

/**
 * How many modules with functions of their own may stand between a file and registry code. Modules that only pass
 * exports on are not counted. Without a bound, nearly every file of an application would be registry code.
 */
export const MOST_LAYERS = 2;

const MOST_SUMMARIES = 40_000;
const ROUND_MILLISECONDS = 2000;
/** Past this many different files in a round, they are being linted in one run and not edited. */
const BATCH = 20;

interface Summary {
  readonly path: string;
  readonly stamp?: string;
  readonly isRegistryCode: boolean;
  readonly hasFunctions: boolean;
  readonly specifiers: readonly string[];
  /** The round in which the rest was found to hold. */
  round: number;
  imports?: readonly Summary[];
  /** No registry code lies within this many layers of it. */
  clearFor: number;
}

const summaries = new Map<string, Summary>();
const resolved = new Map<string, Summary | undefined>();
const asked = new Set<string>();
let round = 0;
let lastAsked = 0;

function startRound(): void {
  round++;
  asked.clear();
  resolved.clear();
  if (summaries.size >= MOST_SUMMARIES) summaries.clear();
}

function specifiersIn(text: string, path: string): string[] {
  return [...relativeImportsIn(text), ...(hasAliases(path) ? bareImportsIn(text) : [])];
}

function targetsOf(specifiers: readonly string[], importer: string): string[] {
  return specifiers.flatMap((specifier) => targetOf(specifier, importer) ?? []);
}

function summarize(path: string, text: string, stamp?: string): Summary {
  const isOwnCode = isRegistryCode(text);
  const specifiers = isOwnCode ? [] : specifiersIn(text, path).map(detached);
  return {
    path,
    stamp,
    isRegistryCode: isOwnCode,
    hasFunctions: specifiers.length > 0 && hasFunctions(text),
    specifiers,
    round,
    imports: undefined,
    clearFor: -1,
  };
}

function summaryOfFile({ path, size, stamp }: FoundFile): Summary {
  let summary = summaries.get(path);
  if (summary && summary.round !== round && summary.stamp === stamp) {
    Object.assign(summary, { round, imports: undefined, clearFor: -1 });
  } else if (summary?.round !== round) {
    summary = summarize(path, (size <= LIMITS.fileSize && readModule(path)) || '', stamp);
    summaries.set(path, summary);
  }
  return summary;
}

function resolve(target: string, importer: string): Summary | undefined {
  let summary = resolved.get(target);
  if (summary ?? resolved.has(target)) return summary;
  summary = summaries.get(target);
  if (summary?.round !== round) {
    const file = findModule(target, importer);
    summary = file && summaryOfFile(file);
  }
  resolved.set(target, summary);
  return summary;
}

function resolveAll(targets: readonly string[], importer: string): Summary[] {
  return targets.map((target) => resolve(target, importer)).filter((each) => each !== undefined);
}

function importsOf(summary: Summary): readonly Summary[] {
  return (summary.imports ??= resolveAll(targetsOf(summary.specifiers, summary.path), summary.path));
}

function reaches(start: readonly Summary[], layers: number): boolean {
  if (start.every(({ clearFor }) => clearFor >= layers)) return false;
  const visited = new Map<Summary, number>();
  const pending = start.map((summary): [Summary, number] => [summary, layers]);
  for (const [summary, left] of pending) {
    if (summary.isRegistryCode) return true;
    if (summary.clearFor >= left || (visited.get(summary) ?? -1) >= left) continue;
    visited.set(summary, left);
    const next = summary.hasFunctions ? left - 1 : left;
    for (const each of next >= 0 ? importsOf(summary) : []) pending.push([each, next]);
  }
  for (const [summary, left] of visited) summary.clearFor = left;
  return false;
}

function noteQuestion(path: string): void {
  const now = Date.now();
  const isFull = summaries.size >= MOST_SUMMARIES || asked.size >= MOST_SUMMARIES;
  if (asked.has(path) || isFull || now - lastAsked > ROUND_MILLISECONDS) startRound();
  lastAsked = now;
  asked.add(path);
}

function hasRootOrWrapper(text: string, settings: Settings): boolean {
  return definesRoot(text) || namesOwnWrapper(text, settings);
}

/** For a walk over files on disk, where `text` is what the file holds. */
export function mayReachRegistry(text: string, path: string, settings: Settings): boolean {
  noteQuestion(path);
  let summary = summaries.get(path);
  if (summary?.round !== round) summaries.set(path, (summary = summarize(path, text)));
  return summary.isRegistryCode || hasRootOrWrapper(text, settings) || reaches(importsOf(summary), MOST_LAYERS);
}

/** For a text that may differ from the file, as in an editor. Its own imports are checked for changes. */
export function textMayReachRegistry(text: string, path: string, settings: Settings): boolean {
  noteQuestion(path);
  if (isRegistryCode(text) || hasRootOrWrapper(text, settings)) return true;
  const targets = targetsOf(specifiersIn(text, path), path);
  const hasChanged = (target: string): boolean => {
    const known = resolved.get(target) ?? summaries.get(target);
    return known ? known.round === round && findFile(known.path)?.stamp !== known.stamp : false;
  };
  if (asked.size <= BATCH && targets.some(hasChanged)) startRound();
  return reaches(resolveAll(targets, path), MOST_LAYERS);
}

/** Whether registry code lies within `layers` of an imported file. */
export function fileMayReachRegistry(file: FoundFile, layers: number): boolean {
  const known = summaries.get(file.path);
  if (known?.round === round && known.stamp !== undefined && known.stamp !== file.stamp) startRound();
  return reaches([summaryOfFile(file)], layers);
}

export function countsAsLayer(path: string): boolean {
  return summaries.get(path)?.hasFunctions ?? true;
}

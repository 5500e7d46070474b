/**
 * The errors that a project has accepted, in ESLint's own `eslint-suppressions.json`: a count for each file and rule.
 * The project's ESLint may share the file, so the entries of other plugins' rules are left as they are.
 */
import fs from 'node:fs';
import path from 'node:path';
import { RULE_PREFIX } from '../languages/plugin/rule-ids.js';
import { isRecord, readJsonFile, within } from './config/json-file.js';
import { knownRule } from './config/rules.js';
import { reasonOf } from './files/read.js';
import type { Options } from './options.js';
import { displayPath, repositoryOf, upwardsFrom, withSlashes } from './paths.js';
import type { FileResult, Report } from './result.js';
import { count } from './terminal.js';
import { UsageError } from './usage-error.js';

const FILE_NAME = 'eslint-suppressions.json';

type Counts = Map<string, number>;

function validate(content: Record<string, unknown>): Map<string, Counts> {
  const files = Object.entries(content).map(([file, rules]): [string, Counts] => {
    const malformed = () => new UsageError(`"${file}" must hold entries such as { "RULE": { "count": 1 } }`);
    if (!isRecord(rules)) throw malformed();
    const counts = Object.entries(rules).map(([rule, entry]): [string, number] => {
      if (!isRecord(entry) || typeof entry.count !== 'number') throw malformed();
      return [rule, entry.count];
    });
    return [file, new Map(counts)];
  });
  return new Map(files);
}

/** A run in a subfolder finds the repository's file. A new one goes into the working folder. */
function folderOfSuppressions(cwd: string): string {
  const folders = upwardsFrom(cwd);
  const inRepository = folders.slice(0, folders.indexOf(repositoryOf(cwd) ?? cwd) + 1);
  return inRepository.find((folder) => fs.existsSync(path.join(folder, FILE_NAME))) ?? cwd;
}

function countErrors(reports: readonly Report[]): Counts {
  const counts: Counts = new Map();
  for (const { ruleId, severity } of reports) {
    if (ruleId && severity === 2) counts.set(ruleId, (counts.get(ruleId) ?? 0) + 1);
  }
  return counts;
}

function sortedObject<Value>(map: Map<string, Value>, convert: (value: Value) => unknown): object {
  const entries = [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value)]));
}

export class Suppressions {
  /** What the user should know once the run is over. */
  readonly notes: string[] = [];
  /** Accepted errors that no longer occur. */
  #unused = 0;
  #added = 0;
  readonly #options: Options;
  readonly #file: string;
  readonly #name: string;
  /** The folder to which the file's paths are relative. */
  readonly #base: string;
  readonly #accepted: Map<string, Counts>;
  readonly #rulesToAccept: string[];

  constructor(options: Options, cwd: string) {
    const location = options['suppressions-location'];
    this.#options = options;
    this.#base = location ? cwd : folderOfSuppressions(cwd);
    this.#file = path.resolve(this.#base, location ?? FILE_NAME);
    this.#name = displayPath(this.#file, cwd);
    this.#rulesToAccept = (options['suppress-rule'] ?? []).map(
      (rule) => RULE_PREFIX + within('--suppress-rule', () => knownRule(rule)),
    );
    const mustExist = location !== undefined && !this.#isAccepting;
    const applies = !options.stdin && (mustExist || fs.existsSync(this.#file));
    this.#accepted = applies ? readJsonFile(this.#file, validate) : new Map<string, Counts>();
  }

  get #isAccepting(): boolean {
    return this.#options['suppress-all'] ?? this.#rulesToAccept.length > 0;
  }

  /** As in ESLint, `--fix` passes over these rules. */
  rulesAcceptedIn(file: string): string[] {
    return [...(this.#accepted.get(this.#keyOf(file))?.keys() ?? [])];
  }

  /** Hides a rule's reports if the file has no more of them than are accepted. Otherwise any could be the new one. */
  apply(result: FileResult): FileResult {
    if (this.#accepted.size === 0 && result.reports.length === 0) return result;
    const key = this.#keyOf(result.path);
    const found = countErrors(result.reports);
    const accepted = this.#accepted.get(key) ?? new Map<string, number>();
    for (const [rule, errors] of found) {
      if (!this.#options['suppress-all'] && !this.#rulesToAccept.includes(rule)) continue;
      this.#added += errors;
      this.#accepted.set(key, accepted.set(rule, errors));
    }
    // Nothing is known of a file that could not be read or parsed.
    if (result.reports.some(({ fatal }) => fatal)) return result;

    const hidden = new Set<string | null>();
    for (const [rule, allowed] of accepted) {
      if (!rule.startsWith(RULE_PREFIX)) continue;
      const errors = found.get(rule) ?? 0;
      if (errors > allowed) {
        this.notes.push(
          `${key} has ${count(errors, 'error')} of ${rule}, and ${this.#name} accepts ${String(allowed)}`,
        );
        continue;
      }
      if (errors > 0) hidden.add(rule);
      this.#unused += allowed - errors;
      if (this.#options['prune-suppressions']) accepted.set(rule, errors);
    }
    const suppressions = [{ kind: 'file', justification: '' }];
    const suppressed = result.reports.filter(({ ruleId }) => hidden.has(ruleId));
    return {
      ...result,
      reports: result.reports.filter(({ ruleId }) => !hidden.has(ruleId)),
      suppressed: [...(result.suppressed ?? []), ...suppressed.map((report) => ({ ...report, suppressions }))],
    };
  }

  /** Saves what the flags changed. Returns false if the run must fail because the file is out of date. */
  finish(): boolean {
    const prunes = this.#options['prune-suppressions'];
    if (prunes) this.#dropDeletedFiles();
    if (prunes ?? this.#isAccepting) this.#save();
    if (this.#isAccepting) this.notes.push(`accepted ${count(this.#added, 'error')} in ${this.#name}`);
    if (prunes) this.notes.push(`dropped ${count(this.#unused, 'fixed error')} from ${this.#name}`);
    if (this.#unused === 0 || prunes || this.#options['pass-on-unpruned-suppressions']) return true;
    this.notes.push(
      `${this.#name} has suppressions left for ${count(this.#unused, 'error')} that no longer ` +
        `occur${this.#unused === 1 ? 's' : ''}. Run again with --prune-suppressions, or --pass-on-unpruned-suppressions`,
    );
    return false;
  }

  #keyOf(file: string): string {
    return withSlashes(path.relative(this.#base, file));
  }

  #dropDeletedFiles(): void {
    for (const [key, accepted] of this.#accepted) {
      if (fs.existsSync(path.resolve(this.#base, key))) continue;
      for (const [rule, allowed] of accepted) {
        if (rule.startsWith(RULE_PREFIX) && accepted.delete(rule)) this.#unused += allowed;
      }
    }
  }

  /** Writes the very bytes that ESLint would, so that neither tool undoes the other's work in a diff. */
  #save(): void {
    for (const [key, accepted] of this.#accepted) {
      for (const [rule, allowed] of accepted) if (allowed === 0) accepted.delete(rule);
      if (accepted.size === 0) this.#accepted.delete(key);
    }
    const content = sortedObject(this.#accepted, (accepted) => sortedObject(accepted, (count) => ({ count })));
    try {
      fs.writeFileSync(this.#file, JSON.stringify(content, null, 2));
    } catch (error) {
      throw new UsageError(`cannot write ${this.#name}: ${reasonOf(error)}`);
    }
  }
}

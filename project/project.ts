/** The folder that a file belongs to, and the files in it. Nothing there is run or built. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stampOf } from './files.js';
import { currentRound, workingFolder } from './freshness.js';

/** A working folder can be a whole disk. The files nearest to the root are the ones kept. */
const MOST_FILES = 200_000;
const MOST_PROJECTS = 16;

/** A listing of a project, which holds for one round. */
export class Project {
  #byExtension?: Map<string, string[]>;
  readonly #byName = new Map<string, Map<string, string[]>>();
  readonly #stamps = new Map<string, string | undefined>();

  constructor(readonly root: string) {}

  /** @param extensions In lower case, without the dot. */
  files(extensions: readonly string[]): string[] {
    const byExtension = (this.#byExtension ??= groupBy(listFiles(this.root), extensionOf));
    return extensions.flatMap((extension) => byExtension.get(extension) ?? []);
  }

  /** The files whose paths end with these steps, such as `sys/types.h`, in any letter case and with either slash. */
  filesEndingWith(ending: string): string[] {
    const steps = ending.toLowerCase().split(/[\\/]+/);
    const name = steps.at(-1) ?? '';
    const extension = extensionOf(name);
    let byName = this.#byName.get(extension);
    if (!byName) {
      byName = groupBy(this.files([extension]), (file) => path.basename(file).toLowerCase());
      this.#byName.set(extension, byName);
    }
    const tail = path.sep + steps.join(path.sep);
    return (byName.get(name) ?? []).filter((file) => file.toLowerCase().endsWith(tail));
  }

  /** The stamp that the file had when this round first asked. */
  stampOf(file: string): string | undefined {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
    return this.#stamps.get(file);
  }
}

function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}

function groupBy(files: readonly string[], keyOf: (file: string) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const key = keyOf(file);
    if (!groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  return groups;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** Hidden folders and installed packages are left out. Links are not followed, so no loop can form. */
function listFiles(root: string): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (files.length + folders.length >= MOST_FILES) break;
    const prefix = path.join(folder, path.sep);
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      if (entry.isFile()) files.push(prefix + name);
      else if (entry.isDirectory() && !name.startsWith('.') && name !== 'node_modules') folders.push(prefix + name);
    }
  }
  return files;
}

const repositories = new Map<string, string | undefined>();
const projects = new Map<string, Project>();
let round = currentRound();

function repositoryOf(folder: string): string | undefined {
  if (!repositories.has(folder)) {
    const parent = path.dirname(folder);
    const isTop = fs.existsSync(path.join(folder, '.git'));
    repositories.set(folder, isTop ? folder : parent === folder ? undefined : repositoryOf(parent));
  }
  return repositories.get(folder);
}

function rootOf(file: string): string {
  const working = workingFolder();
  const folder = path.dirname(path.resolve(working, file));
  const isInside = path.join(folder, path.sep).startsWith(path.join(working, path.sep));
  const holdsEverything = working === path.dirname(working) || working === os.homedir();
  return repositoryOf(folder) ?? (isInside && !holdsEverything ? working : folder);
}

/** The nearest folder above the file that holds `.git`, or else the working folder, or else the file's own. */
export function projectOf(file: string): Project {
  if (round !== currentRound()) {
    round = currentRound();
    repositories.clear();
    projects.clear();
  }
  const root = rootOf(file);
  let project = projects.get(root);
  if (!project) {
    if (projects.size >= MOST_PROJECTS) projects.clear();
    projects.set(root, (project = new Project(root)));
  }
  return project;
}

/** Finds types and members in the other files of the project. Names are resolved on outlines, so few files are parsed. */
import type { Source } from '../../analysis/form/program.js';
import { FileCache } from '../../project/cache.js';
import { NameIndex } from '../../project/name-index.js';
import { projectOf, type Project } from '../../project/project.js';
import { remember } from '../shared/maps.js';
import type { Routine, TypeDeclaration } from './declarations.js';
import { CSharpFile } from './file.js';
import { EXTENSIONS, helpersAround, namesRegistry, type Helpers } from './reach.js';
import { configurationsOf } from './syntax/configurations.js';
import type { MemberOutline, TypeOutline } from './syntax/outline.js';

/** A syntax tree takes some tens of bytes for each character. */
const CACHED_CHARACTERS = 3_000_000;

/** A type's name, an extension method's, or the word that begins a `global using`. */
const DECLARED = /\b(?:class|struct|interface|enum|record)\s+(?=(\w+))|\b(global)\s+using\b|\(\s*this\s+\w/g;
const METHOD_NAME = /(\w+)\s*(?:<[^()]*>)?\s*$/;

const INDEX = new NameIndex(EXTENSIONS, (text) =>
  Array.from(text.matchAll(DECLARED), ({ 1: type, 2: global, index }) => {
    return type ?? global ?? METHOD_NAME.exec(text.slice(text.lastIndexOf('\n', index - 2) + 1, index))?.[1] ?? '';
  }),
);

const FILES = new FileCache(
  (source) => new CSharpFile(source, configurationsOf(source.text).configurations[0]?.text ?? source.text),
  CACHED_CHARACTERS,
);

/** A type, or one part of a partial type. */
interface Part {
  readonly file: CSharpFile;
  readonly type: TypeOutline;
}

/** What some code has a use for, beside the members that reach the registry and those that hold text. */
export interface Interest {
  /** Enums and numbers, which may be masks, sizes or statuses. */
  readonly numbers: boolean;
  /** Static methods, which may be given data or a status. */
  readonly methods: boolean;
}

/** The project as one linted file sees it. That file may differ from its copy on the disk. */
export class Imports {
  readonly helpers: Helpers;
  readonly #project: Project;
  readonly #files = new Map<string, CSharpFile | undefined>();
  readonly #mirrors = new Map<string, boolean>();
  readonly #declaring = new Map<string, CSharpFile[]>();

  constructor(private readonly linted: CSharpFile) {
    const { path } = linted.source;
    this.#project = projectOf(path);
    this.helpers = helpersAround(path);
    this.#files.set(path, linted);
  }

  fileOf({ path }: Source): CSharpFile {
    return this.#files.get(path) ?? this.linted;
  }

  /** The parts of the type that `path` means in the file `from`. None if it could mean several types. */
  partsOf(path: string, from: CSharpFile): Part[] {
    const qualifiers = path.split('.');
    const name = qualifiers.pop() ?? '';
    const partsIn = (file: CSharpFile) =>
      file.outline.types.flatMap((type) => (type.name === name ? { file, type } : []));
    const own = partsIn(from);
    if (own.some(({ type }) => !type.isPartial)) return own;
    const all = this.#filesDeclaring(name).flatMap(partsIn);
    const ranks = all.map(({ type, file }) => (file === from ? 0 : this.#rankOf(type, qualifiers.join('.'), from)));
    const best = all[ranks.indexOf(Math.min(...ranks.filter(Number.isFinite)))]?.type;
    const parts = all.filter(({ type }) => type.namespace === best?.namespace && type.outer?.name === best.outer?.name);
    const hasRival = all.some((part, index) => !parts.includes(part) && ranks[index] === Math.min(...ranks));
    return hasRival || (parts.length > 1 && parts.some(({ type }) => !type.isPartial)) ? [] : parts;
  }

  /** The declarations, outside `from`, in which a type or one of its bases has a member of this name. */
  *typesWith(member: string, path: string, from: CSharpFile, interest: Interest): Generator<TypeDeclaration> {
    const parts = this.partsOf(path, from);
    // An array's iterator also visits what is added on the way.
    for (const { file, type } of parts) {
      const isThere =
        file !== from &&
        type.members.some((each) => each.names.includes(member) && this.#matters(each, file, interest));
      const declared = isThere && file.declarations.types.get(type.name);
      if (declared) yield declared;
      const bases = type.bases.flatMap((base) => this.partsOf(base, file));
      parts.push(...bases.filter((base) => parts.every((part) => part.type !== base.type)));
    }
  }

  /** The extension methods of this name that `from` can see in other files. */
  extensions(name: string, from: CSharpFile, { methods }: Interest): Routine[] {
    if (!methods && !this.helpers.members.has(name)) return [];
    const isOne = ({ names, parameters }: MemberOutline) => names.includes(name) && parameters?.[0] === 'this';
    return this.#filesDeclaring(name).flatMap((file) =>
      file.outline.types
        .filter((type) => file !== from && type.members.some(isOne) && this.#rankOf(type, '', from) < Infinity)
        .flatMap((type) => file.declarations.types.get(type.name)?.methods.get(name) ?? []),
    );
  }

  /** Whether this is an interface in front of RegistryKey: a class implements it by passing opens on, null and all. */
  mirrorsKey(name: string): boolean {
    const { owners, distances } = this.helpers;
    const passesOn = ({ tokens }: MemberOutline) =>
      tokens.filter(({ text }) => text === 'OpenSubKey').length === 2 &&
      !tokens.some(({ text }) => /^(throw|catch|CreateSubKey)$/.test(text));
    const implementsIt = (type: TypeOutline) => {
      const opens = type.members.filter(({ names }) => names.includes('OpenSubKey'));
      return type.bases.includes(name) && opens.length > 0 && opens.every(passesOn);
    };
    return remember(this.#mirrors, name, () =>
      [...owners]
        .filter((owner) => distances.has(`${owner}.OpenSubKey`))
        .some((owner) => this.#filesDeclaring(owner).some(({ outline }) => outline.types.some(implementsIt))),
    );
  }

  /** The namespaces that a file imports, by its own directives or by the project's. */
  usingsOf(file: CSharpFile): string[] {
    return [...file.outline.usings, ...this.#filesDeclaring('global').flatMap(({ outline }) => outline.globalUsings)];
  }

  #filesDeclaring(name: string): CSharpFile[] {
    return remember(this.#declaring, name, () => {
      const paths = new Set([this.linted.source.path, ...INDEX.filesWith(this.#project, name)]);
      return [...paths].flatMap((path) => remember(this.#files, path, () => FILES.get(path)) ?? []);
    });
  }

  /** The lower, the sooner C# comes to the type: the namespaces around the code go before those that it imports. */
  #rankOf({ namespace, outer }: TypeOutline, qualifier: string, from: CSharpFile): number {
    if (outer) return qualifier.split('.').at(-1) === outer.name ? 1 : Infinity;
    if (qualifier) return `.${namespace}`.endsWith(`.${qualifier}`) ? 1 : Infinity;
    const isAround = namespace === '' || from.outline.namespaces.some((own) => `${own}.`.startsWith(`${namespace}.`));
    if (isAround) return 1 + 1 / (1 + namespace.length);
    return this.usingsOf(from).includes(namespace) ? 3 : Infinity;
  }

  /** Whether a member can touch a key, or what comes from one, or can give a path or a mask. */
  #matters({ names, owner, lead, parameters, tokens }: MemberOutline, file: CSharpFile, interest: Interest): boolean {
    const { distances, owners } = this.helpers;
    if (owner?.isEnum) return interest.numbers;
    if (names.some((name) => distances.has(`${owner?.name}.${name}`))) return true;
    if (lead.some((word) => owners.has(word)) || namesRegistry(file.outline, [], tokens)) return true;
    if (parameters) return interest.methods && lead.includes('static') && parameters.length > 0;
    const isFixed = lead.some((word) => /^(const|static|readonly)$/.test(word));
    const isText = lead.some((word) => /^([Ss]tring|Registry\w+)$/.test(word));
    const isComputed = lead.at(-1) !== 'IntPtr' && lead.at(-1) !== 'UIntPtr' && tokens.some(({ text }) => text === '(');
    return isFixed && (lead.includes('const') || !isComputed) && (isText || interest.numbers);
  }
}

/** What a source's headers declare. A name that they declare in different ways is left unknown. */
import { hashesIn } from '../../../project/words.js';
import { remember } from '../../shared/maps.js';
import type { Declaration } from '../declarations.js';
import { isStandardName } from '../library/names.js';
import type { RecordType } from '../records.js';
import type { Routine } from '../routine.js';
import type { SourceFile } from '../symbols.js';
import type { Definition } from '../syntax/directives.js';
import type { Sketch } from '../syntax/sketch.js';
import { includedBy } from './includes.js';
import { includedMacro } from './macros.js';

/** The headers nearest to the source are the ones kept. */
const MOST_HEADERS = 1000;

export class Headers {
  private readonly files: readonly SourceFile[];
  private readonly sketches: readonly Sketch[];
  private readonly macros = new Map<string, Definition | undefined>();
  private readonly declarations = new Map<string, Declaration | undefined>();
  private readonly records = new Map<string, RecordType | undefined>();

  constructor(source: SourceFile) {
    const files = new Set([source]);
    for (const file of files) {
      for (const path of files.size > MOST_HEADERS ? [] : includedBy(file.sketch)) {
        const header = source.program.fileAt(path, source);
        if (header) files.add(header);
      }
    }
    this.files = [...files].slice(1);
    this.sketches = this.files.map(({ sketch }) => sketch);
  }

  readonly macro = (name: string): Definition | undefined =>
    remember(this.macros, name, () => (isStandardName(name) ? undefined : includedMacro(this.sketches, name)));

  declaration(name: string): Declaration | undefined {
    return remember(this.declarations, name, () => {
      const all = this.search(name, (file) => file.ownDeclarations(name));
      return new Set(all.map(({ text }) => text)).size === 1 ? all[0] : undefined;
    });
  }

  record(name: string): RecordType | undefined {
    return remember(this.records, name, () => {
      const [record, other] = this.search(name, (file) => file.ownRecords(name));
      return other ? undefined : record;
    });
  }

  /** The prototypes and definitions of functions that are no methods. */
  functions(name: string): Routine[] {
    return this.search(name, (file) => file.ownRoutines(name)).filter(({ record }) => !record);
  }

  hasNamespace(name: string): boolean {
    return this.sketches.some(({ outline }) => outline.namespaces.has(name));
  }

  /** A header's version of a standard name is a stand-in for other systems. */
  private search<Found>(name: string, find: (file: SourceFile) => readonly Found[]): Found[] {
    if (isStandardName(name)) return [];
    const hashes = hashesIn(name);
    return this.files.filter(({ sketch }) => sketch.words.holds(hashes)).flatMap(find);
  }
}

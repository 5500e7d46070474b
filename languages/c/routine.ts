/** A function or method of the file. Its parameters and its body are each parsed when they are first needed. */
import { LimitReached } from '../../analysis/limits.js';
import type { Body, FunctionDefinition, Site } from '../../analysis/form/program.js';
import { unknown, variable } from '../shared/build.js';
import type { Range } from '../shared/parsing.js';
import { lowerFunction, readParameters, returnTypeOf, type Parameter } from './lower/functions.js';
import type { RecordType, SourceFile } from './symbols.js';
import type { Build } from './syntax/build.js';
import { readFunctionHead, type FunctionHead } from './syntax/heads.js';
import type { Unit } from './syntax/outline.js';
import { withoutNoise } from './syntax/noise.js';
import type { CType } from './types.js';

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns: CType;
}

/** A function as one build compiles it. */
export interface Variant extends FunctionDefinition {
  /** The lambdas in it that call the registry, once it is lowered. */
  readonly lambdas: FunctionDefinition[];
}

export class Routine {
  readonly head: FunctionHead;
  /** Set if it reaches the registry. It is then analysed by itself, and a `helper` also wherever it is called. */
  role?: 'entry' | 'helper';
  private cachedSignature?: Signature;
  private cachedDefinition?: Variant;

  constructor(
    readonly file: SourceFile,
    readonly unit: Unit,
    readonly body: Range,
  ) {
    this.head = readFunctionHead(withoutNoise(file.tokensOf({ start: unit.start, end: body.start })));
  }

  get record(): RecordType | undefined {
    const { file, unit, head } = this;
    if (head.returns.some((token) => token.text === 'friend')) return undefined;
    return unit.owner ? file.recordOf(unit.owner) : file.recordNamed(head.qualifier ?? '');
  }

  get signature(): Signature {
    return (this.cachedSignature ??= { parameters: readParameters(this), returns: returnTypeOf(this) });
  }

  /** What calls run: the function in the first build that compiles it. */
  get definition(): Variant {
    return (this.cachedDefinition ??= this.define(this.file.buildFor(this.body.start)));
  }

  define(build: Build): Variant {
    const { name, nameToken } = this.head;
    let body: Body | undefined;
    const definition: Variant = {
      name,
      site: this.siteOf(this.unit),
      nameSite: this.siteOf(nameToken ?? { start: this.body.start, end: this.body.start + 1 }),
      reachesRegistry: this.role === 'helper',
      lambdas: [],
      lower: () => (body ??= this.lower(definition, build)),
    };
    return definition;
  }

  private lower(definition: Variant, build: Build): Body {
    let body: Body;
    try {
      body = lowerFunction(this, definition, build);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      body = { parameters: [], statements: [], problem: error.message };
    }
    if (body.problem === undefined || this.role) return body;
    // A helper that cannot be read is just more code that cannot be seen.
    const rest = { name: 'arguments', owner: definition };
    const value = unknown(variable(rest));
    return { parameters: [rest], hasRest: true, statements: [{ kind: 'return', value, site: definition.site }] };
  }

  private siteOf({ start, end }: Range): Site {
    return { source: this.file.source, start, end };
  }
}

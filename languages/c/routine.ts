/** A function or method, or the prototype of one. Its parameters and its body are each parsed when first needed. */
import type { Contract } from '../../analysis/contracts/contract.js';
import type { Body, FunctionDefinition, Site } from '../../analysis/form/program.js';
import { LimitReached } from '../../analysis/limits.js';
import type { Role } from '../../project/call-graph.js';
import { unknown, variable } from '../shared/build.js';
import type { Range } from '../shared/parsing.js';
import { definitionOf, isWorthReading } from './imports/linking.js';
import { contractOf } from './library/prototypes.js';
import { lowerFunction, readParameters, returnTypeOf, type Parameter } from './lower/functions.js';
import { preludeOf } from './lower/lifetime.js';
import { rolesIn } from './reach.js';
import type { RecordType } from './records.js';
import type { SourceFile } from './symbols.js';
import type { Build } from './syntax/build.js';
import { readFunctionHead, type FunctionHead } from './syntax/heads.js';
import { withoutNoise } from './syntax/noise.js';
import type { Unit } from './syntax/outline.js';
import type { Token } from './syntax/tokens.js';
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
  /** With its SAL and attributes. */
  readonly annotatedHead: readonly Token[];
  readonly head: FunctionHead;
  readonly body?: Range;
  /** An earlier declaration, which may hold the default arguments. */
  prototype?: Routine;
  /** The functions of its name, itself among them. */
  overloads: readonly Routine[] = [];
  private cachedSignature?: Signature;
  private cachedContract?: Contract;
  private cachedDefinition?: Variant;
  private linked?: { readonly to?: Routine };

  constructor(
    readonly file: SourceFile,
    readonly unit: Unit,
  ) {
    this.body = unit.isFunction ? unit.braces : undefined;
    this.annotatedHead = file.tokensOf({ start: unit.start, end: this.body?.start ?? unit.end });
    this.head = readFunctionHead(withoutNoise(this.annotatedHead));
  }

  /** Set if it reaches the registry. */
  get role(): Role | undefined {
    return rolesIn(this.file).get(this.unit);
  }

  get record(): RecordType | undefined {
    const { file, unit, head } = this;
    if (this.says('friend')) return undefined;
    if (unit.owner) return file.recordOf(unit.owner);
    return head.qualifier === undefined ? undefined : file.recordNamed(head.qualifier);
  }

  get site(): Site {
    return this.siteOf(this.unit);
  }

  get isStatic(): boolean {
    return this.says('static') || this.prototype?.says('static') === true;
  }

  get isVariadic(): boolean {
    return this.head.parameters.at(-1)?.text === '...';
  }

  get signature(): Signature {
    if (!this.cachedSignature) {
      // A default argument may call the function itself.
      this.cachedSignature = { parameters: [], returns: returnTypeOf(this) };
      this.cachedSignature = {
        ...this.cachedSignature,
        parameters: this.file.program.lowering(undefined, () => readParameters(this)),
      };
    }
    return this.cachedSignature;
  }

  /** Its signature with the default arguments that a prototype gives. */
  get callSignature(): Signature {
    return withDefaults(this.signature, this.prototype);
  }

  /** What its head tells of it. */
  get contract(): Contract {
    return (this.cachedContract ??= contractOf(this.prototype ?? this));
  }

  /** The function whose body a call runs, unless that is out of sight or not worth reading. */
  get implementation(): Routine | undefined {
    return (this.linked ??= { to: this.link() }).to;
  }

  /** What calls run: the function in the first build that compiles it. */
  get definition(): Variant {
    this.file.program.noteUse(this);
    return (this.cachedDefinition ??= this.define(this.firstBuild()));
  }

  firstBuild(): Build {
    return this.file.sketch.buildFor(this.body?.start ?? this.unit.start, this.unit.start);
  }

  define(build: Build): Variant {
    const { name, nameToken } = this.head;
    const { start } = this.body ?? this.unit;
    let body: Body | undefined;
    let prelude: FunctionDefinition | undefined;
    const definition: Variant = {
      name,
      site: this.site,
      nameSite: this.siteOf(nameToken ?? { start, end: start + 1 }),
      reachesRegistry: this.role === 'helper',
      hasBuilds: () => this.file.sketch.outline.directives.within(this.body ?? this.unit).length > 0,
      lambdas: [],
      prelude: () => (prelude ??= preludeOf(this)),
      lower: () => (body ??= this.lower(definition, build)),
    };
    return definition;
  }

  private says(specifier: string): boolean {
    return this.head.returns.some(({ text }) => text === specifier);
  }

  private link(): Routine | undefined {
    const { file, body, record } = this;
    const isAtHand = body !== undefined && (file === file.program.linted || (!record && !this.isVariadic));
    const found = isAtHand ? this : !isWorthReading(this) ? undefined : body ? this : definitionOf(this);
    // A derived class may replace the method, and one that reaches the registry seldom is.
    const { head } = this.prototype ?? this;
    const isVirtual = [...head.returns, ...head.suffix].some(({ text }) => text === 'virtual');
    return isVirtual && found?.file !== file.program.linted && found?.role !== 'helper' ? undefined : found;
  }

  private lower(definition: Variant, build: Build): Body {
    let body: Body;
    try {
      body = this.file.program.lowering(this, () => lowerFunction(this, definition, build));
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

export function withDefaults({ parameters, returns }: Signature, prototype: Routine | undefined): Signature {
  const given = prototype?.head.parameters.some(({ text }) => text === '=') ? prototype.callSignature.parameters : [];
  return { returns, parameters: parameters.map((own, at) => ({ ...own, default: own.default ?? given[at]?.default })) };
}

/** Foreign functions. What a file says of one through `argtypes`, `restype` and `errcheck` holds for all its calls. */
import type { Binding, Machine, Model, Result } from '../../../analysis/machine.js';
import type { Site } from '../../../analysis/form/program.js';
import { modelled, NULL, stringOf, ZERO, type Host, type Value } from '../../../analysis/state/values.js';
import { flowOf, type Role } from '../../../win32/api.js';
import { findFunction } from '../../../win32/functions.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { isText, terminatedBuffer } from '../../shared/text.js';
import { WordSize } from '../../shared/scripting/word-size.js';
import type { Outline } from '../outline.js';
import { addressOf, declaredAs, isCType, isScalar, plainValue } from './c-types.js';

export const CONFIGURES: ReadonlySet<string> = new Set(['argtypes', 'restype', 'errcheck']);

interface Declaration {
  /** Absent until `argtypes` is set, and empty if it was set to something unknown. */
  argtypes?: readonly Value[];
  binding?: Binding;
  restype?: Value;
  errcheck?: Value;
}

const FUNCTION_TAG = 'ctypes function ';

const LIBRARY_TAG = 'ctypes library';

function isPython2({ root, tokens }: Outline): boolean {
  const hasOldHandler = root.descendants('except_clause').some((clause) => clause.child(','));
  return (
    hasOldHandler ||
    tokens.has(/^(_winreg|xrange|unicode|raw_input)$/) ||
    root.descendants('print_statement').length > 0
  );
}

const endOf = ({ source, end }: Site): string => `${source.path}:${end}`;

export function isForeign(value: Value): boolean {
  return value.kind === 'host' && (value.tag === LIBRARY_TAG || value.tag.startsWith(FUNCTION_TAG));
}

export class Ctypes {
  private readonly declarations = new Map<string, Declaration>();
  private readonly droppedResults = new Set<string>();
  private readonly wordSize = new WordSize();
  private hasHooks = false;
  /** In Python 2 a plain string is bytes, and ctypes converts either kind as `argtypes` asks. */
  private isPython2 = false;
  /** Without ctypes, a name such as RegDeleteKey belongs to some other library. */
  isImported = false;

  readonly dll: Host = {
    kind: 'host',
    tag: LIBRARY_TAG,
    member: (name) => this.functionNamed(name, true) ?? modelled(FUNCTION_TAG, () => undefined),
  };

  /** Takes in what one of the program's files shows of how it uses ctypes. */
  noteFile(outline: Outline): void {
    const { root, tokens } = outline;
    this.isImported ||= tokens.has(/^(ctypes|windll)$/);
    if (!this.isImported) return;
    this.isPython2 ||= isPython2(outline);
    this.hasHooks ||= tokens.has(/^errcheck$/);
    this.wordSize.note([...tokens.all, ...root.descendants('comparison_operator')]);
  }

  /** A function whose library is out of sight. */
  undeclared(name: string): Host | undefined {
    const spelling = findFunction(name);
    // pywin32 has functions of its own under the names without A or W.
    const isExported = spelling ? spelling.api.text !== 'suffixed' || spelling.width !== undefined : true;
    return this.isImported && isExported ? this.functionNamed(name, false) : undefined;
  }

  noteDroppedResult(call: Site): void {
    this.droppedResults.add(endOf(call));
  }

  /** An assignment to one of the three attributes. `spelled` names the function where its value does not. */
  configure(attribute: string, spelled: string | undefined): Model {
    return (machine, [value, target]) => {
      const isKnown = target?.kind === 'host' && target.tag.startsWith(FUNCTION_TAG);
      const name = isKnown ? target.tag.slice(FUNCTION_TAG.length) : spelled;
      if (!value || name === undefined || !findFunction(name)) return value;
      if (attribute === 'argtypes') this.declareArguments(machine, name, machine.itemsOf(value));
      else this.declarationOf(name)[attribute === 'restype' ? 'restype' : 'errcheck'] = value;
      return value;
    };
  }

  /** `WINFUNCTYPE(restype, *argtypes)`. With `paramflags` a call's arguments are no longer those of C. */
  readonly prototype: Model = (_machine, [restype, ...argtypes]) =>
    modelled('ctypes prototype', (machine, [source, paramflags]) => {
      const name = source && stringOf(machine.itemsOf(source)?.[0]);
      if (name === undefined || paramflags || !findFunction(name)) return undefined;
      this.declareArguments(machine, name, argtypes);
      this.declarationOf(name).restype = restype;
      return this.functionNamed(name, true);
    });

  private declareArguments(machine: Machine, name: string, argtypes: readonly Value[] | undefined): void {
    const binding = { site: machine.site, parameters: this.wordSize.declared(argtypes?.map(declaredAs)) };
    Object.assign(this.declarationOf(name), { argtypes: argtypes ?? [], binding });
    machine.declare(name, binding);
  }

  private declarationOf(name: string): Declaration {
    const declaration = this.declarations.get(name) ?? {};
    this.declarations.set(name, declaration);
    return declaration;
  }

  private functionNamed(name: string, isInSight: boolean): Host | undefined {
    if (findFunction(name))
      return modelled(FUNCTION_TAG + name, (machine, args) => this.call(machine, name, args, isInSight));
    const model = KERNEL32.get(name);
    return (
      model &&
      modelled(FUNCTION_TAG + name, (machine, args) =>
        model(
          machine,
          args.map((each) => plainValue(machine, each)),
        ),
      )
    );
  }

  private call(machine: Machine, name: string, args: readonly Value[], isInSight: boolean): Result | undefined {
    const declaration = this.declarations.get(name);
    const { argtypes, binding = { site: machine.site }, restype, errcheck } = declaration ?? {};
    const callee = machine.declare(name, binding);
    const isOpaque = !declaration && (!isInSight || this.hasHooks);
    if (!callee || (!isInSight && !declaration && args.length !== callee.api.parameters.length)) return undefined;

    const marshalled = args.map((value, index) => {
      const role = callee.api.parameters[index]?.role;
      const plain = marshal(machine, value, role, argtypes?.[index], isOpaque || argtypes !== undefined);
      return isText(plain) && !this.isPython2 ? asWideText(machine, plain) : this.wordSize.passed(machine, plain, role);
    });
    const isDropped = this.droppedResults.has(endOf(machine.site));
    const check = (result: Value): Result => {
      if (errcheck?.kind === 'function') return machine.call(errcheck, [result, machine.derive(), machine.list(args)]);
      return errcheck || (isOpaque && isDropped) ? raiseOnFailure(machine, result) : result;
    };
    return machine.call(callee, marshalled, (status) => {
      if (restype?.kind === 'function') return machine.call(restype, [status], check);
      if (restype?.kind === 'constant') return check(NULL);
      return restype && !isCType(restype) && isDropped ? raiseOnFailure(machine, status) : check(status);
    });
  }
}

/** What a hook that cannot be seen is taken to do. */
function raiseOnFailure(machine: Machine, status: Value): Result {
  const succeeded = machine.compute('==', status, ZERO);
  return machine.branch(succeeded, (holds) =>
    holds
      ? status
      : machine.either(
          () => machine.exit(),
          () => machine.raise(status),
        ),
  );
}

/** An instance goes by reference where `argtypes` asks for a pointer to it. */
function marshal(
  machine: Machine,
  value: Value,
  role: Role | undefined,
  type: Value | undefined,
  mayBeTyped: boolean,
): Value {
  if (isScalar(value)) {
    const wantsPointer = isCType(type)
      ? type.data.kind === 'pointer'
      : mayBeTyped && role !== undefined && flowOf(role) !== undefined;
    if (wantsPointer) return addressOf(value);
  }
  return plainValue(machine, value);
}

/** A `str` goes as terminated UTF-16. */
function asWideText(machine: Machine, text: Value): Value {
  return text.kind === 'constant' ? { ...text, width: 2 } : terminatedBuffer(machine, text, 2);
}

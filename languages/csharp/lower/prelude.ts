/** What the constructors and initializers of a class leave for its methods. */
import type { Expression, FunctionDefinition, Statement } from '../../../analysis/form/program.js';
import { contains } from '../../../analysis/form/sites.js';
import { assign, builtin, callOf, conditional, evaluate, isPlace, unknown, variable } from '../../shared/build.js';
import { modifiersOf, type Field, type Routine, type TypeDeclaration } from '../declarations.js';
import { assertFound } from '../library/core.js';
import { sizeOf } from '../syntax/types.js';
import { isFixed, readField, writesTo } from './names.js';
import type { CompilationUnit } from './unit.js';

const CREATES = /^(CreateSubKey|SetValue)$/;
const TESTS_FOR_NULL = /^([=!]=|is|\?\?=?)$/;

const constructorsOf = ({ methods, name }: TypeDeclaration): Routine[] => methods.get(name) ?? [];

/** A field that only its initializer and the constructors assign, and whose value does not change in itself. */
function lasts(field: Field, unit: CompilationUnit): boolean {
  const { type, getter, setter, owner, initializer } = field;
  const isPlain = type === 'RegistryKey' || type === 'string' || sizeOf(type) !== undefined;
  if (!isPlain || (getter ?? setter) || isFixed(field, unit)) return false;
  const writes = writesTo(field, unit);
  const isSet = initializer !== undefined || writes?.length !== 0;
  return isSet && writes?.every((write) => constructorsOf(owner).some(({ node }) => contains(node, write))) === true;
}

/** A class that tests a field for null, or a private method, may count on the caller to have done so. */
function mayCountOnCaller(field: Field, method: Routine, { file }: CompilationUnit): boolean {
  const isPrivate = !modifiersOf(method.node).some((word) => /^(public|internal|protected)$/.test(word));
  const { tokens } = file.outline;
  const isTestedAt = (at: number) => tokens[at]?.text === field.name && TESTS_FOR_NULL.test(tokens[at + 1]?.text ?? '');
  return (isPrivate && method.node.type === 'method_declaration') || tokens.some((_, at) => isTestedAt(at));
}

export function preludeOf(method: Routine, unit: CompilationUnit): FunctionDefinition | undefined {
  const { owner, node, takesThis } = method;
  if (!owner || method.name === owner.name || owner.fields.get(method.name)?.initializer) return undefined;
  const constructors = constructorsOf(owner).filter((each) => each.body && (takesThis || !each.takesThis));
  const mentioned = new Set(unit.file.tokensIn(node).map(({ text }) => text));
  const fields = [...owner.fields.values()].filter((field) => {
    const isUsed = mentioned.has(field.name) || field.type === 'RegistryKey';
    return isUsed && (takesThis || field.modifiers.includes('static')) && lasts(field, unit);
  });
  const creates = (constructor: Routine) => unit.file.tokensIn(constructor.node).some(({ text }) => CREATES.test(text));
  if (fields.length === 0 && !constructors.some(creates)) return undefined;

  const definition: FunctionDefinition = {
    name: owner.name,
    site: node.site,
    reachesRegistry: true,
    lower() {
      const self = { name: 'this', owner: definition };
      // The object is built aside, so that the fields which other methods may change stay unknown.
      const built = variable({ name: 'this', owner: definition });
      const copies = fields.flatMap((field) => {
        const { value } = readField(field, built, node.site, unit);
        const kept = mayCountOnCaller(field, method, unit) ? builtin(assertFound, node.site, value) : value;
        return store(field, variable(self), kept, unit);
      });
      const changing = [...owner.fields.values()].filter(
        (field) => field.modifiers.includes('static') && !fields.includes(field) && !isFixed(field, unit),
      );
      const forgotten = changing.flatMap((field) => store(field, built, unknown(), unit));
      return {
        parameters: [self],
        statements: [...construct(fields, constructors, built, unit), ...copies, ...forgotten],
      };
    },
  };
  return definition;
}

function store(field: Field, object: Expression, value: Expression, unit: CompilationUnit): Statement[] {
  const place = readField(field, object, field.node.site, unit).value;
  return isPlace(place) ? [evaluate(assign(place, value))] : [];
}

/** Runs the initializers, the static constructor, and any one of the others. */
function construct(
  fields: readonly Field[],
  constructors: readonly Routine[],
  object: Expression,
  unit: CompilationUnit,
): Statement[] {
  const call = (routine: Routine): Expression => {
    const values = [...(routine.takesThis ? [object] : []), ...routine.parameters.map(() => unknown())];
    const { site } = routine.node;
    const args = values.map((value) => ({ value, site }));
    return callOf({ kind: 'function', definition: unit.definitionOf(routine) }, args, site);
  };
  const initializers = fields.flatMap((field) => {
    const routine = unit.declarations.routines.find(({ node }) => node === field.node);
    return routine ? store(field, object, call(routine), unit) : [];
  });
  const [first, ...others] = constructors.filter(({ takesThis }) => takesThis).map(call);
  return [
    ...initializers,
    ...constructors.filter(({ takesThis }) => !takesThis).map((routine) => evaluate(call(routine))),
    ...(first ? [evaluate(others.reduce((rest, one) => conditional(unknown(), one, rest), first))] : []),
  ];
}

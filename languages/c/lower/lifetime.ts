/** The life of an object that holds a key: what its constructors leave for its methods, and what is left at its end. */
import type { Expression, FunctionDefinition, Statement } from '../../../analysis/form/program.js';
import { assign, conditional, declare, evaluate, member, unknown, variable } from '../../shared/build.js';
import type { Routine } from '../routine.js';
import { Fragment } from '../syntax/fragment.js';
import { callRoutine } from './calls.js';
import { LoweringContext } from './context.js';
import { term } from './terms.js';

/** A function that stands where `routine` does, and has an object of its class as a local variable. */
function withObject(
  routine: Routine,
  body: (construct: (constructor: Routine) => Expression, object: Expression, self: Expression) => Statement[],
): FunctionDefinition {
  const { file, record } = routine;
  const definition: FunctionDefinition = {
    name: routine.head.name,
    site: routine.site,
    reachesRegistry: true,
    lower: () =>
      file.program.lowering(routine, () => {
        const cx = new LoweringContext(file, new Fragment([], file.source), record);
        const [self, local] = [
          { name: 'this', owner: definition },
          { name: 'this', owner: definition },
        ];
        const object: Expression = { kind: 'address', place: { kind: 'variable', variable: local } };
        const construct = (constructor: Routine): Expression => {
          const args = constructor.signature.parameters.map(() => term(unknown(), constructor.site));
          return callRoutine(cx, constructor, args, constructor.site, object).code;
        };
        return {
          parameters: [self],
          statements: [declare(local, unknown()), ...body(construct, object, variable(self))],
        };
      }),
  };
  return definition;
}

/** The object is built aside, so that the fields which other methods may change stay unknown. */
export function preludeOf(method: Routine): FunctionDefinition | undefined {
  const keyClass = method.isStatic ? undefined : method.record?.keyClass;
  if (!keyClass || keyClass.constructors.includes(method) || method.head.name.startsWith('~')) return undefined;
  return withObject(method, (construct, object, self) => [
    evaluate(keyClass.constructors.map(construct).reduce((rest, one) => conditional(unknown(), one, rest))),
    ...keyClass.fields.map(({ name }) => evaluate(assign(member(self, name), member(object, name)))),
  ]);
}

/** For a constructor whose key no method releases: an object that is made and goes out of scope. */
export function lifetimeOf(constructor: Routine): FunctionDefinition[] {
  const { record } = constructor;
  const keyClass = record?.name === constructor.head.name && record.bases.length === 0 ? record.keyClass : undefined;
  const kept = keyClass?.fields.filter(({ isReleased }) => !isReleased).map(({ name }) => name) ?? [];
  if (!record || kept.length === 0) return [];
  const others = record.members.names.filter((name) => !kept.includes(name));
  return [
    withObject(constructor, (construct, object) => [
      evaluate(construct(constructor)),
      evaluate(unknown(...others.map((name) => member(object, name)))),
    ]),
  ];
}

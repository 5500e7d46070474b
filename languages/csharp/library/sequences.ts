/** LINQ over a listing of names. Its callbacks are followed, so that they are known to get a listed name. */
import type { Library, Model } from '../../../analysis/machine.js';
import { originOf } from '../../../analysis/state/values.js';

/** What they give is the same names, or one of them. */
const PICKS_NAMES =
  /^(Where|Order\w*|ThenBy\w*|Distinct|Reverse|Skip\w*|Take\w*|(First|Last|Single)(OrDefault)?|Find(All)?|Max|Min|ToList|ToArray|AsEnumerable)$/;
const COMPUTES = /^(Select|SelectMany|Any|All|Count|Sum|Exists|ForEach|GroupBy|ToDictionary)$/;

export const sequenceMethod: Library['method'] = (name) => {
  const picksNames = PICKS_NAMES.test(name);
  if (!picksNames && !COMPUTES.test(name)) return undefined;
  const model: Model = (machine, args, names) => {
    if (!names || !originOf(names)?.call.request.api.listsNames) return undefined;
    const callback = args.findLast(({ kind }) => kind === 'function');
    const finish = () => (picksNames ? machine.derive(names) : machine.derive());
    if (!callback) return picksNames && args.length === 0 ? finish() : undefined;
    return machine.call(callback, [machine.derive(names), machine.derive()], (result) => {
      machine.keep(result, ...args.filter((other) => other !== callback));
      return finish();
    });
  };
  return model;
};

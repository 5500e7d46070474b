import type { Expression, Site, Variable } from '../../../analysis/form/program.js';
import type { Host } from '../../../analysis/state/values.js';
import { builtin } from '../../shared/build.js';

/** An object whose members are evaluated one by one, when they are read. Without a member it asks `base`. */
export function namespace(site: Site, memberOf: (name: string) => Variable | undefined, base?: Variable): Expression {
  const host: Host = {
    kind: 'host',
    tag: `namespace ${site.source.path}:${String(site.start)}`,
    member(name, machine) {
      const found = memberOf(name);
      if (found) return machine.valueOf(found);
      return base && machine.get(machine.valueOf(base), name);
    },
    call: base && ((machine, args) => machine.call(machine.valueOf(base), args)),
  };
  return builtin(() => host, site);
}

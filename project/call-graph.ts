/** Finds the code that can reach the registry, and the part of it that callers must follow, without lowering any. */

/**
 * What can pass between a unit and the code that uses it, as its signature and its tokens tell.
 * - `key`: it takes, returns or holds a key, or is the registry under another name, as a macro or an import is.
 * - `data`: a buffer, a size, a status or a missing value may cross.
 * - `nothing`: it does a job of its own, so its callers cannot share a fault with it.
 */
export type Sharing = 'key' | 'data' | 'nothing';

/** A function, macro, class or variable. A name is a string, or any object where scopes have been resolved. */
export interface Unit<Name = string> {
  /** The names by which other code refers to it. */
  readonly names: readonly Name[];
  /** The names among its tokens, so none from a comment or a string. */
  readonly uses: Iterable<Name>;
  /** It names the registry's API itself. */
  readonly isSeed: boolean;
  readonly shares: Sharing;
}

/** An entry is checked by itself. A helper is also followed from its callers. */
export type Role = 'entry' | 'helper';

/**
 * How many functions that share only data may stand between a caller and the registry. Without a bound, every
 * function of an application would be explored because something far below it reads a setting.
 */
const FARTHEST = 2;

export interface Reach<Member, Name> {
  /** The units that reach the registry. */
  readonly roles: ReadonlyMap<Member, Role>;
  /** The names of the helpers, those from outside included, each with the distance at which it puts its callers. */
  readonly helpers: ReadonlyMap<Name, number>;
}

/** @param outside The helpers of other files, as `helpers` or `Wrappers` gives them. */
export function reachOf<Member extends Unit<Name>, Name = string>(
  units: readonly (Member & Unit<Name>)[],
  outside: ReadonlyMap<Name, number> = new Map(),
): Reach<Member, Name> {
  const pending = Array.from({ length: FARTHEST + 1 }, (): Member[] => []);
  const declared = new Set(units.flatMap((unit) => unit.names));
  const users = new Map<Name, Member[]>();
  const roles = new Map<Member, Role>();
  const helpers = new Map<Name, number>();

  for (const unit of units) {
    if (unit.isSeed) pending[0]?.push(unit);
    for (const name of unit.isSeed ? [] : unit.uses) {
      const distance = outside.get(name);
      if (distance !== undefined) pending[distance]?.push(unit);
      if (declared.has(name) && !users.get(name)?.push(unit)) users.set(name, [unit]);
    }
  }
  for (const [name, distance] of outside) helpers.set(name, distance);

  // Each unit is first met at its least distance. An array's iterator also visits what is added on the way.
  for (const [distance, waiting] of pending.entries()) {
    for (const unit of waiting) {
      if (roles.has(unit)) continue;
      const next = unit.shares === 'key' ? distance : distance + 1;
      const isHelper = unit.shares !== 'nothing' && next <= FARTHEST;
      roles.set(unit, isHelper ? 'helper' : 'entry');
      for (const name of isHelper ? unit.names : []) {
        if ((helpers.get(name) ?? Infinity) <= next) continue;
        helpers.set(name, next);
        for (const user of users.get(name) ?? []) pending[next]?.push(user);
      }
    }
  }
  return { roles, helpers };
}

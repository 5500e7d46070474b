/** Writes random koffi programs. Each is mostly careful, and forgets a reset or a close now and then. */
import { createRandom } from '../support/random.js';
import { FLAGS } from './program.js';

const CELLS = [
  { create: (size) => `[${size}]`, get: (cell) => `${cell}[0]`, set: (cell, size) => `${cell}[0] = ${size};` },
  {
    create: (size) => `Uint32Array.of(${size})`,
    get: (cell) => `${cell}[0]`,
    set: (cell, size) => `${cell}[0] = ${size};`,
  },
];

export function generate(seed) {
  const { chance, pick } = createRandom(seed);
  const slips = pick([0, 0.1, 0.3, 0.5]);
  const remembers = () => !chance(slips);
  let names = 0;
  const fresh = (stem) => `${stem}${++names}`;
  /** Registry calls left to write, counting one in a loop twice: the number of paths is exponential in it. */
  let budget = pick([3, 3, 4, 4, 5]);

  const flags = chance(0.5) ? FLAGS : ['options.x', 'options.y', 'options.z'];
  const flag = () => `${pick(['', '', '!'])}${pick(flags)}`;
  const close = ({ handle }) => [`${chance(0.15) ? 'release' : 'RegCloseKey'}(${handle});`];
  const succeeds = (call) => pick([`${call} === 0`, `!${call}`]);
  const fails = (call) => pick([`${call} !== 0`, call]);

  /** Leaves the function or the loop, closing the keys that nothing else will. */
  function leave(scope) {
    const jumps = scope.loops.flatMap((loop) => ['break', 'continue'].map((word) => ({ word, loop })));
    if (jumps.length > 0 && chance(0.6)) {
      const { word, loop } = pick(jumps);
      const keys = scope.keys.slice(loop.keys).filter((key) => key.closedByHand && remembers());
      const label = loop === scope.loops.at(-1) && !scope.inSwitch ? '' : ` ${loop.label}`;
      return [...keys.map(close), [`${word}${label};`]];
    }
    if (chance(0.05)) return [['process.exit(1);']];
    const owned = scope.keys.slice(scope.outerKeys).filter((key) => key.closedByHand);
    const handedOn = !scope.inCallback && chance(0.1) ? owned.pop() : undefined;
    const exit = handedOn ? `return ${handedOn.handle};` : pick(['return;', 'return;', "throw new Error('failed');"]);
    return [...owned.filter(remembers).map(close), [exit]];
  }

  function openKey(scope) {
    budget -= scope.weight / 2;
    const variable = fresh('key');
    const path =
      scope.name && chance(0.5) ? `\`Software\\\\${variable}\\\\\${${scope.name}}\`` : `'Software\\\\${variable}'`;
    const parent = scope.keys.length > 0 && chance(0.3) ? pick(scope.keys).handle : 'HKCU';
    const call = `RegOpenKeyExW(${parent}, ${path}, 0, KEY_READ, ${variable})`;
    const cell = { handle: `${variable}[0]`, cell: variable };
    const declare = `const ${variable} = [0];`;
    const using = (key, closedByHand) => block({ ...scope, keys: [...scope.keys, { ...key, closedByHand }] });
    const use = (key) =>
      chance(0.35)
        ? [['try {', using(key, false), '} finally {', [close(key)], '}']]
        : [...using(key, true), ...(remembers() ? [close(key)] : [])];

    return pick([
      () => [[declare, `if (${fails(call)}) {`, leave(scope), '}'], ...use(cell)],
      () => [[declare, `if (${succeeds(call)}) {`, use(cell), '}']],
      () => [[declare, `check(${call});`], ...use(cell)],
      () => [
        [`const ${variable} = openKey(${path});`, `if (${variable} === null) {`, leave(scope), '}'],
        ...use({ handle: variable }),
      ],
      () => {
        const status = fresh('status');
        const closing = [
          `if (${pick([`${status} === 0`, cell.handle, chance(slips) ? flag() : `!${status}`])}) {`,
          [close(cell)],
          '}',
        ];
        return [[declare, `const ${status} = ${call};`], [`if (${status} === 0) {`, using(cell, true), '}'], closing];
      },
      () => {
        const opening = [`if (${fails(call)}) {`, leave(scope), '}'];
        return [
          [
            declare,
            'try {',
            [opening, ...using(cell, false)],
            '} finally {',
            [[`if (${cell.handle}) {`, [close(cell)], '}']],
            '}',
          ],
        ];
      },
      () => {
        const keys = [...scope.keys, { handle: variable }];
        const inner = { ...scope, keys, loops: [], inCallback: true, outerKeys: keys.length };
        return [[`withKey(${path}, (${variable}) => {`, block(inner), '});']];
      },
    ])();
  }

  function reopen(scope) {
    const key = scope.keys.findLast(({ cell }) => cell);
    if (!key) return read(scope);
    budget -= scope.weight / 2;
    const call = `RegOpenKeyExW(HKCU, 'Software\\\\${fresh('other')}', 0, KEY_READ, ${key.cell})`;
    const others = {
      ...scope,
      keys: scope.keys.map((other) => (other === key ? { ...key, closedByHand: false } : other)),
    };
    // After a failure the cell is NULL, which is safe to close but not to go on with.
    const exit = leave({ ...others, loops: [] });
    return [...(remembers() ? [close(key)] : []), [`if (${fails(call)}) {`, exit, '}']];
  }

  function declareBuffer() {
    const [data, size, kind] = [fresh('data'), fresh('size'), pick(CELLS)];
    const lines = [
      `let ${data} = Buffer.alloc(64);`,
      `const ${size} = ${kind.create(pick(['64', `${data}.length`]))};`,
    ];
    return {
      data,
      size,
      lines,
      reset: [kind.set(size, `${data}.length`)],
      grow: `${data} = Buffer.alloc(${kind.get(size)});`,
    };
  }

  function read(scope) {
    if (budget < scope.weight) return earlyExit(scope);
    budget -= scope.weight;
    const own = chance(0.1) ? declareBuffer() : undefined;
    const { data, size, reset, grow } = own ?? pick(scope.buffers);
    const { handle } = pick(scope.keys);
    const query = (name, buffer = data) =>
      buffer === data && chance(0.15)
        ? `readValue(${handle}, ${name}, ${data}, ${size})`
        : `RegQueryValueExW(${handle}, ${name}, null, null, ${buffer}, ${size})`;
    const name = scope.name && chance(0.7) ? scope.name : `'${fresh('Value')}'`;
    const status = fresh('status');
    const fallback = (condition) => {
      budget -= scope.weight / 2;
      return [
        `const ${status} = ${query(name)};`,
        `if (${status} ${condition}) {`,
        [[`${query(`'${fresh('Fallback')}'`)};`]],
        '}',
      ];
    };
    const statement = pick([
      () => [`${query(name)};`],
      () => [`check(${query(name)});`],
      () => [`if (${fails(query(name))}) {`, leave(scope), '}'],
      () => [`if (${succeeds(query(name))}) {`, chance(0.3) ? [reset] : block(scope), '}'],
      () => [`${flag()} ${pick(['&&', '||'])} ${query(name)};`],
      () => fallback(pick(['=== ERROR_FILE_NOT_FOUND', '!== 0'])),
      () => [`if (${succeeds(query(name, 'null'))}) {`, [[grow], [`${query(name)};`]], '}'],
      () => [`while (${query(name)} === ERROR_MORE_DATA) {`, `  ${grow}`, '}'],
      () => {
        const arm = () => [...(chance(0.5) ? leave({ ...scope, inSwitch: true }) : [reset]), ['break;']];
        return [`switch (${query(name)}) {`, 'case 0:', arm(), 'case ERROR_FILE_NOT_FOUND:', 'default:', arm(), '}'];
      },
    ])();
    if (own) return [own.lines, statement];
    if (!remembers()) return [statement];
    return chance(0.8) ? [reset, statement] : [statement, reset];
  }

  function readNumbers(scope) {
    budget -= scope.weight * 2;
    const [data, size, { handle }] = [fresh('number'), fresh('size'), pick(scope.keys)];
    const reads = [1, 2].map(() => `RegQueryValueExW(${handle}, '${fresh('Number')}', null, null, ${data}, ${size});`);
    return [[`const ${data} = Buffer.alloc(4);`, `const ${size} = [4];`, ...reads]];
  }

  function loop(scope) {
    if (scope.weight > 2) return read(scope);
    const label = fresh('loop');
    const inner = {
      ...scope,
      weight: scope.weight * 2,
      inSwitch: false,
      loops: [...scope.loops, { label, keys: scope.keys.length }],
    };
    const name = fresh('name');
    return pick([
      () => [
        [
          `${label}: for (const ${name} of ${scope.weight > 1 ? `['${name}A', '${name}B']` : pick(['names', `['${name}A', '${name}B']`])}) {`,
          block({ ...inner, name }),
          '}',
        ],
      ],
      () => [
        [
          `${label}: for (let ${name} = 0; ${name} < 2; ${name}++) {`,
          block({ ...inner, name: `('${name}' + ${name})` }),
          '}',
        ],
      ],
      () => {
        if (scope.keys.length === 0 || scope.weight > 1) return openKey(scope);
        budget -= 2;
        const [index, size] = [fresh('index'), fresh('length')];
        const call = `RegEnumKeyExW(${pick(scope.keys).handle}, ${index}, ${name}, ${size}, null, null, null, null)`;
        const reset = remembers() ? [[`${size}[0] = 256;`]] : [];
        const next = [`if (${call} !== 0) break;`];
        const body = chance(0.5) ? [...reset, next, ...block(inner)] : [next, ...block(inner), ...reset];
        const [before, after] = [body.slice(0, body.indexOf(next)), body.slice(body.indexOf(next) + 1)];
        const header = `${label}: for (let ${index} = 0; ; ${index}++) {`;
        return [
          [`const ${name} = Buffer.alloc(512);`, `const ${size} = [256];`, header, before, `  ${next}`, after, '}'],
        ];
      },
    ])();
  }

  const branch = (scope) => [
    [`if (${flag()}) {`, block(scope), ...(chance(0.4) ? ['} else {', block(scope)] : []), '}'],
  ];
  const earlyExit = (scope) => [[`if (${flag()}) {`, leave(scope), '}']];
  const strayClose = (scope) => (chance(slips) ? [[`if (${flag()}) {`, [close(pick(scope.keys))], '}']] : []);
  const attempt = (scope) => {
    const handler = pick([
      () => ['} catch {', chance(0.5) ? leave(scope) : []],
      () => ['} finally {', [pick(scope.buffers).reset]],
    ]);
    return [['try {', block(scope), ...handler(), '}']];
  };

  function block(outer) {
    const scope = { ...outer, depth: outer.depth + 1 };
    const statements = [];
    for (let count = pick([1, 2, 2, 3]); count > 0 && scope.depth < 6; count--) {
      const withKey = [
        read,
        read,
        read,
        read,
        read,
        openKey,
        reopen,
        loop,
        loop,
        branch,
        attempt,
        earlyExit,
        strayClose,
      ];
      const kinds = scope.keys.length > 0 ? withKey : [openKey, openKey, openKey, openKey, loop, branch, attempt];
      if (budget <= 0) statements.push(...(chance(0.2) ? earlyExit(scope) : []));
      else if (scope.keys.length > 0 && budget >= scope.weight * 2 && chance(0.04))
        statements.push(...readNumbers(scope));
      else {
        const kind = pick(kinds);
        statements.push(...(scope.keys.length === 0 && scope.weight > 2 ? openKey : kind)(scope));
      }
    }
    return statements;
  }

  const buffers = [declareBuffer(), ...(chance(0.2) ? [declareBuffer()] : [])];
  return [
    ...buffers.map(({ lines }) => lines),
    ...block({ keys: [], loops: [], buffers, depth: 0, weight: 1, outerKeys: 0 }),
  ];
}

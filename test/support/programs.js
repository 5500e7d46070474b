/** Small programs with one known fault each, and generators of large ones. */

export const BINDINGS = `import koffi from 'koffi';
const advapi32 = koffi.load('advapi32.dll');
const query = advapi32.func('int32 RegQueryValueExW(intptr_t, str16, void *, void *, void *, _Inout_ uint32 *)');
const remove = advapi32.func('int32 RegDeleteValueW(intptr_t, str16)');
`;

const SYNTAX = {
  js: {
    head: BINDINGS,
    open: (name) =>
      `export function ${name}(key, wanted) {\n  const data = Buffer.alloc(512);\n  const size = [512];\n`,
    read: (value) => `  if (query(key, ${JSON.stringify(value)}, null, null, data, size) !== 0) return 0;\n`,
    branch: (n) =>
      `  if (wanted[${n}]) {\n    const size${n} = [512];\n    if (query(key, 'V${n}', null, null, data, size${n}) === 0) found(${n});\n  }\n`,
    close: '  return size[0];\n}\n',
  },
  c: {
    head: '#include <windows.h>\n',
    open: (name) => `DWORD ${name}(HKEY key, const int *wanted) {\n  BYTE data[512];\n  DWORD size = sizeof(data);\n`,
    read: (value) =>
      `  if (RegQueryValueExW(key, L${JSON.stringify(value)}, NULL, NULL, data, &size) != 0) return 0;\n`,
    branch: (n) =>
      `  if (wanted[${n}]) {\n    DWORD size${n} = 512;\n    if (RegQueryValueExW(key, L"V${n}", NULL, NULL, data, &size${n}) == 0) found(${n});\n  }\n`,
    close: '  return size;\n}\n',
  },
};

function repeat(times, make) {
  return Array.from({ length: times }, (_, index) => make(index)).join('');
}

/** Each function reads two values through one size, after its independent branches. `language` is 'js' or 'c'. */
export function staleSize(language, { functions = 1, branches = 0, value = 'Vendor' } = {}) {
  const { head, open, read, branch, close } = SYNTAX[language];
  const body = repeat(branches, branch) + read(value) + read('Product') + close;
  return head + repeat(functions, (index) => open(`describe${index}`) + body);
}

export const STALE_JS = staleSize('js');
export const STALE_TS = STALE_JS.replace('(key, wanted)', '(key: bigint): number');
export const STALE_C = staleSize('c');
/** A warning in `recommended`, an error in `strict`. */
export const IGNORED_JS = `${BINDINGS}export function forget(key) {\n  remove(key, 'Token');\n}\n`;

/** The line of the stale size: the one that reads "Product". */
export function staleLine(text) {
  return text.split('\n').findIndex((line) => line.includes('"Product"')) + 1;
}

/** How each language spells the statements of programs.js. One that a language has no use for is left out. */

const BRACES = {
  if: (flag, isNegated) => `if (${isNegated ? '!' : ''}${flag}) {`,
  else: '} else {',
  end: '}',
  return: () => 'return;',
};

function c({ main, key, data, size, status, flags, open, read, close, check }) {
  const opening = `RegOpenKeyExA(HKEY_CURRENT_USER, "Software\\\\Mill", 0, KEY_READ, &${key})`;
  const reading = (value) => `RegQueryValueExA(${key}, ${value}, NULL, NULL, (BYTE *)${data}, &${size})`;
  const helpers = [
    [`LONG ${open}(HKEY *out)`, '{ return RegOpenKeyExA(HKEY_CURRENT_USER, "Software\\\\Mill", 0, KEY_READ, out); }'],
    [
      `LONG ${read}(HKEY k, const char *v, char *to, DWORD *n)`,
      '{ return RegQueryValueExA(k, v, NULL, NULL, (BYTE *)to, n); }',
    ],
    [`void ${close}(HKEY k)`, '{ RegCloseKey(k); }'],
    [`void ${check}(LONG code)`, '{ if (code != 0) exit(1); }'],
  ];
  const bodies = helpers.map((parts) => parts.join(' ')).join('\n');
  return {
    ...BRACES,
    head: '#include <windows.h>',
    helpers: bodies,
    imports: '#include "hive.h"',
    moved: {
      'hive.h': helpers.map(([head]) => `${head};`).join('\n'),
      'hive.c': `#include <windows.h>\n#include "hive.h"\n${bodies}`,
    },
    start: `void ${main}(${flags.map((flag) => `int ${flag}`).join(', ')}) {
      HKEY ${key}; char ${data}[64] ; DWORD ${size} = 64; LONG ${status} = 0;`,
    open: () => `${opening};`,
    checkedOpen: () => `if (${opening} != 0) return;`,
    helperOpen: () => `if (${open}(&${key}) != 0) return;`,
    read: (value) => `${status} = ${reading(value)};`,
    checkedRead: (value) => `if (${reading(value)} != 0) return;`,
    helperRead: (value) => `${status} = ${read}(${key}, ${value}, ${data}, &${size});`,
    reset: () => `${size} = 64;`,
    terminate: () => `${data}[63] = 0;`,
    scan: () => `puts(${data});`,
    check: () => `${check}(${status});`,
    write: (value) => `(void)RegDeleteValueA(${key}, ${value});`,
    close: () => `RegCloseKey(${key});`,
    helperClose: () => `${close}(${key});`,
  };
}

function javascript({ main, key, data, size, status, flags, open, read, close, check }) {
  const head = `import koffi from 'koffi';
    const dll = koffi.load('advapi32.dll');
    const openKey = dll.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)');
    const query = dll.func('long RegQueryValueExW(void *, str16, void *, void *, void *, _Inout_ uint32 *)');
    const deleteValue = dll.func('long RegDeleteValueW(void *, str16)');
    const closeKey = dll.func('long RegCloseKey(void *)');`;
  const opening = (cell) => `openKey(0x80000001, 'Software\\\\Mill', 0, 0x20019, ${cell})`;
  const reading = (value) => `query(${key}[0], ${value}, null, null, ${data}, ${size})`;
  const helpers = `export function ${open}(out) { return ${opening('out')}; }
    export function ${read}(k, v, to, n) { return query(k, v, null, null, to, n); }
    export function ${close}(k) { closeKey(k); }
    export function ${check}(code) { if (code !== 0) process.exit(1); }`;
  return {
    ...BRACES,
    head,
    helpers,
    imports: `import { ${open}, ${read}, ${close}, ${check} } from './hive.js';`,
    moved: { 'hive.js': `${head}\n${helpers}` },
    start: `export function ${main}(${flags.join(', ')}) {
      const ${key} = [null], ${data} = Buffer.alloc(64), ${size} = [64]; let ${status} = 0;`,
    open: () => `${opening(key)};`,
    checkedOpen: () => `if (${opening(key)} !== 0) return;`,
    helperOpen: () => `if (${open}(${key}) !== 0) return;`,
    read: (value) => `${status} = ${reading(value)};`,
    checkedRead: (value) => `if (${reading(value)} !== 0) return;`,
    helperRead: (value) => `${status} = ${read}(${key}[0], ${value}, ${data}, ${size});`,
    reset: () => `${size}[0] = 64;`,
    scan: () => `console.log(${data}.toString('utf16le', 0, ${size}[0] - 2));`,
    check: () => `${check}(${status});`,
    write: (value) => `void deleteValue(${key}[0], ${value});`,
    close: () => `closeKey(${key}[0]);`,
    helperClose: () => `${close}(${key}[0]);`,
  };
}

function csharp({ main, key, data, flags, open, read, close, check }) {
  const head = 'using System; using Microsoft.Win32;';
  const opening = 'Registry.CurrentUser.OpenSubKey(@"Software\\Mill")';
  const helpers = `static class Hive {
    public static RegistryKey ${open}() { return ${opening}; }
    public static object ${read}(RegistryKey k, string v) { return k.GetValue(v); }
    public static void ${close}(RegistryKey k) { k.Dispose(); }
    public static void ${check}(object found) { if (found == null) Environment.Exit(1); } }`;
  return {
    ...BRACES,
    head,
    helpers,
    imports: '',
    moved: { 'Hive.cs': `${head}\n${helpers}` },
    start: `class Mill { void ${main}(${flags.map((flag) => `bool ${flag}`).join(', ')}) { RegistryKey ${key}; object ${data} = "";`,
    finish: '} }',
    open: () => `${key} = ${opening};`,
    checkedOpen: () => `${key} = ${opening}; if (${key} == null) return;`,
    helperOpen: () => `${key} = Hive.${open}(); if (${key} == null) return;`,
    read: (value) => `${data} = ${key}.GetValue(${value});`,
    checkedRead: (value) => `${data} = ${key}.GetValue(${value}); if (${data} == null) return;`,
    helperRead: (value) => `${data} = Hive.${read}(${key}, ${value});`,
    scan: () => `Console.WriteLine(${data}.ToString());`,
    check: () => `Hive.${check}(${data});`,
    write: (value) => `${key}.SetValue(${value}, 1);`,
    close: () => `${key}.Dispose();`,
    helperClose: () => `Hive.${close}(${key});`,
  };
}

function python({ main, key, data, flags, open, read, close }) {
  const opening = 'winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Software\\Mill")';
  const helpers = [
    `def ${open}(): return ${opening}`,
    `def ${read}(k, v): return winreg.QueryValueEx(k, v)`,
    `def ${close}(k): winreg.CloseKey(k)`,
  ].join('\n');
  return {
    if: (flag, isNegated) => `if ${isNegated ? 'not ' : ''}${flag}:`,
    else: 'else:',
    end: '',
    nothing: 'pass',
    return: () => 'return',
    head: 'import winreg',
    helpers,
    imports: `from hive import ${open}, ${read}, ${close}`,
    moved: { 'hive.py': `import winreg\n${helpers}` },
    start: `def ${main}(${flags.join(', ')}):`,
    open: () => `${key} = ${opening}`,
    checkedOpen: () => `${key} = ${opening}`,
    helperOpen: () => `${key} = ${open}()`,
    read: (value) => `${data} = winreg.QueryValueEx(${key}, ${value})`,
    helperRead: (value) => `${data} = ${read}(${key}, ${value})`,
    write: (value) => `winreg.SetValueEx(${key}, ${value}, 0, winreg.REG_DWORD, 1)`,
    close: () => `winreg.CloseKey(${key})`,
    helperClose: () => `${close}(${key})`,
  };
}

export const LANGUAGES = [
  { extension: 'c', spell: c },
  { extension: 'js', spell: javascript },
  { extension: 'cs', spell: csharp },
  { extension: 'py', spell: python },
];

import { describe } from 'vitest';
import { programs } from './support.js';

const OPEN = `'long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)'`;
const leak = (callee) => `${callee}(0x80000001, 'A', 0, 1, [null]) === 0; // expect: no-leaked-key`;

describe('koffi', () => {
  programs(
    {
      'the old stdcall': `
        const open = lib.stdcall('RegOpenKeyExW', 'long', ['void *', 'str16', 'uint32', 'uint32', '_Out_ void **']);
        const f = () => ${leak('open')}`,
      'types from koffi.types': `
        const { uint32, str16, int32 } = koffi.types;
        lib.func('RegDeleteValueW', int32, [uint32, str16]); // expect: valid-binding
        lib.func('RegDeleteValueA', int32, [koffi.types.uintptr_t, str16]); // expect: valid-binding
        lib.func('RegDeleteKeyW', int32, [koffi.pointer(koffi.opaque()), str16]);`,
      'types of several words': `
        lib.func('long RegCloseKey(unsigned long key)'); // expect: valid-binding
        lib.func('long RegFlushKey(unsigned long long)');
        lib.func('long RegDeleteKeyW(unsigned long long key, const char *name)'); // expect: valid-binding
        lib.func('long RegDeleteKeyA(void* key, const char* name /* may be empty, too */);');`,
      'an alias made in a loader': `
        function load() {
          koffi.alias('HKEY', 'uint32');
          return lib.func('long RegCloseKey(HKEY key)'); // expect: valid-binding
        }`,
      'a type that is named elsewhere': `lib.func('LSTATUS RegOpenKeyExW(HKEY, LPCWSTR, DWORD, REGSAM, _Out_ PHKEY)');`,
      'a width that depends on the processor': `
        const HKEY = process.arch === 'ia32' ? 'uint32' : 'uint64';
        lib.func('RegCloseKey', 'long', [HKEY]);`,
      'an array that is not copied back': `
        const open = lib.func('long RegOpenKeyExW(void *, str16, uint32, uint32, void **)'); // expect: valid-binding
        function f() { const out = [null]; return open(0x80000001, 'A', 0, 1, out) === 0 ? out[0] : null; }`,
      'a string sent through an untyped pointer': `
        const remove = lib.func('long RegDeleteValueW(void *, void *)');
        const f = (key) => remove(key, 'A'); // expect: no-value-mismatch`,
      'a loader that fills variables': `
        let loaded = false, open;
        function load() { if (loaded) return; open = lib.func(${OPEN}); loaded = true; }
        function f() { load(); return ${leak('open')}
        }`,
      'a loader that may fail': `
        let api;
        function load() {
          if (api !== undefined) return api;
          try { api = { begin: require('koffi').load('advapi32').func(${OPEN}) }; } catch { api = null; }
          return api;
        }
        function f() { const a = load(); return a && ${leak('a.begin')}
        }`,
      'an async loader': `
        let pending;
        const load = () => (pending ??= import('koffi').then(({ default: k }) => ({ begin: k.load('advapi32').func(${OPEN}) })));
        async function f() { const { begin } = await load(); return ${leak('begin')}
        }`,
      'the table as a parameter': `
        function f(api) { return ${leak('api.begin')}
        }
        exports.api = () => ({ begin: lib.func(${OPEN}) });`,
      'a thunk': `
        const lazy = (prototype) => { let fn; return () => (fn ??= lib.func(prototype)); };
        const open = lazy(${OPEN});
        const f = () => ${leak('open()')}`,
      'a declaration kept on its wrapper': `
        function there() {
          there.native ??= lib.func(${OPEN});
          return ${leak('there.native')}
        }`,
      'a table filled in a loop': `
        const api = {};
        for (const [name, prototype] of Object.entries({ begin: ${OPEN} })) api[name] = lib.func(prototype);
        const f = () => ${leak('api.begin')}`,
      'a table made by a helper': `
        const bind = (name, ...types) => lib.func('__stdcall', name, 'long', types);
        const api = Object.freeze({ begin: bind('RegOpenKeyExW', 'void *', 'str16', 'uint32', 'uint32', koffi.out('void **')) });
        const f = () => ${leak('api.begin')}`,
      'a library only on Windows': `
        const open = process.platform === 'win32' ? lib.func(${OPEN}) : () => 2;
        const f = () => ${leak('open')}`,
      'the last error': `
        const lastError = koffi.load('kernel32').func('uint32 GetLastError()');
        const remove = lib.func('long RegDeleteValueW(void *, str16)');
        function f(key) { if (remove(key, 'A') !== 0) throw new Error('error ' + lastError()); } // expect: no-status-misuse`,
      'CloseHandle on a key': `
        const closeHandle = koffi.load('kernel32').func('CloseHandle', 'int', ['void *']);
        const open = lib.func(${OPEN});
        function f() {
          const out = [null];
          if (open(0x80000001, 'A', 0, 1, out) === 0) closeHandle(out[0]); // expect: no-closed-key
        }`,
      "another DLL's function of the same stem": `lib.func('void RegDeleteKeyValue(str root, str path)');`,
    },
    { prelude: `const koffi = require('koffi'), lib = koffi.load('advapi32.dll');` },
  );
  programs(
    {
      'named imports and createRequire': `
        import { createRequire } from 'node:module';
        const { load, out, pointer } = createRequire(import.meta.url)('koffi');
        const open = load('advapi32').func('RegOpenKeyExW', 'long', ['void *', 'str16', 'uint32', 'uint32', out(pointer('uint32'))]); // expect: valid-binding`,
      'compiled CommonJS': `
        const koffi_1 = __importDefault(require('koffi'));
        exports.open = void 0;
        exports.open = koffi_1.default.load('advapi32').func(${OPEN});
        const f = () => ${leak('(0, exports.open)')}`,
    },
    { prelude: '' },
  );
});

describe('other bindings', () => {
  programs(
    {
      'ffi-napi: a handle behind a pointer type': `
        const ffi = require('@scope/ffi-napi'), ref = require('ref-napi');
        const HKEY = ref.refType(ref.types.void);
        const api = ffi.Library('advapi32', {
          RegOpenKeyExA: ['long', ['longlong', 'string', 'uint32', 'uint32', ref.refType(HKEY)]],
          RegDeleteValueW: ['long', [HKEY, 'string']], // expect: valid-binding
          RegCloseKey: ['long', [HKEY]],
        });
        function f() {
          const out = ref.alloc(HKEY);
          if (api.RegOpenKeyExA(0x80000001, 'A', 0, 1, out)) return;
          api.RegCloseKey(ref.deref(out));
          api.RegCloseKey(out.readPointer(0)); // expect: no-closed-key
        }`,
      'bun:ffi: read and destructured symbols': `
        import { dlopen, FFIType as T, ptr, read } from 'bun:ffi';
        const { symbols: { RegOpenKeyExW: open, RegCloseKey: close } } = dlopen('advapi32', {
          RegOpenKeyExW: { args: [T.u64, T.cstring, T.u32, T.u32, T.ptr], returns: T.i32 },
          RegCloseKey: { args: [T.ptr], returns: T.i32 },
          RegFlushKey: { args: [T.i32], returns: T.i32 }, // expect: valid-binding
        });
        export function f(path) {
          const out = ptr(new Uint8Array(8));
          if (open(0x80000001n, path, 0, 1, out) !== 0) return;
          close(read.ptr(out));
          close(read.u64(out, 0)); // expect: no-closed-key
        }`,
      'bun-win32: a wrong count': `
        import Advapi32 from '@bun-win32/advapi32';
        export const f = (key, name) => Advapi32.RegQueryValueExW(key, name.ptr, null, null, null); // expect: no-invalid-argument`,
      'Deno: a renamed symbol, and a pointer view': `
        const { symbols } = Deno.dlopen('advapi32', {
          begin: { name: 'RegOpenKeyExW', parameters: ['usize', 'buffer', 'u32', 'u32', 'buffer'], result: 'i32' },
          end: { name: 'RegCloseKey', parameters: ['pointer'], result: 'i32' },
        });
        export function f(path, early) {
          const out = new Uint8Array(8);
          if (symbols.begin(0x80000001n, path, 0, 1, out) !== 0) return; // expect: no-leaked-key
          if (early) return;
          symbols.end(Deno.UnsafePointer.create(new Deno.UnsafePointerView(Deno.UnsafePointer.of(out)).getBigUint64()));
        }`,
      'ffi-rs: define, and cells': `
        const { DataType: T, define, createPointer, restorePointer } = require('ffi-rs');
        const api = define({
          RegOpenKeyExW: { library: 'a', retType: T.I32, paramsType: [T.I64, T.WString, T.I32, T.I32, T.External] },
          RegCloseKey: { library: 'a', retType: T.I32, paramsType: [T.I64] },
        });
        function f() {
          const cells = createPointer({ paramsType: [T.I64], paramsValue: [0] });
          if (api.RegOpenKeyExW([-2147483647, 'A', 0, 1, cells[0]]) !== 0) return;
          const [key] = restorePointer({ retType: [T.I64], paramsValue: cells });
          api.RegCloseKey([key]);
          api.RegCloseKey([key]); // expect: no-closed-key
        }`,
      'js-ctypes: a size kept in a CData': `
        const DWORD = ctypes.unsigned_long, WSTR = ctypes.jschar.ptr;
        const query = ctypes.open('advapi32').declare('RegQueryValueExW', ctypes.winapi_abi, ctypes.long, ctypes.voidptr_t, WSTR, DWORD.ptr, DWORD.ptr, ctypes.voidptr_t, DWORD.ptr);
        function f(key) {
          const data = ctypes.jschar.array(32)(), size = new DWORD(64);
          if (query(key, 'A', null, null, data, size.address())) return false;
          size.value = 64;
          if (query(key, 'B', null, null, data.address(), size.address())) return false;
          return query(key, 'C', null, null, data, size.address()) === 0; // expect: no-stale-size
        }`,
      'native-reg: rights, closed keys and missing values': `
        import reg from 'native-reg';
        export function f() {
          const key = reg.openKey(reg.HKEY.CURRENT_USER, 'A', reg.Access.READ | reg.Access.WOW64_64KEY);
          if (!key) return null;
          reg.setValueDWORD(key, 'B', 1); // expect: require-access-rights
          reg.closeKey(key);
        }
        export function g() {
          const key = reg.createKey(reg.HKCU, 'A', reg.Access.READ);
          reg.closeKey(key);
          return reg.enumValueNames(key); // expect: no-closed-key
        }
        export const h = () => reg.getValue(reg.HKCU, 'A', 'B').trim(); // expect: no-unchecked-status
        export const i = () => reg.getValue(reg.HKCU, 'A', 'B')?.trim() ?? reg.parseValue(reg.getValueRaw(reg.HKCU, 'A', 'C'));`,
      'windows-registry: its functions and its methods': `
        const { registry, windef, Key } = require('windows-registry');
        const { HKEY, KEY_ACCESS } = windef;
        function f() {
          const key = registry.openKeyFromPredefined(HKEY.HKEY_CURRENT_USER, 'A', KEY_ACCESS.KEY_READ);
          key.deleteValue('B'); // expect: require-access-rights
          registry.closeKey(key);
        }
        function g() {
          const key = new Key(HKEY.HKEY_CURRENT_USER, 'A', KEY_ACCESS.KEY_ALL_ACCESS);
          key.createSubKey('B', KEY_ACCESS.KEY_ALL_ACCESS).close();
        }`,
      'a table of hooks': `
        const hooks = { RegOpenKeyExW: { args: ['u32'], onEnter(args) { console.log(args[1]); } }, RegCloseKey: ['long', ['uint32']] };
        Interceptor.attach(Module.getExportByName('advapi32.dll', 'RegOpenKeyExW'), hooks.RegOpenKeyExW);`,
    },
    { prelude: '' },
  );
});

describe('constants', () => {
  programs(
    {
      'in a file of constants alone': `
        export const HKEY_CURRENT_USER = 0x80000001;
        export const HKEY_LOCAL_MACHINE = 0x80000002;
        export const KEY_READ = 0x20006; // expect: valid-binding
        export const Types = { REG_SZ: 1, REG_BINARY: 3, REG_DWORD: 5 }; // expect: valid-binding`,
      'a table that is only keyed by the names': `
        export const HKEY_CURRENT_USER = 0x80000001;
        export const bytes = { REG_SZ: 2, REG_DWORD: 4, REG_QWORD: 8 }, menu = { HKCU: 0, HKLM: 1 }, names = { HKCU: 'user' };`,
      'in a file that has nothing to do with the registry': `export const ERROR_ACCESS_DENIED = 403;`,
    },
    { prelude: '' },
  );
});

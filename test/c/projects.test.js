// C and C++ across files. In each project, every file gets the reports that it marks and no others.
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project } from '../support/project.js';

const OPEN = 'if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key)) return;';
const LEAK = '// expect: no-leaked-key';
const RIGHTS = '// expect: require-access-rights';
const SCAN = '// expect: require-terminator';
const READ =
  'WCHAR text[64]; DWORD size = sizeof text;\n if (RegQueryValueExW(key, L"A", 0, 0, (BYTE *)text, &size)) return;';
const WRITE_WITH_MASK = `void f(void) { HKEY key;
  if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, MASK, &key)) return;
  (void)RegDeleteValueW(key, L"B"); MARK
  RegCloseKey(key); }`;
const masked = (include, mark = '') => `#include ${include}\n${WRITE_WITH_MASK.replace('MARK', mark)}`;
const sizedFor = (mark) => `void f(HKEY key) { TCHAR name[64] = {0}; DWORD size = sizeof name;
  (void)RegEnumKeyEx(key, 0, name, &size, 0, 0, 0, 0); ${mark}
}`;
const visualStudio = (set, source) =>
  `<Project><CharacterSet>${set}</CharacterSet><ClCompile Include="..\\src\\${source}" /></Project>`;

const PROJECTS = {
  'a header beside the file comes first': {
    'a/mask.h': '#define MASK KEY_READ',
    'b/mask.h': '#define MASK KEY_WRITE',
    'a/f.c': masked('"mask.h"', RIGHTS),
    'b/f.c': masked('"mask.h"'),
    'a/below/f.c': masked('"mask.h"', RIGHTS),
    'ambiguous/f.c': masked('"mask.h"'),
  },
  'a header is found by the end of its path, in any case, through a cycle': {
    'include/Keys/All.h': '#include "mask.h"',
    'include/Keys/mask.h': Buffer.from('\uFEFF#include "All.h"\nenum { MASK = KEY_READ };', 'utf16le'),
    'src/f.c': masked('<keys\\all.h>', RIGHTS),
  },
  'a macro that depends on the build is unknown, and one that overrides is not': {
    'either.h': '#ifdef ADMIN\n#define MASK KEY_WRITE\n#else\n#define MASK KEY_READ\n#endif',
    'either.c': masked('"either.h"'),
    'default.h': '#ifndef MASK\n#define MASK KEY_WRITE\n#endif',
    'chosen.h': '#define MASK KEY_READ\n#include "default.h"',
    'chosen.c': masked('"chosen.h"', RIGHTS),
    'windows-only.h': '#ifdef _WIN32\n#define MASK KEY_READ\n#else\n#define MASK 0\n#endif',
    'systems.h': `#if defined(__linux__) || defined(__GNU__)\n#define UNIX 1\n#else\n#define UNIX 0\n#endif
      #if UNIX\n#define MASK KEY_WRITE\n#elif defined(_WIN32)\n#define MASK KEY_READ\n#endif`,
    'systems.c': masked('"systems.h"', RIGHTS),
    'windows-only.c': masked('"windows-only.h"', RIGHTS),
  },
  'stand-ins for Windows and the C library are passed over': {
    'port.h': '#define RegCloseKey(key) 0\n#define ERROR_SUCCESS 1\ntypedef void *HKEY;',
    'shim.c': 'LONG RegOpenKeyExW(HKEY a, LPCWSTR b, DWORD c, REGSAM d, HKEY *key) { return RegOpenKeyA(a, "", key); }',
    'f.c': `#include "port.h"\nvoid f(void) { HKEY key; ${OPEN} RegCloseKey(key); }
      void g(void) { HKEY key; ${OPEN} ${LEAK}\n}`,
  },
  'macros that jump, and wrappers that call through a pointer': {
    'inc/util.h': `#define ExitOnFailure(x) if (FAILED(x)) { goto LExit; }
      #define ReleaseKey(h) if (h) { RegCloseKey(h); h = NULL; }
      HRESULT KeyOpen(__in HKEY root, __in DWORD access, __out HKEY *key);`,
    'lib/keys.cpp': `#include "util.h"
      static PFN_OPEN open = ::RegOpenKeyExW;
      void Override(PFN_OPEN other) { open = other ? other : ::RegOpenKeyExW; }
      HRESULT KeyOpen(HKEY root, DWORD access, HKEY *key) { return HRESULT_FROM_WIN32(open(root, L"A", 0, access, key)); }`,
    'app/main.cpp': `#include "util.h"
      HRESULT Good() { HKEY key = NULL; HRESULT hr = KeyOpen(HKEY_USERS, KEY_READ, &key); ExitOnFailure(hr);
      LExit: ReleaseKey(key); return hr; }
      HRESULT Bad() { HKEY key = NULL; HRESULT hr = KeyOpen(HKEY_USERS, KEY_READ, &key); ${LEAK}
        ExitOnFailure(hr);
      LExit: return hr; }`,
  },
  'the fault of a helper is reported in its own file alone': {
    'keys.c': `BOOL has_key(HKEY root) { HKEY key;
      return RegOpenKeyW(root, L"A", &key) == 0; ${LEAK}\n}`,
    'f.c': 'BOOL has_key(HKEY root);\nBOOL f(void) { HKEY root = HKEY_USERS; return has_key(root); }',
  },
  'a static function and an ambiguous one stay unseen': {
    'a.c': 'static void finish(HKEY key) { (void)RegFlushKey(key); }\nvoid leave(HKEY key) { (void)RegFlushKey(key); }',
    'b.c': 'void leave(HKEY key) { RegCloseKey(key); }\nvoid look(HKEY key) { (void)RegFlushKey(key); }',
    'f.c': `void finish(HKEY key), leave(HKEY key);\nvoid look(HKEY key);
      void f(void) { HKEY key; ${OPEN} finish(key); }
      void g(void) { HKEY key; ${OPEN} leave(key); }
      void h(void) { HKEY key; ${OPEN} look(key); } ${LEAK}`,
  },
  'a namespace without a name hides a function, and a header shares a static one': {
    'a.cpp': 'namespace { void finish(HKEY key) { (void)RegFlushKey(key); } }',
    'open.h': 'static inline LONG open_root(HKEY *key) { return RegOpenKeyW(HKEY_USERS, L"A", key); }',
    'f.cpp': `void finish(HKEY key);\nvoid f() { HKEY key; ${OPEN} finish(key); }`,
    'g.c': `#include "open.h"\nLONG g(void) { HKEY key; return open_root(&key); } ${LEAK}`,
  },
  'files share an external variable': {
    'root.h': 'extern HKEY root;\nvoid reopen(void);',
    'root.c': '#include "root.h"\nHKEY root;\nvoid reopen(void) { if (RegOpenKeyW(HKEY_USERS, L"A", &root)) exit(1); }',
    'f.c': '#include "root.h"\nLONG f(void) { RegCloseKey(root); reopen(); return RegFlushKey(root); }',
  },
  'prototypes tell what is scanned, and what never returns': {
    'api.h': `void Show(const WCHAR *text); void Put(const WCHAR *text, size_t length); void Fill(_Out_ WCHAR *text);
      void Sum(_In_reads_(64) const WCHAR *text); [[noreturn]] void Stop(); void Count(DWORD times);`,
    'f.cpp': `#include "api.h"
      void a(HKEY key) { ${READ} Show(text); } ${SCAN}
      void b(HKEY key) { ${READ} Put(text, size / 2); Sum(text); Fill(text); }
      void c(bool done) { HKEY key; ${OPEN} if (done) Stop(); else RegCloseKey(key); }`,
  },
  'a body tells whether a function returns': {
    'api.h': 'void raise_flag(void);\nvoid die(void);',
    'other.c': 'int flag;\nvoid raise_flag(void) { flag = 1; }\nvoid die(void) { exit(1); }',
    'f.c': `#include "api.h"
      void a(int done) { HKEY key; ${OPEN} if (done) die(); else RegCloseKey(key); }
      void b(int done) { HKEY key; ${OPEN} if (done) raise_flag(); else RegCloseKey(key); } ${LEAK}`,
  },
  'a wrapper class, with overloads, defaults and a base': {
    'Key.h': `class Key { public: ~Key(); bool Open(const wchar_t *path, REGSAM access = KEY_READ);
      LONG Erase(const wchar_t *name); LONG Erase(int); protected: HKEY key_ = nullptr; };
      class UserKey : public Key {};`,
    'Key.cpp': `#include "Key.h"
      Key::~Key() { if (key_) RegCloseKey(key_); }
      bool Key::Open(const wchar_t *path, REGSAM access) { return !RegOpenKeyExW(HKEY_USERS, path, 0, access, &key_); }
      LONG Key::Erase(const wchar_t *name) { return RegDeleteValueW(key_, name); }
      LONG Key::Erase(int) { return 0; }`,
    'f.cpp': `#include "Key.h"
      LONG a() { Key key; return key.Open(L"A") ? key.Erase(L"B") : 1; } ${RIGHTS}
      LONG b() { Key key; return key.Open(L"A") ? key.Erase(2) : 1; }
      LONG c() { Key key; return key.Open(L"A", KEY_WRITE) ? key.Erase(L"B") : 1; }
      LONG d() { UserKey key; return key.Open(L"C") ? key.Erase(L"B") : 1; } ${RIGHTS}`,
  },
  'methods begin with the keys that only constructors open': {
    'Store.h': `class Store { public: Store(); ~Store(); LONG Forget(); private: HKEY key_; };
      class Lazy { public: Lazy(); void Upgrade(); LONG Forget(); private: HKEY key_; };`,
    'Store.cpp': `#include "Store.h"
      Store::Store() { if (RegOpenKeyExW(HKEY_USERS, L"A", 0, KEY_READ, &key_)) key_ = NULL; }
      Store::~Store() { if (key_) RegCloseKey(key_); }
      LONG Store::Forget() { return RegDeleteValueW(key_, L"A"); } ${RIGHTS}
      Lazy::Lazy() { if (RegOpenKeyExW(HKEY_USERS, L"A", 0, KEY_READ, &key_)) key_ = NULL; }
      LONG Lazy::Forget() { return RegDeleteValueW(key_, L"A"); }`,
  },
  'project files settle the width of TCHAR': {
    'build/narrow.vcxproj': visualStudio('MultiByte', 'narrow.c'),
    'build/wide.vcxproj': visualStudio('Unicode', 'wide.c'),
    'src/narrow.c': sizedFor(''),
    'src/wide.c': sizedFor('// expect: no-wrong-size'),
    'tools/Directory.Build.props': '<Project><CharacterSet>NotSet</CharacterSet></Project>',
    'tools/old/narrow.c': sizedFor(''),
  },
  'a macro that the grammar cannot read is left unexpanded': {
    'log.h': '#define LOG_START(name) @begin name @@',
    'f.c': `#include "log.h"\nvoid f(void) { HKEY key; LOG_START(f); ${OPEN} } ${LEAK}`,
  },
};

it.each(Object.entries(PROJECTS))('%s', (_, files) => {
  const project = new Project({ '.git/HEAD': '', ...files });
  const sources = Object.keys(files).filter((name) => /\.c(pp)?$/.test(name));
  const found = sources.flatMap((name) =>
    disagreements(files[name], project.path(name)).map((each) => `${name}: ${each}`),
  );
  fs.rmSync(project.root, { recursive: true });
  expect(found).toEqual([]);
});

import { RuleTester } from 'eslint';
import { describe, it } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';

Object.assign(RuleTester, { describe, it });

const { plugins } = languages.configs.recommended[0];
const file = (language, filename, code) => ({
  language: `win-registry-languages/${language}`,
  plugins,
  filename,
  code,
});
const python = (root, mask, rest) =>
  file(
    'python',
    'a.py',
    `from winreg import *\ndef f(root):\n  key = OpenKey(${root}, "Software", 0, ${mask})\n  ${rest}\n`,
  );
const READ = 'return QueryValueEx(key, "Site")[0]';
const message = (open, line, remedy, root = 'HKEY_LOCAL_MACHINE') =>
  `${open} asks for write rights, but the key is only read, as on line ${line}. Under ${root} the open then fails for users who are not administrators. ${remedy}`;
const toReading = (root, mask) => [{ desc: 'Open the key with KEY_READ', output: python(root, mask, READ).code }];

new RuleTester().run('no-excess-rights', registry.rules['no-excess-rights'], {
  valid: [
    python('HKEY_CURRENT_USER', 'KEY_ALL_ACCESS', READ),
    python('HKEY_LOCAL_MACHINE', 'KEY_READ', READ),
    python('HKEY_LOCAL_MACHINE', 'root', READ),
    python('HKEY_LOCAL_MACHINE', 'KEY_WRITE', READ),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', 'key.Close()'),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', `if root: DeleteValue(key, "Old")\n  ${READ}`),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', `CreateKey(key, "New")\n  ${READ}`),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', `elsewhere(key)\n  ${READ}`),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', 'return key, QueryValueEx(key, "Site")'),
    python('HKEY_LOCAL_MACHINE', 'KEY_ALL_ACCESS', `if False: DeleteValue(key, "Old")\n  ${READ}`),
    python('root', 'KEY_ALL_ACCESS', 'if not QueryInfoKey(key)[0]: DeleteKey(root, "Software")'),
    file(
      'pascal',
      'a.pas',
      `procedure Prune(Root: HKEY; const Path: string; Found: TStrings); var R: TRegistry;
      begin
        R := TRegistry.Create; R.RootKey := Root;
        if R.OpenKey(Path, False) then begin R.GetValueNames(Found); R.CloseKey; if Found.Count = 0 then R.DeleteKey(Path); end;
        R.Free;
      end;`,
    ),
    python('root', 'KEY_ALL_ACCESS', `${READ}\ndef g():\n  return f(HKEY_CURRENT_USER)`),
    file(
      'c',
      'a.c',
      `int f(void) { HKEY key; int found;
        if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"A", 0, KEY_ALL_ACCESS, &key) && RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"A", 0, KEY_READ, &key)) return 0;
        found = !RegQueryValueExW(key, L"B", 0, 0, 0, 0); RegCloseKey(key); return found; }`,
    ),
    file(
      'cpp',
      'a.cpp',
      `class Site { CRegKey key; bool Load(DWORD &n) {
        return !key.Open(HKEY_LOCAL_MACHINE, L"A", KEY_ALL_ACCESS) && !key.QueryDWORDValue(L"B", n); } };`,
    ),
  ],
  invalid: [
    {
      ...python('root', '0xF003F', 'try:\n    EnumKey(key, 0)\n  finally:\n    key.Close()'),
      errors: [message('OpenKey', 5, 'Ask for KEY_READ.')],
    },
    {
      ...python('HKEY_CLASSES_ROOT', 'KEY_ALL_ACCESS | KEY_WOW64_64KEY', READ),
      errors: [
        {
          line: 3,
          message: message('OpenKey', 4, 'Ask for KEY_READ.', 'HKEY_CLASSES_ROOT'),
          suggestions: toReading('HKEY_CLASSES_ROOT', 'KEY_READ | KEY_WOW64_64KEY'),
        },
      ],
    },
    {
      ...python('root', 'KEY_READ | KEY_SET_VALUE', READ),
      errors: [{ message: message('OpenKey', 4, 'Ask for KEY_READ.'), suggestions: toReading('root', 'KEY_READ') }],
    },
  ],
});

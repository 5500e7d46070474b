import { RuleTester } from 'eslint';
import { describe, it } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';

Object.assign(RuleTester, { describe, it });

const { plugins } = languages.configs.recommended[0];
const inLanguage = (name, filename, wrap) => (code) => ({
  language: `win-registry-languages/${name}`,
  plugins,
  filename,
  code: wrap(code),
});
const csharp = inLanguage('csharp', 'a.cs', (code) => `class C { void F(RegistryKey key, string name) { ${code} } }`);
const python = inLanguage('python', 'a.py', (code) => `from winreg import *\ndef f(path):\n${code}\n`);
const pascal = inLanguage('pascal', 'a.pas', (code) => `procedure F(R: TRegistry); begin ${code} end;`);
const c = inLanguage('c', 'a.c', (code) => `void f(DWORD on) { HKEY key; ${code} }`);

const property = inLanguage(
  'csharp',
  'a.cs',
  (name) => `class C { RegistryKey key; bool Tinted {
    get { return key.GetValue("${name}") != null; }
    set { if (!value) key.DeleteValue("Tint"); } } }`,
);

const READ_IN_TRY = `
  try:
    return QueryValueEx(key, "Tint")[0]
  except OSError:
    return None`;

const writeUnder = (root, path) => `if (RegOpenKeyExW(${root}, L"${path}", 0, KEY_WRITE, &key)) return;
  RegSetValueExW(key, L"On", 0, REG_DWORD, (BYTE *)&on, 4); RegCloseKey(key);`;

new RuleTester().run('handle-missing-entry', registry.rules['handle-missing-entry'], {
  valid: [
    csharp('key.DeleteValue(name);'),
    csharp('key.DeleteValue("Tint", false);'),
    csharp('steps.Add(() => key.DeleteValue("Tint")); foreach (var step in steps) try { step(); } catch { }'),
    property('Tint'),
    csharp(`Keys.Ensure(@"Software\\Dye\\Vats");
      Registry.CurrentUser.OpenSubKey(@"Software\\Dye", true)?.SetValue("On", 1);`),
    python(`  key = OpenKey(HKEY_LOCAL_MACHINE, r"SYSTEM\\CurrentControlSet\\Services\\disk")${READ_IN_TRY}`),
    c(writeUnder('HKEY_LOCAL_MACHINE', 'Software\\\\Policies\\\\Microsoft\\\\Windows\\\\System')),
    pascal("if R.ValueExists('Tint') then Show(R.ReadInteger('Tint'));"),
    pascal("try Show(R.ReadBool('Tint')); except end;"),
    pascal("Show(R.ReadString('Tint'));"),
    python(`  key = OpenKey(HKEY_CURRENT_USER, path)${READ_IN_TRY}`),
    python(`  key = OpenKey(HKEY_CURRENT_USER, "Environment")${READ_IN_TRY}`),
    python('  return QueryValueEx(OpenKey(HKEY_CURRENT_USER, r"Software\\Dye"), "Tint")[0]'),
    c(writeUnder('HKEY_LOCAL_MACHINE', 'Software\\\\Dye')),
    c(writeUnder('HKEY_CURRENT_USER', 'Software\\\\Microsoft\\\\Windows\\\\CurrentVersion\\\\Run')),
  ],
  invalid: [
    ...[property('Shade'), csharp('button.Click += (s, e) => key.DeleteValue("Tint"); try { Show(); } catch { }')].map(
      (test) => ({
        ...test,
        errors: [{ messageId: 'deleteThrows', suggestions: 1 }],
      }),
    ),
    {
      ...c(writeUnder('HKEY_LOCAL_MACHINE', 'Software\\\\Policies\\\\Dye')),
      errors: [{ messageId: 'neverCreated' }],
    },
    {
      ...csharp('key.DeleteValue("Tint");'),
      errors: [
        {
          message: 'DeleteValue throws when "Tint" is already gone. Pass `throwOnMissingValue: false`.',
          suggestions: [
            {
              desc: 'Do nothing if it is missing',
              output: csharp('key.DeleteValue("Tint", throwOnMissingValue: false);').code,
            },
          ],
        },
      ],
    },
    {
      ...pascal("Show(R.ReadInteger('Tint'));"),
      errors: [{ message: 'ReadInteger raises an exception when "Tint" is missing. Ask `ValueExists` first.' }],
    },
    {
      ...python(`  key = OpenKey(HKEY_CURRENT_USER, r"Software\\Dye")${READ_IN_TRY}`),
      errors: [
        {
          message:
            'OpenKey throws when the key is missing, and stands outside the `try` that handles a missing entry on line 5. Move it inside.',
        },
      ],
    },
    {
      ...c(writeUnder('HKEY_CURRENT_USER', 'Software\\\\Dye')),
      errors: [
        {
          message:
            'Windows does not come with this key, and RegOpenKeyExW does not create it, so the write on line 2 does not happen on a first run. Create the key instead, which opens it if it exists.',
        },
      ],
    },
  ],
});

import { RuleTester } from 'eslint';
import { describe, it } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';

Object.assign(RuleTester, { describe, it });

const { plugins } = languages.configs.recommended[0];
const python = (...lines) => ({
  language: 'win-registry-languages/python',
  plugins,
  filename: 'a.py',
  code: `from winreg import *\nHKLM = HKEY_LOCAL_MACHINE\ndef f(flag):\n  ${lines.join('\n  ')}\n`,
});
const open = (path, view = '0', root = 'HKLM') => `key = OpenKey(${root}, r"${path}", 0, KEY_READ | ${view})`;
const GUID = 'QueryValueEx(key, "MachineGuid")';
const pedantic = { options: [{ pedantic: true }] };

new RuleTester().run('no-wrong-view', registry.rules['no-wrong-view'], {
  valid: [
    python(open('Software\\Ferry'), 'DeleteKey(HKLM, r"Software\\Ferry")'),
    python(open('Software\\Ferry', 'KEY_WOW64_32KEY'), 'DeleteKeyEx(HKLM, r"Software\\Ferry", KEY_WOW64_32KEY)'),
    python(open('System\\Ferry', 'KEY_WOW64_64KEY'), 'DeleteKey(HKLM, r"System\\Ferry")'),
    python(open('Software\\Ferry', 'KEY_WOW64_64KEY'), open('Deck', '0', 'key'), 'DeleteKey(key, "Car")'),
    python(`${open('Software\\WOW6432Node\\Ferry')}\nif platform.machine().endswith('64'): f(1)`),
    python('OpenKey(HKLM, r"Software\\WOW6432Node\\Ferry" if flag else elsewhere)'),
    {
      language: 'win-registry-languages/c',
      plugins,
      filename: 'a.c',
      code: 'void f(HKEY *key) {\n#ifdef _WIN64\nRegOpenKeyW(HKEY_CLASSES_ROOT, L"Wow6432Node", key);\n#endif\n}',
    },
    python(
      open('Crew\\Software\\Ferry', 'KEY_WOW64_64KEY', 'HKEY_USERS'),
      'DeleteKey(HKEY_USERS, r"Crew\\Software\\Ferry")',
    ),
    python(open('Deck', 'KEY_WOW64_32KEY', 'flag.handle'), 'DeleteKey(flag.handle, "Deck")'),
    python('if flag:', `  ${open('Software\\WOW6432Node\\Ferry')}`),
    python(open('Software\\WOW6432Node\\Ferry'), open('Software\\Ferry')),
    python(open('Software\\Microsoft\\Cryptography'), GUID),
    { ...python(open('Software\\Microsoft\\Cryptography', 'KEY_WOW64_64KEY'), GUID), ...pedantic },
  ],
  invalid: [
    ...[
      ['flag', 'Deck'],
      ['HKEY_USERS', 'Crew_Classes\\CLSID\\Ferry'],
    ].map(([root, path]) => ({
      ...python(open(path, 'KEY_WOW64_32KEY', root), `DeleteKey(${root}, r"${path}")`),
      errors: [{ messageId: 'deleteInOtherView', line: 5 }],
    })),
    {
      ...python(open('Software\\Ferry', 'KEY_WOW64_64KEY'), 'DeleteKey(HKLM, r"Software\\Ferry")'),
      errors: [
        "The key was found in the 64-bit view on line 4, but DeleteKey works in the program's own view, so it can miss the key or delete another. Delete it in the same view, as RegDeleteKeyEx can.",
      ],
    },
    {
      ...python(open('Software\\Ferry', 'KEY_WOW64_64KEY'), open('Deck', 'KEY_WOW64_32KEY', 'key')),
      errors: [
        'OpenKey asks for the 32-bit view under a key that was opened in the 64-bit view on line 4, which Windows leaves undefined. Use one view for a key and all its subkeys.',
      ],
    },
    {
      ...python(open('Software\\Wow6432Node\\Ferry'), open('Software')),
      errors: [
        'The path spells out WOW6432Node, which 32-bit Windows does not have, and no other place is tried. Leave it out of the path, and ask for the 32-bit view (KEY_WOW64_32KEY).',
      ],
    },
    {
      ...python(open('Software\\Microsoft\\Cryptography'), GUID),
      ...pedantic,
      errors: [
        'MachineGuid is only in the 64-bit view, so QueryValueEx does not find it in a 32-bit process on 64-bit Windows. Ask for that view (KEY_WOW64_64KEY).',
      ],
    },
  ],
});

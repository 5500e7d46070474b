import { afterAll, expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project } from '../support/project.js';

const unit = (name, declarations, code) => `unit ${name};\ninterface\n${declarations}\nimplementation\n${code}\nend.`;

const project = new Project({
  '.git/HEAD': '',
  'lib/Keys.pas': unit(
    'Keys',
    `const ReadOnly = KEY_READ;
    type TStore = class(TRegistry) end;
      TOpener = class function Open(out Key: HKEY): Boolean; end;
    function OpenHome(Access: DWORD; out Key: HKEY): Boolean;`,
    `function OpenHome(Access: DWORD; out Key: HKEY): Boolean;
    begin Result := RegOpenKeyEx(HKEY_CURRENT_USER, 'Oven', 0, Access, Key) = 0; end;
    function Hidden(out Key: HKEY): Boolean; begin Result := OpenHome(KEY_READ, Key); end;
    function TOpener.Open(out Key: HKEY): Boolean; begin Result := Hidden(Key); end;`,
  ),
  'Paths.pas': unit('Paths', String.raw`const Rooted = '\Oven';`, ''),
  'a/Twin.pas': unit('Twin', String.raw`const Doubt = '\Oven';`, ''),
  'b/Twin.pas': unit('Twin', "const Doubt = 'Oven';", ''),
  'inc/Close.inc': 'RegCloseKey(Key);',
  'inc/Loop.inc': '{$I Loop.inc}',
  'inc/Units.inc': 'Keys',
});
afterAll(() => project.remove());

it.each(
  Object.entries({
    'a routine of a used unit': ['Keys', 'OpenHome(KEY_READ, Key); // expect: no-leaked-key'],
    'the same by its qualified name': ['Keys', 'KEYS.OpenHome(KEY_READ, Key); // expect: no-leaked-key'],
    'a unit that an included file names': ['{$I Units.inc}', 'OpenHome(KEY_READ, Key); // expect: no-leaked-key'],
    'a method': ['Keys', 'var O: TOpener; O.Open(Key); // expect: no-leaked-key'],
    'a descendant of TRegistry': ['Keys', 'var S := TStore.Create; // expect: no-leaked-key'],
    'a constant of a wrapper unit': [
      'Keys',
      `if not OpenHome(ReadOnly, Key) then Exit;
      Show(RegDeleteValue(Key, 'Heat')); // expect: require-access-rights
      {$I Close.inc}`,
    ],
    'a constant of any unit': [
      'Paths',
      'if RegOpenKey(HKEY_USERS, Rooted, Key) = 0 then RegCloseKey(Key); // expect: no-invalid-argument',
    ],
    'no unit that is not used': ['Paths', 'OpenHome(KEY_READ, Key);'],
    'nothing that the interface lacks': ['Keys', 'Hidden(Key); RegCloseKey(Other);'],
    'neither of two units with one name': ['Twin', 'if RegOpenKey(HKEY_USERS, Doubt, Key) = 0 then RegCloseKey(Key);'],
    'a file that includes itself, once': ['Keys', '{$I Loop.inc} OpenHome(KEY_READ, Key); // expect: no-leaked-key'],
  }),
)('sees %s', (_, [uses, body]) => {
  const code = unit('Main', `uses ${uses};`, `procedure Run; var Key: HKEY; begin\n${body}\nend;`);
  expect(disagreements(code, project.path('Main.pas'))).toEqual([]);
});

import { expect, test } from 'vitest';
import { lint } from '../support/lint.js';
import { afterEdit, beforeEdit, suggested } from '../support/suggestions.js';
import { unit } from './support.js';

const wrap = (body) =>
  unit(`procedure Run(Given: TRegistry); var R: TRegistry; Key: HKEY; N: Integer;\nbegin\n${body}\nend;`);
const using = (access, body) => `R := TRegistry.Create${access}; try ${body} finally R.Free; end;`;
const OPEN = "RegOpenKeyEx(HKEY_CURRENT_USER, 'A', 0, KEY_READ, Key)";

test.each([
  [
    'Free `R` in a `finally`',
    "  R := TRegistry.Create;\n  «try\n    »if not R.KeyExists('A') then\n«  »    Exit;\n  «finally\n    »R.Free;«\n  end;»\n  Beep;",
  ],
  ['Free it in a `finally`', "with TRegistry.Create do «try »Show(KeyExists('A'))« finally Free end»;"],
  ['Close `Key`', `if ${OPEN} <> 0 then Exit; «try »Show(RegFlushKey(Key))« finally RegCloseKey(Key) end»; Beep;`],
  ['Close `Key`', `if ${OPEN} = 0 then «try »Show(RegFlushKey(Key))« finally RegCloseKey(Key) end»;`],
  [
    'Open the key with KEY_SET_VALUE as well',
    using('(KEY_READ« or KEY_SET_VALUE»)', "if R.OpenKey('A', False) then R.WriteBool('B', True);"),
  ],
  ['Open it with `OpenKey`', using('', "if R.OpenKey«ReadOnly→»('A'«, False») then R.WriteBool('B', True);")],
  [
    'Open it with `OpenKeyReadOnly`',
    using('', "R.RootKey := HKEY_LOCAL_MACHINE; if R.OpenKey«ReadOnly»('A'«, False→») then Show(R.ReadString('B'));"),
  ],
  [
    'Create the key if it is missing',
    using('', "if R.OpenKey('Software\\A', «False→True») then R.WriteBool('B', True);"),
  ],
  ['Read it only if it exists', "«if Given.ValueExists('B') then »N := Given.ReadInteger('B');"],
  ['Compare the status with ERROR_SUCCESS', 'if «Succeeded(→»RegFlushKey(HKEY_USERS)«)→ = ERROR_SUCCESS» then Beep;'],
  [
    'Compare the status with ERROR_SUCCESS',
    'N := RegFlushKey(HKEY_USERS); if Ready and «Failed(N)→(N <> ERROR_SUCCESS)» then Beep;',
  ],
])('suggests "%s" in %s', (description, marked) => {
  expect(suggested(wrap(beforeEdit(marked)), 'a.pas')).toEqual({ [description]: wrap(afterEdit(marked)) });
  expect(lint(wrap(afterEdit(marked)), 'a.pas')).toEqual([]);
});

test('offers no `finally` that would free an object twice', () => {
  const code = wrap("R := TRegistry.Create; if R.KeyExists('A') then R.Free;");
  expect([lint(code, 'a.pas').length, suggested(code, 'a.pas')]).toEqual([1, {}]);
});

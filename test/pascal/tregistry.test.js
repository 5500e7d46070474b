import { describe, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { check, unit } from './support.js';

/** A routine with `Reg` created and freed around `body`. */
const using = (body, access = '') => String.raw`
procedure Run(Names: TStrings; const Path: string);
var Reg: TRegistry; I: Integer; Name: string; Info: TRegKeyInfo;
begin
  Reg := TRegistry.Create${access};
  try
${body}
  finally
    Reg.Free;
  end;
end;`;

describe('freeing', () => {
  it.each(
    Object.entries({
      never: `procedure A; var R: TRegistry; begin
        R := TRegistry.Create; // expect: no-leaked-key
        if R.OpenKey('a', False) then R.CloseKey; end;`,
      'not on an Exit': `procedure A; var R: TRegistry; begin
        R := TRegistry.Create(); // expect: no-leaked-key
        if not R.OpenKeyReadOnly('a') then Exit;
        R.Free; end;`,
      'not on a raise': `procedure A; begin
        var R := System.Win.Registry.TRegistry.Create; // expect: no-leaked-key
        if not R.KeyExists('a') then raise Exception.Create('missing');
        R.Free; end;`,
      'not in each turn': `procedure A(N: Integer); var R: TRegistry; I: Integer; begin
        R := nil;
        for I := 1 to N do
          R := TRegistry.Create; // expect: no-leaked-key
        R.Free; end;`,
      'after a helper made it': `function Make: TRegistry; begin Result := TRegistry.Create; end;
        procedure A; var R: TRegistry; begin
        R := Make; // expect: no-leaked-key
        R.RootKey := HKEY_USERS; end;`,
      'for a descendant': `type TMine = class(TRegistry) end;
        procedure A; var R: TMine; begin
        R := TMine.Create; // expect: no-leaked-key
        end;`,
      'for an INI file': `procedure A; var R: TRegIniFile; begin
        R := TRegIniFile.Create('Software'); // expect: no-leaked-key
        R.WriteString('a', 'b', 'c'); end;`,
      'in an anonymous method': `procedure A; begin
        TThread.Queue(nil, procedure var R: TRegistry; begin
          R := TRegistry.Create; // expect: no-leaked-key
        end); end;`,
      twice: `procedure A; var R: TRegistry; begin
        R := TRegistry.Create; R.Free;
        R.Free; // expect: no-closed-key
        end;`,
      'before a use': `procedure A; var R: TRegistry; begin
        R := TRegistry.Create; R.Free;
        if R.OpenKey('a', False) then Beep; // expect: no-closed-key
        end;`,
      'with FreeAndNil, Destroy or a helper': `procedure Drop(R: TRegistry); begin R.Free; end;
        procedure A; var R, S, T: TRegistry; begin
        R := TRegistry.Create; S := TRegistry.Create; T := TRegistry.Create;
        FreeAndNil(R); R.Free; S.Destroy; Drop(T); end;`,
      'when assigned': `procedure A(Wanted: Boolean); var R: TRegistry; begin
        R := nil;
        try if Wanted then R := TRegistry.Create; finally if Assigned(R) then R.Free; end; end;`,
      'by whoever holds it': `type TStore = class FReg: TRegistry; constructor Create; end;
        var Shared: TRegistry;
        constructor TStore.Create; begin inherited; FReg := TRegistry.Create; end;
        procedure A(out R: TRegistry; L: TList); begin
        Shared := TRegistry.Create; R := TRegistry.Create; L.Add(TRegistry.Create); Adopt(TRegistry.Create); end;`,
      'not by the Free of another object': `procedure A; begin
        with TRegistry.Create do // expect: no-leaked-key
          with TStringList.Create do Free; end;`,
      'under a property tested twice': `type TJob = class property Wanted: Boolean read GetWanted; procedure Run; end;
        procedure TJob.Run; var R: TRegistry; begin
        if Wanted then R := TRegistry.Create;
        if Wanted then R.Free; end;`,
    }),
  )('%s', (_, code) => check(code));

  it('says how in Pascal', () => {
    const [{ message }] = lint(unit('procedure A; begin with TRegistry.Create do Beep; end;'), 'a.pas');
    expect(message).toContain('Call `Free` in a `finally`.');
  });
});

describe('the open key', () => {
  it.each(
    Object.entries({
      'a dropped result': `Reg.OpenKey('a', True); // expect: no-unchecked-status
        Reg.WriteString('b', 'c');`,
      'a result that is only logged': `if not Reg.OpenKeyReadOnly('a') then Writeln('missing'); // expect: no-unchecked-status
        Name := Reg.ReadString('b');`,
      'a raw call on CurrentKey': `if Reg.OpenKey('a', False) then
        RegDeleteValue(Reg.CurrentKey, 'b'); // expect: no-ignored-status`,
      'a fallback': `if Reg.OpenKeyReadOnly('a') or Reg.OpenKeyReadOnly('b') then Name := Reg.ReadString('c');`,
      'ValueExists in place of the test': `Reg.OpenKey('a', False); if Reg.ValueExists('b') then I := Reg.ReadInteger('b');`,
      'KeyExists in place of the test': `if Reg.KeyExists(Path) then begin Reg.OpenKey(Path, False); Reg.GetKeyNames(Names); end;`,
      'a handler in place of the test': `try Reg.OpenKey('a', False); I := Reg.ReadInteger('b'); except I := 0; end;`,
      'a read after CloseKey': `if not Reg.OpenKey('a', False) then Exit;
        Reg.CloseKey; Reg.CloseKey;
        Name := Reg.ReadString('b'); // expect: no-closed-key`,
      'unseen code that may open it': `Reg.OpenKey('a', False); Prepare(Reg); Name := Reg.ReadString('b');`,
      'a dropped GetKeyInfo': `if not Reg.OpenKey('a', False) then Exit;
        Reg.GetKeyInfo(Info); // expect: no-unchecked-status
        Writeln(Info.NumValues);`,
      'a tested GetKeyInfo': `if Reg.OpenKey('a', False) and Reg.GetKeyInfo(Info) then with Info do Writeln(NumValues);`,
      'a dropped DeleteKey': `Reg.DeleteKey('a'); // expect: no-ignored-status`,
    }),
  )('%s', (_, body) => check(using(body)));

  it('follows an object that is a parameter or a field', () =>
    check(`type TStore = class FReg: TRegistry; procedure Save; end;
      procedure TStore.Save; begin
        FReg.OpenKey('a', True); // expect: no-unchecked-status
        FReg.WriteBool('b', True); end;
      procedure Load(R: TRegistry); begin Writeln(R.ReadString('a')); R.CloseKey; end;`));
});

describe('rights', () => {
  it.each(
    Object.entries({
      'OpenKeyReadOnly, then a write': [
        `if Reg.OpenKeyReadOnly('a') then Reg.WriteInteger('b', 1); // expect: require-access-rights`,
      ],
      'KEY_WRITE, then a read': [
        `if Reg.OpenKey('a', False) then Name := Reg.ReadString('b'); // expect: require-access-rights`,
        '(KEY_WRITE or KEY_WOW64_64KEY)',
      ],
      'KEY_QUERY_VALUE, then a listing': [
        `if Reg.OpenKey('a', False) then Reg.GetKeyNames(Names); // expect: require-access-rights`,
        '(KEY_QUERY_VALUE)',
      ],
      'Access set too late': [
        `if not Reg.OpenKey('a', False) then Exit;
        Reg.Access := KEY_WRITE;
        Reg.WriteBool('b', True); // expect: require-access-rights`,
        '(KEY_READ)',
      ],
      'Access widened in time': [
        `Reg.Access := Reg.Access or KEY_SET_VALUE; if Reg.OpenKey('a', False) then Reg.WriteBool('b', True);`,
        '(KEY_READ)',
      ],
      'a view alone': [`if Reg.OpenKey('a', False) then Beep; // expect: no-invalid-argument`, '(KEY_WOW64_64KEY)'],
      'a view alone, read-only': [`if Reg.OpenKeyReadOnly('a') then Name := Reg.ReadString('b');`, '(KEY_WOW64_64KEY)'],
    }),
  )('%s', (_, [body, access]) => check(using(body, access)));
});

describe('OpenKey in a loop', () => {
  const loop = (body) => using(String.raw`if not Reg.OpenKeyReadOnly('\a') then Exit; Reg.GetKeyNames(Names);` + body);
  it.each(
    Object.entries({
      'with a relative path': String.raw`Reg.CloseKey; for I := 0 to Names.Count - 1 do
        if Reg.OpenKeyReadOnly('a\' + Names[I]) then Beep; // expect: no-invalid-argument`,
      'with a listed name': `for I := 0 to Names.Count - 1 do
        if Reg.OpenKey(Names.Strings[I], False) then Beep; // expect: no-invalid-argument`,
      'with a listed name from for..in': `for Name in Names do
        if Reg.OpenKey(Name, False) then Beep; // expect: no-invalid-argument`,
      'with an absolute path': String.raw`for Name in Names do if Reg.OpenKey('\a\' + Name, False) then Beep;`,
      'with a path that may be absolute': `for Name in Names do if Reg.OpenKey(Path + Name, False) then Beep;`,
      'with CloseKey': String.raw`Reg.CloseKey;
        for Name in Names do if Reg.OpenKey('a\' + Name, False) then try Beep; finally Reg.CloseKey; end;`,
      'that stops at the first': `for Name in Names do if Reg.OpenKey(Name, False) then Break;`,
      'that goes down on purpose': `while Reg.OpenKey(Names[0], False) do Reg.GetKeyNames(Names);`,
    }),
  )('%s', (_, body) => check(loop(body)));
});

import { describe, expect, it } from 'vitest';
import { fix, lint } from '../support/lint.js';
import { check, unit } from './support.js';

const SIZEOF_AS_COUNT = `procedure A(Key: HKEY); var Name: array[0..255] of Char; begin
  if RegEnumKey(Key, 0, Name, SizeOf(Name)) = 0 then Beep; end;`;

describe('routines', () => {
  it.each(
    Object.entries({
      'var parameters and the name as the result': `function Open(var Key: HKEY; Path: PChar = 'a'): Boolean;
        begin Open := RegOpenKeyEx(HKEY_USERS, Path, 0, KEY_READ, Key) = 0; end;
        procedure A; var K: HKEY; begin
        if Open(K) then Beep; // expect: no-leaked-key
        end;
        procedure B; var K: HKEY; begin if Open(K, 'b') then RegCloseKey(K); end;`,
      'nested ones': `procedure A; var K: HKEY;
        procedure Finish; begin RegCloseKey(K); end;
        begin if RegOpenKey(HKEY_USERS, 'a', K) <> 0 then Exit; Finish;
        RegCloseKey(K); // expect: no-closed-key
        end;`,
      'a key that an unseen routine opens again': `procedure A; var K: HKEY; I: Integer; begin
        for I := 0 to 9 do if OpenView(I, K) = 0 then RegCloseKey(K); end;`,
      'running out of memory': `procedure A(N: Integer); var K: HKEY; begin
        if RegOpenKey(HKEY_USERS, 'a', K) <> 0 then Exit; if N > 9 then OutOfMemoryError; RegCloseKey(K); end;`,
      'a method that leaves a key open': `type TStore = class Reg: TRegistry; function Open: Boolean; procedure Put; end;
        function TStore.Open: Boolean; begin Result := Reg.OpenKeyReadOnly('\\a'); end;
        procedure TStore.Put; begin if Open then Reg.WriteBool('b', True); end; // expect: require-access-rights`,
      'relative paths from Format and from a table': `const Base = 'a'; Paths: array[1..2] of string = ('b', 'c');
        procedure A(Reg: TRegistry); var I: Integer; begin for I := 1 to 9 do
        if Reg.OpenKey(Format('%s\\%d', [Base, I]), True) then Beep; end; // expect: no-invalid-argument
        procedure C(Reg: TRegistry; Names: TStrings); var Name: string; begin for Name in Names do
        if Reg.OpenKey(IncludeTrailingPathDelimiter(Base) + Name, True) then Beep; end; // expect: no-invalid-argument
        procedure B(Reg: TRegistry); var I: Integer; begin for I := Low(Paths) to High(Paths) do
        if Reg.OpenKey(Paths[I], True) then Beep; end; // expect: no-invalid-argument`,
      'another root, which closes the key': `procedure A; begin with TRegistry.Create do try
        if not OpenKey('a', False) then Exit; RootKey := HKEY_USERS;
        WriteLn(ReadString('b')); finally Free; end; end; // expect: no-closed-key`,
      'a condition that is tested twice': `procedure A(const Name: string); var K: HKEY; begin
        if SameText(Name, 'a') and (RegOpenKey(HKEY_USERS, 'a', K) <> 0) then Exit;
        if SameText(Name, 'a') then RegCloseKey(K); end;`,
      'CurrentPath as the test of an open': `procedure A(Reg: TRegistry); begin
        Reg.OpenKey('\\a', False); if Reg.CurrentPath <> '' then WriteLn(Reg.ReadString('b')); end;`,
      'bytes in a RawByteString': `type RawByteString = type AnsiString;
        function A(K: HKEY): RawByteString; var Size: DWORD; begin
        if RegQueryValueExW(K, 'a', nil, nil, nil, @Size) <> 0 then Exit; SetLength(Result, Size);
        if RegQueryValueExW(K, 'a', nil, nil, Pointer(Result), @Size) = 0 then SetLength(Result, Size) else Result := ''; end;`,
      'public as a section and as a directive': `type TStore = class public Reg: TRegistry; procedure Put; end;
        procedure TStore.Put; public name 'put'; begin
        Reg.DeleteKey('a'); end; // expect: no-ignored-status`,
      'a field that an unseen method may change': `procedure A(Form: TOther; K: HKEY); begin
        Form.Answer := mrNone; Form.Ask(nil); if Form.Answer = mrNone then Exit;
        RegFlushKey(K); end; // expect: no-ignored-status`,
      overloads: `procedure Drop(const Name: string); overload; begin end;
        procedure Drop(Key: HKEY); overload; begin RegCloseKey(Key); end;
        procedure A; var K: HKEY; begin if RegOpenKey(HKEY_USERS, 'a', K) = 0 then Drop(K); end;`,
      'a finally that changes the result': `function A(Bad: Boolean): HKEY; begin
        if RegOpenKey(HKEY_USERS, 'a', Result) <> 0 then Exit(0);
        try if Bad then Exit; finally if Bad then begin RegCloseKey(Result); Result := 0; end; end; end;`,
      'records and arrays of them': `type TSlot = record Key: HKEY; Size: DWORD; end;
        procedure A(const Slots: array of TSlot); var I: Integer; begin
        for I := 0 to High(Slots) do RegCloseKey(Slots[I].Key); end;
        function B: TSlot; var S: TSlot; begin with S do if RegOpenKey(HKEY_USERS, 'a', Key) <> 0 then Abort; Result := S; end;
        procedure C; var S: TSlot; begin
        if RegOpenKey(HKEY_USERS, 'a', S.Key) <> 0 then Abort; // expect: no-leaked-key
        end;`,
      'goto, repeat and Break within case': `procedure A(N: Integer); label Done; var K: HKEY; begin
        if RegOpenKey(HKEY_USERS, 'a', K) <> 0 then Exit;
        repeat case N of 1: Break; 2: goto Done; end; Dec(N); until N < 0;
        Done: RegCloseKey(K); end;`,
      'syntax that only has to be passed over': `type TBox<T: class> = class(TList<T>) strict private [Weak] FItem: T;
          public class var Count: Integer; property Items[I: Integer]: T read Get; default; end;
          TEither = packed record case Tag: Byte of 0: (A: Word); 1: (B, C: Byte) end;
          TCall = function(X: Integer): Integer; stdcall;
        const Table: array[0..1] of TPoint = ((X: 0; Y: 0), (X: 1; Y: 1));
        function Fast: Integer; assembler; asm mov eax, 1 end;
        procedure A; begin (* it's *) { end }
        var &Begin := TDictionary<string, TArray<Byte>>.Create; Write(1.5:4:2, 'It''s'#13^J, $FF shl 2);
        if Has<TBox> or Has<TEither> then Write('built ' + {$I %DATE%});
        TRegistry.Create; // expect: no-leaked-key
        end;`,
    }),
  )('%s', (_, code) => check(code));

  it('names variables as they are declared', () => {
    const code = `procedure A(K: HKEY); var DataSize, N: DWORD; begin
      if RegQueryValueEx(K, 'a', nil, nil, @N, @datasize) = 0 then Beep; end;`;
    expect(lint(unit(code), 'a.pas')[0].message).toContain('`DataSize`');
  });

  it('speaks of an object that is not freed', () => {
    const [{ message }] = lint(unit('procedure A; begin TRegistry.Create; end;'), 'a.pas');
    expect(message).toMatch(/^The object created here is not freed .* Call `Free` in a `finally`\.$/);
  });

  it('takes the wrappers of the settings in any letter case', () =>
    check(
      `procedure A; var K: HKEY; begin
      K := openkeyfor('a'); // expect: no-leaked-key
      end;`,
      { settings: { opens: ['OpenKeyFor'] } },
    ));
});

describe('declarations', () => {
  it('checks external routines and follows their calls', () =>
    check(`function Shut(Key: Cardinal): Longint; stdcall; external advapi32 name 'RegCloseKey'; // expect: valid-binding
      function Zap(Key: HKEY; Path: PWideChar): Longint; stdcall; external 'advapi32.dll' name 'RegDeleteTreeW';
      procedure A; begin
      Zap(HKEY_USERS, 'a'); // expect: no-ignored-status
      end;`));

  it('checks constants', () =>
    check(`const KEY_WOW64_64KEY = $0200; // expect: valid-binding
      procedure A(K: HKEY); begin RegCloseKey(K); end;`));
});

describe('the size of Char', () => {
  const rulesOf = (code, ...rest) => lint(unit(code), ...rest).map(({ ruleId }) => ruleId);
  it('is two bytes by default', () =>
    expect(rulesOf(SIZEOF_AS_COUNT, 'a.pas')).toEqual(['win-registry/no-wrong-size']));
  it('is one in Free Pascal', () => {
    expect(rulesOf(`{$mode objfpc}${SIZEOF_AS_COUNT}`, 'a.pas')).toEqual([]);
    expect(rulesOf(SIZEOF_AS_COUNT, 'a.pp')).toEqual([]);
  });
  it('follows the settings', () => check(SIZEOF_AS_COUNT, { settings: { tchar: 'narrow' } }));
});

describe('conditional code', () => {
  it('is checked in each arm, except for other systems', () =>
    check(`procedure A; var K: HKEY; begin
      {$IFDEF PORTABLE}
      if RegOpenKey(HKEY_USERS, 'a', K) = 0 then begin // expect: no-leaked-key
      {$ELSEIF Defined(LINUX)}
      if RegOpenKey(HKEY_USERS, 'b', K) = 0 then begin
      {$ELSE}
      if RegOpenKey(HKEY_USERS, 'c', K) = 0 then begin RegCloseKey(K);
      RegCloseKey(K); // expect: no-closed-key
      {$IFEND}
      end; end;`));

  it('keeps two tests of one symbol in step', () =>
    check(`procedure A; var R: TRegistry; begin
      {$IFDEF USE} R := TRegistry.Create; {$ENDIF} Beep; {$IFNDEF USE} Exit; {$ELSE} R.Free; {$ENDIF} end;`));

  it('says when there are too many combinations', () => {
    const arms = Array.from({ length: 12 }, (_, n) => `{$ELSEIF V = ${n}} RegCloseKey(K);`).join('\n');
    const [{ message }] = lint(unit(`procedure A(K: HKEY); begin {$IF V < 0} ${arms} {$IFEND} end;`), 'a.pas');
    expect(message).toContain('combinations of conditional symbols');
  });
});

describe('bad input', () => {
  it('reports a syntax error only in a registry routine, and goes on', () =>
    check(`procedure Other; begin if then ) end;
      procedure Broken(K: HKEY); // expect: no-unanalyzed-code
      begin RegCloseKey(K; end;
      procedure A; begin TRegistry.Create; end; // expect: no-leaked-key`));

  it.each([
    ['parentheses', `X := ${'('.repeat(10_000)}1${')'.repeat(10_000)}`],
    ['blocks', `${'begin '.repeat(10_000)}${'end '.repeat(10_000)}`],
    ['operators', `X := 1${' + 1'.repeat(10_000)}`],
    ['members', `X${'.Y'.repeat(10_000)}`],
  ])('gives up on 10,000 %s', (_, code) => {
    const messages = lint(unit(`procedure A(K: HKEY); begin RegCloseKey(K); ${code} end;`), 'a.pas');
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(['win-registry/no-unanalyzed-code']);
  });

  it('obeys directives in each kind of comment', () => {
    const leak = 'TRegistry.Create;';
    const code = `procedure A; begin ${leak} // eslint-disable-line
      ${leak} { eslint-disable-line }
      ${leak} (* eslint-disable-line *)
      ${leak} Write('// eslint-disable-line'); end;`;
    expect(lint(unit(code), 'a.pas').map(({ line }) => line)).toEqual([8]);
  });
});

describe('the fix for a stale size', () => {
  const program = (body) =>
    unit(`procedure A(K: HKEY);\nvar B: array[0..99] of Char; N, I: DWORD; S: string;\nbegin\n${body}\nend;`);
  const read = (name, buffer = '@B') => `RegQueryValueEx(K, '${name}', nil, nil, ${buffer}, @N)`;
  const first = `  N := SizeOf(B);\n  if ${read('a')} <> 0 then Exit;\n`;
  const loop = (end) =>
    `  N := Length(B); I := 0;\n  while RegEnumKeyEx(K, I, B, N, nil, nil, nil, nil) = 0 do\n  begin\n    Inc(I)${end}\n  end;`;

  it.each([
    ['before the call', `${first}  ${read('b')};`, `${first}  N := SizeOf(B);\n  ${read('b')};`],
    [
      'in a block of its own',
      `${first}  if I > 0 then ${read('b')} else Beep;`,
      `${first}  if I > 0 then begin N := SizeOf(B); ${read('b')} end else Beep;`,
    ],
    ['at the end of a loop', loop('; // next'), loop('; // next\n    N := Length(B);')],
    ['behind a statement with no semicolon', loop(''), loop(';\n    N := Length(B)')],
  ])('goes %s', (_, before, after) => {
    expect(fix(program(before), 'a.pas')).toBe(program(after));
    expect(lint(program(after), 'a.pas')).toEqual([]);
  });

  it('is left out where two calls share a statement', () => {
    const code = program(`N := SizeOf(B); if (${read('a')} = 0) and (${read('b')} = 0) then Beep;`);
    expect(lint(code, 'a.pas')).toHaveLength(1);
    expect(fix(code, 'a.pas')).toBe(code);
  });
});

import { describe, it } from 'vitest';
import { check } from './support.js';

const routine = (body) => `
function Run(Key: HKEY; const Given: string; Names: TStrings): string;
var
  Sub: HKEY; Size, Kind, Number, Other, Index: DWORD; Status: Longint; Text: string; Narrow: AnsiString;
  Buffer: array[0..255] of Char; Bytes: TBytes; Block: PChar; Big: Int64;
begin
${body}
end;`;
const each = (programs) => it.each(Object.entries(programs))('%s', (_, body) => check(routine(body)));
const PROBE = `if RegQueryValueEx(Key, 'a', nil, nil, nil, @Size) <> ERROR_SUCCESS then Exit;`;

describe('sizes', () => {
  each({
    'left by another value': `Size := SizeOf(Buffer);
      if RegQueryValueEx(Key, 'a', nil, nil, @Buffer, @Size) <> 0 then Exit;
      if regqueryvalueex(Key, 'b', nil, nil, PByte(@Buffer[0]), @SIZE) <> 0 then Exit; // expect: no-stale-size`,
    'left by the last turn': `Size := Length(Buffer); Index := 0;
      while RegEnumKeyEx(Key, Index, Buffer, Size, nil, nil, nil, nil) = 0 do // expect: no-stale-size
        Inc(Index);`,
    'of one DWORD after another': `Size := SizeOf(DWORD);
      if RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size) <> 0 then Exit;
      if RegQueryValueEx(Key, 'b', nil, nil, @Other, @Size) <> 0 then Exit;`,
    'never set': `if RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size) <> 0 then Exit; // expect: no-wrong-size`,
    'set by unseen code': `Measure(Size); if RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size) <> 0 then Exit;`,
    'SizeOf for characters': `Size := SizeOf(Buffer);
      if RegEnumKeyEx(Key, 0, Buffer, Size, nil, nil, nil, nil) <> 0 then Exit; // expect: no-wrong-size`,
    'SizeOf by value': `if RegEnumKey(Key, 0, @Buffer[0], SizeOf(Buffer)) <> 0 then Exit; // expect: no-wrong-size`,
    'High plus one': `if RegEnumKey(Key, 0, Buffer, High(Buffer) + 1) = 0 then Result := Buffer;`,
    'Length for bytes': `Size := Length(Buffer);
      if RegQueryValueEx(Key, 'a', nil, nil, @Buffer, @Size) <> 0 then Exit; // expect: no-wrong-size`,
    "a string's Length for bytes": `SetLength(Text, 260); Size := Length(Text);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Text), @Size) <> 0 then Exit; // expect: no-wrong-size`,
    'Length for bytes behind a cast': `Size := Length(Buffer);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(@Buffer[0]), @Size) <> 0 then Exit; // expect: no-wrong-size`,
    'characters written without the terminator': `if RegSetValueEx(Key, 'a', 0, REG_SZ, PChar(Given), Length(Given)) <> 0 then Exit; // expect: no-wrong-size`,
    'beyond a string': `SetLength(Text, 100); Size := 256;
      if RegEnumKeyEx(Key, 0, PChar(Text), Size, nil, nil, nil, nil) <> 0 then Exit; // expect: no-wrong-size`,
    'beyond a block': `GetMem(Block, 64); Size := 128;
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Block), @Size) <> 0 then Exit; // expect: no-wrong-size`,
    'in place of its address': `Size := 4;
      if RegQueryValueEx(Key, 'a', nil, nil, @Number, PDWORD(Size)) <> 0 then Exit; // expect: no-wrong-size`,
    'returned bytes as a length': `${PROBE} SetLength(Text, Size);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(@Text[1]), @Size) <> 0 then Exit; // expect: no-wrong-size
      SetLength(Text, Size); Result := Text;`,
    'characters written as bytes': `if RegSetValueEx(Key, 'a', 0, REG_SZ, PChar(Given), Length(Given) + 1) <> 0 then Exit; // expect: no-wrong-size`,
    'bytes written': `if RegSetValueEx(Key, 'a', 0, REG_SZ, PByte(PChar(Given)), (Length(Given) + 1) * SizeOf(Char)) <> 0 then Exit;`,
    'of a dynamic array': `${PROBE} SetLength(Bytes, Size);
      if RegQueryValueEx(Key, 'a', nil, nil, @Bytes[0], @Size) = 0 then Result := TEncoding.Unicode.GetString(Bytes, 0, Size);`,
  });
});

describe('terminators and types', () => {
  each({
    'an array taken as a string': `Size := SizeOf(Buffer);
      if RegQueryValueEx(Key, 'a', nil, nil, @Buffer, @Size) = 0 then Result := Buffer; // expect: require-terminator`,
    'a zeroed array with room to spare': `FillChar(Buffer, SizeOf(Buffer), #0); Size := SizeOf(Buffer) - SizeOf(Char);
      if RegQueryValueEx(Key, 'a', nil, nil, @Buffer, @Size) = 0 then Result := StrPas(Buffer);`,
    'a terminator added': `Size := SizeOf(Buffer) - 2;
      if RegQueryValueEx(Key, 'a', nil, nil, @Buffer, @Size) <> 0 then Exit;
      Buffer[Size div 2] := #0; Result := Buffer;`,
    'a string, which brings its own': `${PROBE} SetLength(Text, Size div SizeOf(Char));
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Text), @Size) = 0 then Result := PChar(Text);`,
    'a string cut at its terminator': `${PROBE} SetLength(Result, Size div 2);
      if RegQueryValueEx(Key, 'a', nil, nil, Pointer(Result), @Size) = 0 then SetLength(Result, StrLen(PChar(Result)))
      else Result := '';`,
    'a blind cut': `${PROBE} SetLength(Text, Size div 2);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Text), @Size) <> 0 then Exit; // expect: require-terminator
      SetLength(Text, Size div 2 - 1); Result := Text;`,
    'a blind cut by Length': `${PROBE} SetLength(Text, Size div 2);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Text), @Size) <> 0 then Exit; // expect: require-terminator
      SetLength(Text, Size div 2); Result := Copy(Text, 1, Length(Text) - 1);`,
    'a cut after a look': `${PROBE} SetLength(Text, Size div 2);
      if RegQueryValueEx(Key, 'a', nil, nil, PByte(Text), @Size) <> 0 then Exit;
      SetLength(Text, Size div 2);
      if Text.EndsWith(#0) then Delete(Text, Length(Text), 1);`,
    'a DWORD of 8 bytes': `Big := 1; if RegSetValueEx(Key, 'a', 0, REG_DWORD, @Big, SizeOf(Big)) <> 0 then Exit; // expect: no-value-mismatch`,
    'single bytes to a W function': `Narrow := 'text';
      if RegSetValueExW(Key, 'a', 0, REG_SZ, PAnsiChar(Narrow), 5) <> 0 then Exit; // expect: no-value-mismatch`,
    'UTF-16 read as UTF-8': `${PROBE} SetLength(Bytes, Size);
      if RegQueryValueExW(Key, 'a', nil, nil, PByte(Bytes), @Size) = 0 then // expect: no-value-mismatch
        Result := TEncoding.UTF8.GetString(Bytes);`,
  });
});

describe('statuses', () => {
  each({
    unchecked: `Size := 4; RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size); // expect: no-unchecked-status
      Result := IntToStr(Number);`,
    'with a default': `Size := 4; Number := 7; RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size); Result := IntToStr(Number);`,
    'tested by case and in': `Size := 4; Status := RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size);
      case Status of ERROR_SUCCESS: Writeln(Number); 2..5: Exit; else Abort; end;
      if Status in [ERROR_SUCCESS] then Writeln(Number);`,
    'as an HRESULT': `if Succeeded(RegDeleteKey(Key, 'a')) then Beep; // expect: no-status-misuse`,
    'made an HRESULT': `Size := 4; OleCheck(HResultFromWin32(RegQueryValueEx(Key, 'a', nil, nil, @Number, @Size))); Writeln(Number);`,
    'with the last error in its place': `if RegDeleteKey(Key, 'a') <> 0 then // expect: no-status-misuse
      raise Exception.Create(SysErrorMessage(GetLastError));`,
    'given to Win32Check': `Win32Check(RegDeleteKey(Key, 'a') = ERROR_SUCCESS); // expect: no-status-misuse`,
    'passed through the last error': `SetLastError(RegQueryValueEx(Key, 'a', nil, @Kind, nil, @Size));
      if GetLastError <> ERROR_SUCCESS then RaiseLastOSError; Writeln(Kind);`,
    'logged, then tested': `Status := RegOpenKey(Key, 'a', Sub); Report(Status); if Status = 0 then RegCloseKey(Sub);`,
  });
});

describe('keys and enumeration', () => {
  each({
    'left open by Exit': `if RegOpenKeyEx(Key, 'a', 0, KEY_READ, Sub) <> 0 then Exit; // expect: no-leaked-key
      if Given = '' then Exit('none');
      RegCloseKey(Sub);`,
    'closed without being opened': `try if Windows.RegOpenKeyEx(Key, 'a', 0, KEY_READ, @Sub) <> 0 then Exit;
      finally RegCloseKey(Sub); end; // expect: no-closed-key`,
    'opened again by unseen code': `if RegOpenKey(Key, 'a', Sub) = 0 then RegCloseKey(Sub);
      if OpenElsewhere('b', Sub) then RegCloseKey(Sub);`,
    'a leading backslash': String.raw`if RegOpenKey(HKEY_CURRENT_USER, PChar('\a\' + Given), Sub) = 0 then RegCloseKey(Sub); // expect: no-invalid-argument`,
    'an index that never moves': `Index := 0;
      while RegEnumKey(Key, Index, Buffer, Length(Buffer)) = 0 do Names.Add(Buffer); // expect: no-broken-enumeration`,
    'a count as the index': `while RegEnumKey(Key, Names.Count, Buffer, Length(Buffer)) = 0 do Names.Add(Buffer);`,
    'deleting while counting up': `for Index := 0 to 99 do begin
      if RegEnumKey(Key, Index, Buffer, Length(Buffer)) <> 0 then Break; // expect: no-broken-enumeration
      if RegDeleteKey(Key, Buffer) <> 0 then Break; end;`,
    "another unit's routine of the same name": `RegCreateKey(HKEY_CURRENT_USER, 'a', Given); RegDeleteKey(Given);`,
  });
});

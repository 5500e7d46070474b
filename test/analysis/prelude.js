/** What every program in programs/ begins with, on one line so that line numbers stay as they are. */
export const PRELUDE = `
const koffi = require('koffi');
const lib = koffi.load('advapi32.dll');
const kernel = koffi.load('kernel32.dll');
const open = lib.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)');
const query = lib.func('long RegQueryValueExW(void *, str16, void *, _Out_ uint32 *, void *, _Inout_ uint32 *)');
const get = lib.func('long RegGetValueW(void *, str16, str16, uint32, _Out_ uint32 *, void *, _Inout_ uint32 *)');
const set = lib.func('long RegSetValueExW(void *, str16, uint32, uint32, void *, uint32)');
const enumKey = lib.func('long RegEnumKeyExW(void *, uint32, void *, _Inout_ uint32 *, void *, void *, void *, void *)');
const enumValue = lib.func('long RegEnumValueW(void *, uint32, void *, _Inout_ uint32 *, void *, _Out_ uint32 *, void *, _Inout_ uint32 *)');
const deleteKey = lib.func('long RegDeleteKeyW(void *, str16)');
const deleteValue = lib.func('long RegDeleteValueW(void *, str16)');
const notify = lib.func('long RegNotifyChangeKeyValue(void *, int, uint32, void *, int)');
const close = lib.func('long RegCloseKey(void *)');
const wait = kernel.func('uint32 WaitForSingleObject(void *, uint32)');
const CloseHandle = kernel.func('int CloseHandle(void *)');
const GetLastError = kernel.func('uint32 GetLastError()');
const SetLastError = kernel.func('void SetLastError(uint32)');
const HKCU = 0x80000001, KEY_READ = 0x20019, KEY_WRITE = 0x20006, MORE = 234, END = 259;
const text = (data, bytes) => data.toString('utf16le', 0, bytes).replace(/\\0+$/, '');
`.replaceAll('\n', ' ');

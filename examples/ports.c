#include <stdio.h>
#include <windows.h>

/* Prints the serial ports. It stops at the first name that is longer than the one before, and leaks the key. */
BOOL print_ports(void) {
  HKEY key;
  WCHAR name[256];
  DWORD length = ARRAYSIZE(name);
  if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"HARDWARE\\DEVICEMAP\\SERIALCOMM", 0, KEY_READ, &key) != ERROR_SUCCESS)
    return FALSE;
  for (DWORD i = 0;; i++) {
    LSTATUS status = RegEnumValueW(key, i, name, &length, NULL, NULL, NULL, NULL);
    if (status == ERROR_NO_MORE_ITEMS) break;
    if (status != ERROR_SUCCESS) return FALSE;
    _putws(name);
  }
  RegCloseKey(key);
  return TRUE;
}

import ctypes
from ctypes import wintypes

advapi = ctypes.WinDLL('advapi32')


def ended_once(key, items):
    data = ('\0'.join(items) + '\0').encode('utf-16-le')
    return advapi.RegSetValueExW(key, 'A', 0, 7, data, len(data))  # expect: require-terminator


def ended_twice(key, items):
    data = ('\0'.join(items) + '\0\0').encode('utf-16-le')
    return advapi.RegSetValueExW(key, 'A', 0, 7, data, len(data))


def one_byte(key, text):
    data = text.encode('utf-16-le') + b'\0'
    return advapi.RegSetValueExW(key, 'A', 0, 1, data, len(data))  # expect: no-wrong-size


def cell_for_key():
    key = wintypes.HKEY()
    if advapi.RegOpenKeyExW(wintypes.HKEY(0x80000001), 'Tides', 0, 0x20019, ctypes.byref(key)) == 0:
        advapi.RegCloseKey(ctypes.byref(key))  # expect: no-invalid-argument


def cell_by_value():
    key = wintypes.HKEY()
    if advapi.RegOpenKeyExW(wintypes.HKEY(0x80000001), 'Tides', 0, 0x20019, ctypes.byref(key)) == 0:
        advapi.RegCloseKey(key)


def terminator_kept(key):
    data = ctypes.create_string_buffer(100)
    size = wintypes.DWORD(100)
    if advapi.RegGetValueW(key, None, 'A', 2, None, data, ctypes.byref(size)):  # expect: no-value-mismatch
        return False
    return data.raw[:size.value].decode('utf-16-le') == 'dark'

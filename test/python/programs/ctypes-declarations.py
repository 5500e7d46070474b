import ctypes
from ctypes import POINTER, WINFUNCTYPE, byref, c_long, c_void_p
from ctypes.wintypes import DWORD, HKEY, LPCSTR, LPCWSTR, LPDWORD, PHKEY

from .errors import check_status

dll = ctypes.windll.LoadLibrary("advapi32.dll")

dll.RegFlushKey.argtypes = [DWORD]  # expect: valid-binding
dll.RegDeleteKeyW.argtypes = [HKEY, LPCSTR]  # expect: valid-binding
dll.RegDeleteTreeW.argtypes = [HKEY]  # expect: valid-binding
dll.RegCreateKeyW.argtypes = [HKEY, LPCWSTR, POINTER(DWORD)]  # expect: valid-binding
rename = WINFUNCTYPE(c_long, HKEY, LPCWSTR)(("RegRenameKey", dll))  # expect: valid-binding


def raise_on_failure(result, function, arguments):
    if result:
        raise ctypes.WinError(result)
    return arguments


def declare(name, *argtypes):
    function = getattr(dll, name)
    function.argtypes = argtypes
    function.errcheck = raise_on_failure
    return function


open_key = declare("RegOpenKeyExW", HKEY, LPCWSTR, DWORD, DWORD, PHKEY)
query = declare("RegQueryValueExW", HKEY, LPCWSTR, LPDWORD, LPDWORD, c_void_p, LPDWORD)
close_key = dll["RegCloseKey"]
dll.RegDeleteValueW.errcheck = check_status


def passed_by_reference_for_us():
    key, number, size = HKEY(), DWORD(), DWORD(4)
    open_key(0x80000001, "Console", 0, 0x2001F, key)
    try:
        query(key, "Count", None, None, byref(number), size)
        dll.RegDeleteValueW(key, "Count")
        return number.value
    finally:
        close_key(key)


def leaked_when_the_hook_raises():
    key, number, size = HKEY(), DWORD(), DWORD(4)
    open_key(0x80000001, "Console", 0, 0x20019, key)  # expect: no-leaked-key
    query(key, "Count", None, None, byref(number), size)
    close_key(key)
    return number.value


class Reader:
    def read(self, key):
        data, size = ctypes.create_unicode_buffer(64), DWORD(128)
        self._get(key, None, "First", 2, None, data, size)
        first = data.value
        self._get(key, None, "Second", 2, None, data, size)  # expect: no-stale-size
        return first, data.value

    def __init__(self):
        self._get = ctypes.WinDLL("advapi32").RegGetValueW
        self._get.argtypes = [HKEY, LPCWSTR, LPCWSTR, DWORD, LPDWORD, c_void_p, LPDWORD]
        self._get.errcheck = raise_on_failure

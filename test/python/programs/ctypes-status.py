import ctypes
import sys
from ctypes import byref, wintypes

api = ctypes.WinDLL("advapi32", use_last_error=True)
kernel32 = ctypes.WinDLL("kernel32")
HKCU = wintypes.HKEY(0x80000001)
KEY_READ = 0x20019
KEY_WRITE = 0x20019  # expect: valid-binding


class RegistryError(Exception):
    pass


def bare_read(key):
    number, size = wintypes.DWORD(), wintypes.DWORD(4)
    api.RegQueryValueExW(key, "Count", None, None, byref(number), byref(size))  # expect: no-unchecked-status
    return number.value


def bare_write(key):
    api.RegDeleteValueW(key, "Name")  # expect: no-ignored-status
    _ = api.RegFlushKey(key)


def hresults_are_negative(key):
    ctypes.oledll.advapi32.RegDeleteKeyW(key, "Name")  # expect: no-ignored-status


def status_as_a_boolean():
    key = wintypes.HKEY()
    if not api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)):  # expect: no-status-misuse
        raise ctypes.WinError(ctypes.get_last_error())
    try:
        return api.RegFlushKey(key)  # allow: no-ignored-status
    finally:
        api.RegCloseKey(key)


def last_error_for_the_status(key):
    if api.RegDeleteValueW(key, "Name") != 0:  # expect: no-status-misuse
        raise ctypes.WinError()


def one_of_several_codes(key):
    if (status := api.RegDeleteValueW(key, "Name")) not in (0, 2):
        raise RegistryError(status)


def matched(key):
    number, size = wintypes.DWORD(), wintypes.DWORD(4)
    match api.RegQueryValueExW(key, "Count", None, None, byref(number), byref(size)):
        case 0:
            return number.value
        case 2 | 3:
            return None
        case _:
            sys.exit(1)


def asserted():
    key = wintypes.HKEY()
    assert api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)) == 0
    api.RegCloseKey(key)


def key_tested_in_place_of_the_status():
    key = wintypes.HKEY()
    api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key))
    if not key:
        return False
    api.RegCloseKey(key)
    return True


def leaked_by_a_raise():
    key = wintypes.HKEY()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)):  # expect: no-leaked-key
        return
    if api.RegQueryValueExW(key, "Name", None, None, None, None):
        raise RegistryError("no name")
    api.RegCloseKey(key)


def raise_caught_by_its_base_class():
    key = wintypes.HKEY()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)):
        return
    try:
        if api.RegQueryValueExW(key, "Name", None, None, None, None):
            raise RegistryError("no name")
    except Exception:
        pass
    api.RegCloseKey(key)


def raise_missed_by_the_handler():
    key = wintypes.HKEY()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)):  # expect: no-leaked-key
        return
    try:
        if api.RegQueryValueExW(key, "Name", None, None, None, None):
            raise RegistryError("no name")
    except ValueError:
        pass
    api.RegCloseKey(key)


def closed_as_a_handle():
    key = wintypes.HKEY()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)) == 0:
        kernel32.CloseHandle(key)  # expect: no-closed-key


def closed_twice():
    key = wintypes.HKEY()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)) == 0:
        api.RegCloseKey(key)
        api.RegCloseKey(key.value)  # expect: no-closed-key


def narrow_cell():
    key = wintypes.DWORD()
    if api.RegOpenKeyExW(HKCU, "Console", 0, KEY_READ, byref(key)) == 0:  # expect: valid-binding
        api.RegCloseKey(key)


def argument_missing(key):
    return api.RegQueryValueExW(key, "Name", None, None, None)  # expect: no-invalid-argument


class Key:
    def __init__(self, path):
        self.handle = wintypes.HKEY()
        if api.RegOpenKeyExW(HKCU, path, 0, KEY_READ, byref(self.handle)):
            raise RegistryError(path)

    def __enter__(self):
        return self.handle

    def __exit__(self, *details):
        api.RegCloseKey(self.handle)


def closed_by_a_manager():
    with Key("Console") as key:
        return api.RegQueryValueExW(key, "Name", None, None, None, None) == 0


def returned_in_a_dictionary(key):
    number, size = wintypes.DWORD(), wintypes.DWORD(4)
    api.RegQueryValueExW(key, "Count", None, None, byref(number), byref(size))  # expect: no-unchecked-status
    return {"count": number.value}


def returned_with_its_status(key):
    number, size = wintypes.DWORD(), wintypes.DWORD(4)
    status = api.RegQueryValueExW(key, "Count", None, None, byref(number), byref(size))
    return {"status": status, "count": number.value}

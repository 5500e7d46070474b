import ctypes

import win32api

from .native import advapi32


def may_have_a_hook(key):
    number, size = ctypes.c_ulong(), ctypes.c_ulong(4)
    advapi32.RegQueryValueExW(key, "Count", None, None, ctypes.byref(number), size)
    return number.value


def still_has_sizes(key, names):
    data, size = ctypes.create_string_buffer(64), ctypes.c_ulong(64)
    for name in names:
        if advapi32.RegQueryValueExW(key, name, None, None, data, ctypes.byref(size)) == 0:  # expect: no-stale-size
            yield data.raw[: size.value]


def another_library(key):
    win32api.RegDeleteValue(key, "Name")
    win32api.RegFlushKey(key)


def reset_through_an_imported_type(key, types):
    name, length = ctypes.create_unicode_buffer(256), types.DWORD()
    for index in range(100):
        length.value = 256
        advapi32.RegEnumKeyExW(key, index, name, length, None, None, None, None)
        yield name[: length.value]


def length_of_something_unknown(key, data):
    advapi32.RegSetValueExW(key, "Name", 0, 1, data, len(data))


class Cleaner:
    def forget(self, key):
        self.api.RegFlushKey(key)  # expect: no-ignored-status

    def __init__(self):
        self.api = ctypes.windll.advapi32

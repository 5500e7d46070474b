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

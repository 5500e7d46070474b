"""Correct programs whose paths hang on a search, or on a condition that is tested twice."""
import ctypes
from ctypes import byref, wintypes

api = ctypes.windll.advapi32


def any_that_opens(root, paths):
    key = wintypes.HKEY()
    if any(api.RegOpenKeyW(root, path, byref(key)) == 0 for path in paths):
        api.RegCloseKey(key)


def first_that_opens(root):
    key = wintypes.HKEY()
    if next((path for path in ("A", "B") if not api.RegOpenKeyW(root, path, byref(key))), None):
        api.RegCloseKey(key)


def left_open_by_all(root, paths):
    key = wintypes.HKEY()
    return all(api.RegOpenKeyW(root, path, byref(key)) == 0 for path in paths)  # expect: no-leaked-key


def in_a_range(root):
    key = wintypes.HKEY()
    if not 0 < api.RegOpenKeyW(root, "A", byref(key)) <= 0xFFFF:
        api.RegCloseKey(key)


def tested_twice(root, options):
    key = wintypes.HKEY()
    if options.get("scope").lower() == "user" and api.RegOpenKeyW(root, "A", byref(key)):
        return
    if options.get("scope").lower() == "user":
        api.RegCloseKey(key)


def tested_after_a_change(root, name, other):
    key = wintypes.HKEY()
    if name.isupper() and api.RegOpenKeyW(root, "A", byref(key)):  # expect: no-leaked-key
        return
    name = other
    if name.isupper():
        api.RegCloseKey(key)


def reset_through_a_pointer(key, data, size):
    for name in ("A", "B"):
        size[0] = 64
        if api.RegQueryValueExW(key, name, None, None, data, size):
            return
    size.contents.value = 64
    return api.RegQueryValueExW(key, "C", None, None, data, size)


def cut_after_a_look(key):
    data, size = ctypes.create_unicode_buffer(64), wintypes.DWORD(128)
    if api.RegQueryValueExW(key, "A", None, None, data, byref(size)) == 0:
        text = data[: size.value // 2]
        return text[:-1] if text and text[-1] == "\0" else text

import argparse
import contextlib
import ctypes
import functools
import logging
import threading
import winreg
from ctypes import byref, wintypes
from enum import IntEnum

log = logging.getLogger(__name__)


class Status(IntEnum):
    OK = 0
    MORE_DATA = 234
    NO_MORE_ITEMS = 259


@functools.lru_cache(maxsize=None)
def library():
    dll = ctypes.WinDLL("advapi32")
    for name in ("RegOpenKeyExW", "RegQueryValueExW", "RegEnumValueW"):
        getattr(dll, name).restype = wintypes.LONG
    return dll


@contextlib.contextmanager
def opened(path):
    key = wintypes.HKEY()
    status = library().RegOpenKeyExW(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_READ, byref(key))
    if status != Status.OK:
        raise OSError(status, ctypes.FormatError(status))
    try:
        yield key
    finally:
        library().RegCloseKey(key)


def values(path):
    with opened(path) as key:
        name = ctypes.create_unicode_buffer(16384)
        data = bytearray(256)
        index = 0
        while True:
            length, size, kind = wintypes.DWORD(len(name)), wintypes.DWORD(len(data)), wintypes.DWORD()
            view = (ctypes.c_char * len(data)).from_buffer(data)
            status = library().RegEnumValueW(key, index, name, byref(length), None, byref(kind), view, byref(size))
            if status == Status.MORE_DATA:
                data = bytearray(size.value)
                continue
            if status == Status.NO_MORE_ITEMS:
                return
            if status:
                raise ctypes.WinError(status)
            yield name.value, kind.value, bytes(data[: size.value])
            index += 1


def closed_by_a_stack(path):
    with contextlib.ExitStack() as stack:
        key = wintypes.HKEY()
        if library().RegOpenKeyExW(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_READ, byref(key)):
            return None
        stack.callback(library().RegCloseKey, key)
        other = stack.enter_context(winreg.OpenKey(key.value, "Child"))
        return winreg.QueryValue(other, "")


def closed_by_a_closure(path):
    key = wintypes.HKEY()
    if library().RegOpenKeyExW(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_READ, byref(key)):
        return None
    return lambda: library().RegCloseKey(key)


def kept_in_a_dictionary(paths):
    keys = {}
    for path in paths:
        key = wintypes.HKEY()
        if library().RegOpenKeyExW(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_READ, byref(key)) == 0:
            keys[path] = key
    return keys


def ended_by_the_parser(parser: argparse.ArgumentParser, path):
    key = wintypes.HKEY()
    if library().RegOpenKeyExW(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_READ, byref(key)):
        parser.error("no such key")
    library().RegCloseKey(key)


def number_with_a_default(key):
    number, size = wintypes.DWORD(96), wintypes.DWORD(4)
    library().RegQueryValueExW(key, "LogPixels", None, None, byref(number), byref(size))
    return number.value


def status_in_a_flag(key):
    number, size = wintypes.DWORD(), wintypes.DWORD(4)
    found = library().RegQueryValueExW(key, "Count", None, None, byref(number), byref(size)) == 0
    log.debug("found: %s", found)
    return found and number.value or None


def walked_with_a_stack(root):
    pending = [root]
    while pending:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, pending.pop()) as key:
            for index in range(winreg.QueryInfoKey(key)[0]):
                pending.append(winreg.EnumKey(key, index))
    return winreg.QueryValue(key, None)  # expect: no-closed-key


def children_deleted_elsewhere(source, target):
    for index in range(winreg.QueryInfoKey(source)[1]):
        winreg.DeleteValue(target, winreg.EnumValue(source, index)[0])


def values_of_each_child_deleted(parent):
    for index in range(winreg.QueryInfoKey(parent)[0]):
        with winreg.OpenKey(parent, winreg.EnumKey(parent, index), 0, winreg.KEY_SET_VALUE) as child:
            winreg.DeleteValue(child, "Cache")


def index_stepped_back(key):
    index = 0
    try:
        while True:
            name = winreg.EnumKey(key, index)
            index += 1
            if name.endswith(".tmp"):
                winreg.DeleteKey(key, name)
                index -= 1
    except OSError:
        pass


def opened_or_created(path):
    try:
        key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, path, 0, winreg.KEY_WRITE)
    except FileNotFoundError:
        key = winreg.CreateKey(winreg.HKEY_CURRENT_USER, path)
    with key:
        winreg.SetValueEx(key, "Name", 0, winreg.REG_SZ, "text")


def counter_of_an_inner_function(key):
    index = -1

    def next_name():
        nonlocal index
        index += 1
        return winreg.EnumKey(key, index)

    with contextlib.suppress(OSError):
        while True:
            print(next_name())


class Watcher(threading.Thread):
    def __init__(self, path):
        super().__init__()
        self.path = path
        self.key = None

    def connect(self):
        if self.key is not None:
            self.key.Close()
        self.key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, self.path, 0, winreg.KEY_NOTIFY | winreg.KEY_READ)

    def run(self):
        self.connect()
        event = ctypes.windll.kernel32.CreateEventW(None, False, False, None)
        while library().RegNotifyChangeKeyValue(int(self.key), True, 4, event, True) == 0:
            while ctypes.windll.kernel32.WaitForSingleObject(event, 500) == 258:
                log.debug("waiting")
            log.info(winreg.QueryValueEx(self.key, "Name"))

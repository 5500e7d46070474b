import ctypes
import sys

HKEY = ctypes.c_uint32 if sys.maxsize < 2**32 else ctypes.c_uint64

api = ctypes.WinDLL("advapi32")
api.RegCloseKey.argtypes = [HKEY]
api.RegOpenKeyW.argtypes = [HKEY, ctypes.c_wchar_p, ctypes.POINTER(HKEY)]
api.RegFlushKey.argtypes = [HKEY, HKEY]  # expect: valid-binding


def exists(parent, name):
    key = HKEY()
    if api.RegOpenKeyW(parent, name, key):
        return False
    api.RegCloseKey(key)
    return True

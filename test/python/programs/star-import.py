from .definitions import *


def grown_for_the_terminator(key):
    length = DWORD(256)
    reference = byref(length)
    name = create_unicode_buffer(256)
    if windll.advapi32.RegEnumKeyExW(key, 0, name, reference, None, None, None, None):
        return None
    length.value = 256
    if windll.advapi32.RegEnumKeyExW(key, 1, name, reference, None, None, None, None):
        return None
    return windll.advapi32.RegEnumKeyExW(key, 2, name, reference, None, None, None, None)  # expect: no-stale-size

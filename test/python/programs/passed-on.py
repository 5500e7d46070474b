from .definitions import DWORD, byref, create_unicode_buffer, windll


def reset_behind_a_reference(key):
    name, length = create_unicode_buffer(256), DWORD(256)
    reference = byref(length)
    for index in range(2):
        length.value = 256
        if windll.advapi32.RegEnumKeyExW(key, index, name, reference, None, None, None, None):
            return
    windll.advapi32.RegFlushKey(key)  # expect: no-ignored-status

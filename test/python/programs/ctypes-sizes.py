import ctypes
import struct
from ctypes import byref, create_string_buffer, create_unicode_buffer, sizeof, wintypes

api = ctypes.windll.advapi32
ERROR_MORE_DATA = 234


def check(status):
    if status:
        raise ctypes.WinError(status)


def loop_without_a_reset(key):
    name = create_unicode_buffer(256)
    length = wintypes.DWORD(len(name))
    index = 0
    while api.RegEnumKeyExW(key, index, name, byref(length), None, None, None, None) == 0:  # expect: no-stale-size
        print(name.value)
        index += 1


def loop_with_a_reset(key):
    name = (ctypes.c_wchar * 256)()
    length = wintypes.DWORD()
    for index in range(1000):
        length.value = len(name)
        if api.RegEnumKeyExW(key, index, name, ctypes.pointer(length), None, None, None, None):
            break
        print(name[: length.value])


def bytes_for_characters(key):
    name = create_unicode_buffer(256)
    length = wintypes.DWORD(sizeof(name))
    check(api.RegEnumKeyExW(key, 0, name, byref(length), None, None, None, None))  # expect: no-wrong-size
    return name.value


def characters_for_bytes(key):
    data = create_unicode_buffer(260)
    size = wintypes.DWORD(len(data))
    check(api.RegGetValueW(key, None, "Path", 2, None, data, byref(size)))  # expect: no-wrong-size
    return data.value


def size_left_at_zero(key):
    data = create_unicode_buffer(260)
    size = wintypes.DWORD()
    check(api.RegGetValueW(key, None, "Path", 2, None, data, byref(size)))  # expect: no-wrong-size
    return data.value


def size_beyond_the_buffer(key):
    data = create_string_buffer(64)
    check(api.RegGetValueA(key, None, b"Path", 2, None, data, byref(ctypes.c_ulong(256))))  # expect: no-wrong-size
    return data.value


def size_without_byref(key):
    data = create_string_buffer(64)
    size = wintypes.DWORD(64)
    check(api.RegGetValueA(key, None, b"Path", 2, None, data, size))  # expect: no-wrong-size
    return data.value


def returned_bytes_as_characters(key):
    data = create_unicode_buffer(260)
    size = wintypes.DWORD(sizeof(data))
    check(api.RegQueryValueExW(key, "Path", None, None, data, byref(size)))  # expect: no-wrong-size
    return ctypes.wstring_at(data, size.value)


def probed_and_read(key):
    size = wintypes.DWORD()
    check(api.RegQueryValueExW(key, "Path", None, None, None, byref(size)))
    data = create_unicode_buffer(size.value // 2 + 1)
    check(api.RegQueryValueExW(key, "Path", None, None, ctypes.cast(data, wintypes.LPBYTE), byref(size)))
    return data.value


def grown_until_it_fits(key):
    size = wintypes.DWORD(64)
    while True:
        data = (ctypes.c_ubyte * size.value)()
        status = api.RegQueryValueExW(key, "Blob", None, None, data, byref(size))
        if status != ERROR_MORE_DATA:
            break
    check(status)
    return bytes(data[: size.value])


def no_room_for_the_terminator(key):
    longest = wintypes.DWORD()
    check(api.RegQueryInfoKeyW(key, None, None, None, None, byref(longest), None, None, None, None, None, None))
    name = create_unicode_buffer(longest.value)
    length = wintypes.DWORD(longest.value)
    check(api.RegEnumKeyExW(key, 0, name, byref(length), None, None, None, None))  # expect: no-wrong-size
    return name.value


def scanned_without_a_terminator(key):
    size = wintypes.DWORD()
    check(api.RegQueryValueExW(key, "Path", None, None, None, byref(size)))
    data = create_string_buffer(size.value)
    check(api.RegQueryValueExW(key, "Path", None, None, data, byref(size)))  # expect: require-terminator
    return ctypes.cast(data, ctypes.c_wchar_p).value


def last_character_cut(key):
    data = create_string_buffer(512)
    size = wintypes.DWORD(512)
    check(api.RegQueryValueExW(key, "Path", None, None, data, byref(size)))  # expect: require-terminator
    return data.raw[: size.value].decode("utf-16-le")[:-1]


def last_character_tested(key):
    data = create_string_buffer(512)
    size = wintypes.DWORD(512)
    check(api.RegQueryValueExW(key, "Path", None, None, data, byref(size)))
    text = ctypes.string_at(data, size.value).decode("utf-16-le")
    return text[:-1] if text.endswith("\0") else text


def wide_data_read_as_utf8(key):
    data = create_string_buffer(512)
    size = wintypes.DWORD(512)
    check(api.RegQueryValueExW(key, "Path", None, None, data, byref(size)))  # expect: no-value-mismatch
    return data.raw[: size.value].decode()


def number_unpacked(key):
    data = create_string_buffer(4)
    size = wintypes.DWORD(4)
    check(api.RegQueryValueExW(key, "Count", None, None, data, byref(size)))
    return struct.unpack("<I", data.raw)[0]


def written(key, text, number):
    wide = create_unicode_buffer(text)
    check(api.RegSetValueExW(key, "A", 0, 1, wide, sizeof(wide)))
    check(api.RegSetValueExW(key, "B", 0, 1, text, (len(text) + 1) * 2))
    data = text.encode("utf-16-le") + b"\0\0"
    check(api.RegSetValueExW(key, "C", 0, 1, data, len(data)))
    check(api.RegSetValueExW(key, "D", 0, 4, struct.pack("<I", number), 4))
    check(api.RegSetValueExW(key, "E", 0, 11, byref(ctypes.c_uint64(number)), 8))
    check(api.RegSetValueExA(key, b"F", 0, 1, b"text", 5))


def written_without_a_terminator(key, name):
    data = f"{name}.exe".encode("utf-16-le")
    check(api.RegSetValueExW(key, "A", 0, 1, data, len(data)))  # expect: require-terminator


def written_with_a_count_of_characters(key, text):
    wide = create_unicode_buffer(f"{text}.exe")
    check(api.RegSetValueExW(key, "A", 0, 1, wide, len(wide)))  # expect: no-wrong-size


def qword_as_dword(key):
    number = ctypes.c_uint64(1)
    check(api.RegSetValueExW(key, "A", 0, 4, byref(number), sizeof(number)))  # expect: no-value-mismatch


def str_to_a_narrow_function(key):
    check(api.RegDeleteValueA(key, "Name"))  # expect: no-value-mismatch


def bytes_to_a_wide_function(key):
    check(api.RegDeleteValueW(key, b"Name"))  # expect: no-value-mismatch


def pointer_with_a_count_of_characters(key, text):
    check(api.RegSetValueExW(key, "A", 0, 1, ctypes.c_wchar_p(text), len(text) + 1))  # expect: no-wrong-size


def copy_outlives_the_next_read(key):
    data = create_string_buffer(512)
    size = wintypes.DWORD(512)
    check(api.RegQueryValueExW(key, "First", None, None, data, byref(size)))
    first = data.raw[: size.value]
    size.value = 512
    if api.RegQueryValueExW(key, "Second", None, None, data, byref(size)):
        return first
    return first + data.raw[: size.value]


def characters_of_a_str(key, text: str, data):
    import ctypes

    write = ctypes.windll.advapi32.RegSetValueExW
    if write(key, "A", 0, 1, data, len(data)) == 0:
        return write(key, "B", 0, 1, text, len(text))  # expect: no-wrong-size

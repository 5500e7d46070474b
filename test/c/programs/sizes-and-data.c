#include <windows.h>

#define WRITE(type, data, size) RegSetValueExW(key, L"A", 0, type, (const BYTE *)(data), size)
#define FIRST(name, length) RegEnumKeyExW(key, 0, name, &length, NULL, NULL, NULL, NULL)
#define READ(data, size) RegQueryValueExA(key, "A", NULL, &type, (BYTE *)(data), &size)

WCHAR *widen(const char *text);

LSTATUS count_of_pointer(HKEY key, WCHAR name[])
{
    DWORD length = sizeof(name) / sizeof(*name);
    return FIRST(name, length); // expect: no-wrong-size
}

LSTATUS size_of_allocated_pointer(HKEY key)
{
    BYTE *data = malloc(400);
    DWORD type, size = sizeof data;
    return READ(data, size); // expect: no-wrong-size
}

LSTATUS bytes_of_any_count(HKEY key, WCHAR *name, DWORD count)
{
    DWORD length = count * sizeof(WCHAR);
    return FIRST(name, length); // expect: no-wrong-size
}

LSTATUS room_for_its_present_text(HKEY key)
{
    char text[100] = "";
    DWORD type, size = strlen(text) + 1;
    return READ(text, size); // expect: no-wrong-size
}

LSTATUS room_for_a_copy(HKEY key, const char *expected)
{
    DWORD type, size = strlen(expected) + 1;
    char *text = malloc(size);
    strcpy(text, expected);
    return READ(text, size);
}

LSTATUS odd(HKEY key, const WCHAR *text) { return WRITE(REG_SZ, text, wcslen(text) * 2 + 1); } // expect: no-wrong-size
LSTATUS beyond_a_literal(HKEY key) { return WRITE(REG_SZ, L"Ebb", MAX_PATH); } // expect: no-wrong-size
LSTATUS converted(HKEY key, const char *text) { return WRITE(REG_SZ, widen(text), (strlen(text) + 1) * 2); } // expect: no-wrong-size
LSTATUS open_list(HKEY key) { return WRITE(REG_MULTI_SZ, L"a\0b", sizeof L"a\0b"); } // expect: require-terminator
LSTATUS closed_list(HKEY key) { return WRITE(REG_MULTI_SZ, L"a\0b\0", sizeof L"a\0b\0"); }

LSTATUS repeated(HKEY key, int depth)
{
    BYTE data[4];
    memset(data, depth, sizeof data);
    return WRITE(REG_DWORD, data, 4); // expect: no-value-mismatch
}

void limits(HKEY key, DWORD least, DWORD most)
{
    BYTE data[256];
    DWORD type, size;
    if (READ(NULL, size) || size < least) return;
    if (size <= most) (void)READ(data, size);
    else if (size <= 4096) (void)READ(data, size); // expect: no-wrong-size
}

size_t room_left(HKEY key, int strictly)
{
    char text[256];
    DWORD type, size = sizeof text;
    if (strictly) return READ(text, size) || size >= sizeof text ? 0 : strlen(text);
    return READ(text, size) || size > sizeof text ? 0 : strlen(text); // expect: require-terminator
}

size_t half_a_terminator(HKEY key)
{
    static BYTE data[256];
    DWORD size = sizeof data - 1;
    if (RegQueryValueExW(key, L"A", NULL, NULL, data, &size)) return 0; // expect: require-terminator
    data[size] = 0;
    return wcslen((WCHAR *)data);
}

void needed_size_as_index(HKEY key)
{
    char text[260] = {0};
    DWORD type, size = sizeof text - 1;
    READ(text, size); // expect: no-unchecked-status
    text[size] = 0;
    puts(text);
}

DWORD first_byte(HKEY key, int how)
{
    BYTE data[4];
    DWORD type, size = 4;
    if (how == 0) return READ(data, size) || type != REG_DWORD ? 0 : data[0]; // expect: no-value-mismatch
    if (how == 1) return READ(data, size) || type != REG_DWORD ? 0 : data[0] == 1;
    return READ(data, size) || type != REG_DWORD ? 0 : data[0] | data[1] << 8 | data[2] << 16 | data[3] << 24;
}

void cell_for_key(void)
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"Tides", 0, KEY_READ, &key) == 0) RegCloseKey((HKEY)&key); // expect: no-invalid-argument
}

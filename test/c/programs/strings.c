#include <windows.h>

typedef struct settings { WCHAR path[MAX_PATH]; DWORD size; } SETTINGS, *PSETTINGS;
typedef WCHAR NAME[32];
enum { SHORT_NAME = 16, LONG_NAME };

void printed(HKEY key)
{
    char text[64];
    DWORD size = sizeof(text);
    if (RegQueryValueExA(key, "A", NULL, NULL, (LPBYTE)text, &size) == 0) // expect: require-terminator
        printf("%5d %% %s\n", 1, text);
}

void zeroed_with_room(HKEY key)
{
    char text[64];
    DWORD size = sizeof(text) - 1;
    ZeroMemory(text, sizeof(text));
    if (RegQueryValueExA(key, "A", NULL, NULL, (LPBYTE)text, &size) == 0)
        puts(text);
}

void terminated_before(HKEY key)
{
    char text[64];
    DWORD size = sizeof(text) - 1;
    text[sizeof(text) - 1] = '\0';
    if (RegQueryValueExA(key, "A", NULL, NULL, (LPBYTE)text, &size) == 0)
        puts(text);
}

void terminated_through_a_pointer(HKEY key)
{
    BYTE data[66];
    DWORD size = sizeof(data) - sizeof(WCHAR);
    if (RegQueryValueExW(key, L"A", NULL, NULL, data, &size))
        return;
    *(WCHAR *)(data + size) = 0;
    OutputDebugStringW((LPCWSTR)data);
}

void zeroed_heap(HKEY key)
{
    DWORD size;
    WCHAR *text;
    if (RegQueryValueExW(key, L"A", NULL, NULL, NULL, &size))
        return;
    text = HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, size + sizeof(WCHAR));
    if (text && RegQueryValueExW(key, L"A", NULL, NULL, (LPBYTE)text, &size) == 0)
        _putws(text);
    HeapFree(GetProcessHeap(), 0, text);
}

int wide_read_as_narrow(HKEY key)
{
    char text[64];
    DWORD size = sizeof(text);
    if (RegGetValueW(key, NULL, L"A", RRF_RT_REG_SZ, NULL, text, &size)) // expect: no-value-mismatch
        return 0;
    return atoi(text);
}

int field_in_characters(HKEY key, PSETTINGS settings)
{
    settings->size = _countof(settings->path);
    return RegGetValueW(key, NULL, L"A", RRF_RT_REG_SZ, NULL, settings->path, &settings->size); // expect: no-wrong-size
}

int typedef_and_enum(HKEY key)
{
    WCHAR name[SHORT_NAME];
    NAME other;
    DWORD length = LONG_NAME, size = sizeof(NAME);
    if (RegGetValueW(key, NULL, L"A", RRF_RT_REG_SZ, NULL, other, &size))
        return 0;
    return RegEnumKeyExW(key, 0, name, &length, NULL, NULL, NULL, NULL); // expect: no-wrong-size
}

int written_whole(HKEY key, int number)
{
    WCHAR text[32];
    StringCchPrintfW(text, ARRAYSIZE(text), L"%d", number);
    return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)text, (lstrlenW(text) + 1) * sizeof(WCHAR));
}

int out_of_memory(void)
{
    HKEY key;
    char *text;
    if (RegOpenKeyA(HKEY_USERS, "A", &key)) // expect: no-leaked-key
        return 0;
    text = (char *)malloc(100);
    if (!text)
        return 0;
    free(text);
    return RegCloseKey(key);
}

int wmain(void)
{
    HKEY key;
    if (RegOpenKeyA(HKEY_USERS, "A", &key))
        return 1;
    return 0;
}

int NarrowsByHand(HKEY key)
{
    wchar_t wide[32];
    char narrow[32];
    DWORD size = sizeof wide;
    if (RegGetValueW(key, NULL, L"Port", RRF_RT_REG_SZ, NULL, wide, &size)) return 0;
    for (int i = 0; i < 32; i++)
        if (!(narrow[i] = (char)wide[i])) break;
    return atoi(narrow);
}

int ComparesBytes(HKEY key, const char *wanted)
{
    char data[64];
    DWORD size = sizeof data;
    return !RegQueryValueExW(key, L"Token", NULL, NULL, data, &size) && !strncmp(data, wanted, size);
}

int ComparesWithNarrowText(HKEY key)
{
    char data[64];
    DWORD size = sizeof data;
    return !RegQueryValueExW(key, L"Mode", NULL, NULL, data, &size) && !strncmp(data, "on", 2); // expect: no-value-mismatch
}

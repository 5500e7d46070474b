#include <windows.h>

#define NAME_LENGTH 64
#define WIDEN(text) L##text
#define QUERY(name, into) RegGetValueW(key, NULL, WIDEN(name), RRF_RT_REG_SZ, NULL, into, &size)
#define READ(field) RegGetValueA(key, NULL, #field, RRF_RT_REG_SZ, NULL, field, (size = sizeof(field), &size))
#define CLOSE(k) do { if (k) { RegCloseKey(k); k = NULL; } } while (0, 0)
#define LOG(format, ...) fprintf(stderr, format, ##__VA_ARGS__)
#define OpenKey RegOpenKeyExW

int stale_in_a_macro(HKEY key)
{
    WCHAR first[NAME_LENGTH], second[NAME_LENGTH];
    DWORD size = NAME_LENGTH * sizeof(WCHAR);
    if (QUERY("First", first) != ERROR_SUCCESS)
        return 0;
    return QUERY("Second", second) == ERROR_SUCCESS; // expect: no-stale-size
}

int reset_in_a_macro(HKEY key)
{
    char host[40], user[80];
    DWORD size;
    return READ(host) == 0 && READ(user) == 0;
}

void closed_by_a_macro(void)
{
    HKEY key = NULL;
    if (OpenKey(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key))
        LOG("no key");
    CLOSE(key);
    CLOSE(key);
}

int renamed_function(void)
{
    HKEY key;
    return OpenKey(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key) == 0; // expect: no-leaked-key
}

#undef NAME_LENGTH
#define NAME_LENGTH 8
int redefined(HKEY key)
{
    WCHAR name[NAME_LENGTH];
    DWORD size = 64 * sizeof(WCHAR);
    return QUERY("Name", name); // expect: no-wrong-size
}

#include <windows.h>
#include <string.h>

void folder_of_module(void)
{
    char path[MAX_PATH], *end;
    HKEY key;
    if (RegOpenKeyExA(HKEY_CURRENT_USER, "Software\\Tides", 0, KEY_READ, &key) != ERROR_SUCCESS) return;
    if (GetModuleFileNameA(NULL, path, MAX_PATH)) {
        end = strrchr(path, '\\');
        if (end == NULL) return;
        *end = 0;
    }
    RegCloseKey(key);
}

void extension_of_module(void)
{
    char path[MAX_PATH];
    HKEY key;
    if (RegOpenKeyExA(HKEY_CURRENT_USER, "Software\\Tides", 0, KEY_READ, &key) != ERROR_SUCCESS) return; // expect: no-leaked-key
    GetModuleFileNameA(NULL, path, MAX_PATH);
    if (!strrchr(path, '.')) return;
    RegCloseKey(key);
}

void folder_of_argument(const char *path)
{
    HKEY key;
    if (RegOpenKeyExA(HKEY_CURRENT_USER, "Software\\Tides", 0, KEY_READ, &key) != ERROR_SUCCESS) return; // expect: no-leaked-key
    if (!strrchr(path, '\\')) return;
    RegCloseKey(key);
}

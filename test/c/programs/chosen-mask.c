#include <windows.h>

LONG rights_follow_the_flag(BOOL install, const WCHAR *path)
{
    HKEY key;
    LONG status = RegOpenKeyExW(HKEY_CURRENT_USER, path, 0, install ? KEY_WRITE : KEY_READ, &key);
    if (status) return status;
    if (verbose()) note();
    if (install) status = RegDeleteValueW(key, L"A");
    else status = RegQueryValueExW(key, L"A", NULL, NULL, NULL, NULL);
    RegCloseKey(key);
    return status;
}

LONG rights_oppose_the_flag(BOOL install, const WCHAR *path)
{
    HKEY key;
    LONG status = RegOpenKeyExW(HKEY_CURRENT_USER, path, 0, install ? KEY_READ : KEY_WRITE, &key);
    if (status) return status;
    if (verbose()) note();
    if (install) status = RegDeleteValueW(key, L"A"); // expect: require-access-rights
    RegCloseKey(key);
    return status;
}

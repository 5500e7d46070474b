#include "project.h"

void Touch(HKEY root)
{
    HKEY key;
    if (LIKELY(RegOpenKeyW(root, L"Touched", &key) == ERROR_SUCCESS))
        RegCloseKey(key);
}

BOOL HasValues(HKEY key)
{
    WCHAR name[8];
    DWORD length = 0;
    return RegEnumValueW(key, 0, name, &length, NULL, NULL, NULL, NULL) != ERROR_NO_MORE_ITEMS;
}

LSTATUS ReadHalf(HKEY key)
{
    WCHAR pair[PART_LENGTH * 2];
    DWORD size = PART_LENGTH * sizeof(WCHAR);
    return RegGetValueW(key, NULL, L"First", RRF_RT_REG_SZ, NULL, pair, &size);
}

void null_in_two_spellings(const WCHAR *name, int wanted)
{
    HKEY key;
    if (name != NULL && wanted != 0 && RegOpenKeyExW(HKEY_CURRENT_USER, name, 0, KEY_READ, &key)) return;
    if (name && wanted) RegCloseKey(key);
}

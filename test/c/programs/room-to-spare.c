#include <windows.h>

size_t PathLength(HKEY key)
{
    DWORD size;
    if (RegQueryValueExW(key, L"Path", NULL, NULL, NULL, &size))
        return 0;
    size += sizeof(WCHAR);
    WCHAR *path = _alloca(size);
    return RegQueryValueExW(key, L"Path", NULL, NULL, (LPBYTE)path, &size) ? 0 : wcslen(path);
}

void LeavesRoomForMore(HKEY key, const wchar_t *folder)
{
    DWORD size;
    if (RegQueryValueExW(key, L"Path", NULL, NULL, NULL, &size)) return;
    size += wcslen(folder) * 2 + 4;
    wchar_t *path = malloc(size);
    if (path && !RegQueryValueExW(key, L"Path", NULL, NULL, (BYTE *)path, &size)) wcscat(path, folder);
}

LSTATUS OffersHalfOnPurpose(HKEY key)
{
    WCHAR expanded[MAX_PATH * 2];
    DWORD size = MAX_PATH * sizeof(WCHAR);
    return RegGetValueW(key, NULL, L"Path", RRF_RT_REG_SZ, NULL, expanded, &size);
}

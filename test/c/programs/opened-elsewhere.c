#include <windows.h>

BOOL HasEntries(HKEY root, const WCHAR *path)
{
    HKEY key = root;
    if (path && RegOpenKeyExW(root, path, 0, KEY_READ, &key))
        return FALSE;
    BOOL found = RegQueryValueExW(key, L"First", NULL, NULL, NULL, NULL) == ERROR_SUCCESS;
    if (key != root)
        RegCloseKey(key);
    return found;
}

static BOOL RemoveBranch(HKEY root, WCHAR *path)
{
    HKEY key;
    WCHAR name[256];
    if (RegOpenKeyExW(root, path, 0, KEY_READ, &key))
        return FALSE;
    while (RegEnumKeyW(key, 0, name, 256) == ERROR_SUCCESS) {
        PathAppendW(path, name);
        if (!RemoveBranch(root, path))
            break;
    }
    RegCloseKey(key);
    return RegDeleteKeyW(root, path) == ERROR_SUCCESS;
}

BOOL RemoveProduct(WCHAR *path)
{
    return RemoveBranch(HKEY_CURRENT_USER, path);
}

LSTATUS MarkOffline(HKEY hive)
{
    HKEY key;
    DWORD one = 1;
    LSTATUS status = RegCreateKeyExW(hive, L"Setup", 0, NULL, REG_OPTION_BACKUP_RESTORE, 0, NULL, &key, NULL);
    if (status)
        return status;
    status = RegSetValueExW(key, L"Offline", 0, REG_DWORD, (BYTE *)&one, sizeof(one));
    RegCloseKey(key);
    return status;
}

void TouchBoth(void)
{
    HKEY key;
    if (OpenProductKey(L"First", &key))
        RegCloseKey(key);
    if (OpenProductKey(L"Second", &key))
        RegCloseKey(key);
}

void CountNames(HKEY key)
{
    DWORD count;
    WCHAR name[256];
    RegQueryInfoKeyW(key, NULL, NULL, NULL, NULL, NULL, NULL, &count, NULL, NULL, NULL, NULL); // expect: no-unchecked-status
    for (DWORD i = 0; i < count; i++) {
        DWORD length = 256;
        if (RegEnumValueW(key, i, name, &length, NULL, NULL, NULL, NULL) == ERROR_SUCCESS)
            OutputDebugStringW(name);
    }
}

BOOL HasAdapter(HKEY root)
{
    HKEY key = NULL;
    BOOL found = FALSE;
    if (FAILED(RegOpenKeyExW(root, L"Adapter", 0, KEY_READ, &key))) // expect: no-status-misuse
        goto done;
    found = RegQueryValueExW(key, L"Id", NULL, NULL, NULL, NULL) == ERROR_SUCCESS;
done:
    if (key)
        RegCloseKey(key);
    return found;
}

#include <windows.h>

static LSTATUS ReadByPrefix(HKEY key, const wchar_t *name, BYTE *data, DWORD *size)
{
    if (wcsncmp(name, L"Live.", 5))
        return RegQueryValueExW(key, name, NULL, NULL, data, size);
    return AskService(name, data);
}

static LSTATUS ReadByName(HKEY key, const wchar_t *name, BYTE *data, DWORD *size)
{
    if (_wcsicmp(name, L"UPTIME") == 0)
        return AskService(name, data);
    return RegQueryValueExW(key, name, NULL, NULL, data, size);
}

void ReadFromService(HKEY key)
{
    DWORD number = 0;
    ReadByPrefix(key, L"Live.Load", (BYTE *)&number, NULL);
    ReadByName(key, L"Uptime", (BYTE *)&number, NULL);
}

void ReadFromRegistry(HKEY key)
{
    DWORD number = 0;
    ReadByPrefix(key, L"live.Load", (BYTE *)&number, NULL); // expect: no-invalid-argument
    ReadByName(key, L"Downtime", (BYTE *)&number, NULL); // expect: no-invalid-argument
}

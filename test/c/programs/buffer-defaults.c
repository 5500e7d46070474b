#include <windows.h>

void ShowOwner(HKEY key)
{
    WCHAR owner[64] = L"";
    DWORD size = sizeof(owner);
    RegGetValueW(key, NULL, L"Owner", RRF_RT_REG_SZ, NULL, owner, &size);
    OutputDebugStringW(owner);
}

void ShowCompany(HKEY key)
{
    WCHAR company[64];
    DWORD size = sizeof(company);
    ZeroMemory(company, sizeof(company));
    RegGetValueW(key, NULL, L"Company", RRF_RT_REG_SZ, NULL, company, &size);
    OutputDebugStringW(company);
}

void ShowTitle(HKEY key)
{
    WCHAR title[64];
    DWORD size = sizeof(title);
    RegGetValueW(key, NULL, L"Title", RRF_RT_REG_SZ, NULL, title, &size); // expect: no-unchecked-status
    OutputDebugStringW(title);
}

DWORD Retries(HKEY key)
{
    DWORD retries, size = sizeof(retries);
    memset(&retries, 0, sizeof(retries));
    RegQueryValueExW(key, L"Retries", NULL, NULL, (LPBYTE)&retries, &size);
    return retries;
}

void ShowHome(HKEY key, BOOL portable)
{
    WCHAR home[MAX_PATH];
    DWORD size = sizeof(home);
    if (RegGetValueW(key, NULL, L"Home", RRF_RT_REG_SZ, NULL, home, &size) == ERROR_SUCCESS && !portable)
        return;
    GetModuleFileNameW(NULL, home, MAX_PATH);
    OutputDebugStringW(home);
}

static WCHAR g_folder[MAX_PATH];

void GlobalGetsItsDefaultElsewhere(HKEY key)
{
    DWORD size = sizeof g_folder;
    if (RegGetValueW(key, NULL, L"Folder", RRF_RT_REG_SZ, NULL, g_folder, &size)) CpyText(g_folder, "C:");
    Show(g_folder);
}

static DWORD g_room;

void GlobalSizeIsResetElsewhere(HKEY key)
{
    g_room = sizeof g_folder;
    if (!RegGetValueW(key, NULL, L"First", RRF_RT_REG_SZ, NULL, g_folder, &g_room)) Show(g_folder);
    Reset(&g_room);
    if (!RegGetValueW(key, NULL, L"Second", RRF_RT_REG_SZ, NULL, g_folder, &g_room)) Show(g_folder);
}

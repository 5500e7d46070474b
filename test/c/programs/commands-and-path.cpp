#include <windows.h>
#include <string>

#define RUN L"Software\\Microsoft\\Windows\\CurrentVersion\\Run"
#define STORE(text) RegSetKeyValueW(HKEY_CURRENT_USER, RUN, L"Tides", REG_SZ, text, (wcslen(text) + 1) * 2)

LSTATUS Bare()
{
    WCHAR path[MAX_PATH];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    return STORE(path); // expect: require-quoted-command
}

LSTATUS Appended()
{
    WCHAR path[MAX_PATH], command[400];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    wcscpy_s(command, 400, path);
    wcscat(command, L" --tray");
    return STORE(command); // expect: require-quoted-command
}

LSTATUS Printed(int quiet)
{
    WCHAR path[MAX_PATH], command[400];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    PathRemoveFileSpecW(path);
    swprintf(command, 400, L"%ls\\tray.exe /q:%d", path, quiet);
    return STORE(command); // expect: require-quoted-command
}

LSTATUS PrintedInQuotes()
{
    WCHAR path[MAX_PATH], command[400];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    wsprintfW(command, L"\"%s\" --tray", path);
    return STORE(command);
}

LSTATUS QuotedByWindows()
{
    WCHAR path[MAX_PATH];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    PathQuoteSpacesW(path);
    return STORE(path);
}

LSTATUS Joined(bool quoted)
{
    WCHAR path[MAX_PATH];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    std::wstring bare = std::wstring(path) + L" %1", safe = L'"' + std::wstring(path);
    safe += L"\" %1";
    if (quoted) return STORE(safe.c_str());
    return STORE(bare.c_str()); // expect: require-quoted-command
}

LSTATUS Formatted(const CString &type)
{
    WCHAR path[MAX_PATH];
    GetModuleFileNameW(NULL, path, MAX_PATH);
    CString command, name;
    command.Format(L"%s \"%%1\"", path);
    name.Format(L"%s\\shell\\open\\command", type);
    return RegSetValueW(HKEY_CLASSES_ROOT, name, REG_SZ, command, 0); // expect: require-quoted-command
}

LSTATUS Literal()
{
    return STORE(L"C:\\Program Files\\Tides\\tray.exe"); // expect: require-quoted-command
}

LSTATUS PathAsText(LPCWSTR folders, DWORD type)
{
    CRegKey key;
    if (key.Open(HKEY_CURRENT_USER, L"Environment")) return 1;
    if (type) return RegSetValueExW(key, L"Path", 0, REG_SZ, (BYTE *)folders, (wcslen(folders) + 1) * 2); // expect: no-path-damage
    return key.SetStringValue(L"PATH", folders); // expect: no-path-damage
}

LSTATUS PathWithItsType(LPCWSTR folders)
{
    return RegSetKeyValueW(HKEY_CURRENT_USER, L"Environment", L"Path", REG_EXPAND_SZ, folders, (wcslen(folders) + 1) * 2);
}

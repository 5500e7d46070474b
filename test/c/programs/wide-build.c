#include <windows.h>

static const TCHAR DESCRIPTION[] = TEXT("Port monitor");

void Complain(HWND window)
{
    /* MessageBox(window, "No ports", "Setup", MB_OK); */
#ifndef UNICODE
    MessageBox(window, "No ports", "Setup", MB_OK);
#endif
    _tprintf(TEXT("%hs"), "No ports");
}

LSTATUS Describe(HKEY key)
{
    return RegSetValueEx(key, DESCRIPTION, 0, REG_SZ, (const BYTE *)DESCRIPTION, sizeof(DESCRIPTION));
}

BOOL FirstPort(HKEY ports)
{
    TCHAR name[64];
    DWORD length = sizeof(name);
    return RegEnumKeyEx(ports, 0, name, &length, NULL, NULL, NULL, NULL) == ERROR_SUCCESS; // expect: no-wrong-size
}

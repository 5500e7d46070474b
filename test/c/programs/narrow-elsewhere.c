#include <windows.h>

void Complain(HWND window)
{
    MessageBox(GetParent(window), "No ports", "Setup", MB_OK);
}

BOOL FirstPort(HKEY ports)
{
    TCHAR name[64];
    DWORD length = sizeof(name);
    return RegEnumKeyEx(ports, 0, name, &length, NULL, NULL, NULL, NULL) == ERROR_SUCCESS;
}

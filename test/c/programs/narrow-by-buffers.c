#include <windows.h>

BOOL FirstServer(HKEY servers)
{
    TCHAR name[MAX_PATH];
    DWORD length = sizeof(name);
    GetModuleFileNameA(NULL, name, length);
    return RegEnumKeyEx(servers, 0, name, &length, NULL, NULL, NULL, NULL) == ERROR_SUCCESS;
}

#include <windows.h>

BOOL HasOwner(void)
{
    HKEY key;
    if (RegOpenKeyEx(HKEY_CURRENT_USER, L"\\ControlPanel\\Owner", 0, 0, &key)) // expect: no-leaked-key
        return FALSE;
    DEBUGMSG(1, (L"opened\n"));
    return RegQueryValueEx(key, L"Name", NULL, NULL, NULL, NULL) == ERROR_SUCCESS;
}

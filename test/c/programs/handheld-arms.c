#include <windows.h>

LSTATUS OpenOwner(HKEY *key)
{
#ifdef UNDER_CE
    return RegOpenKeyEx(HKEY_CURRENT_USER, L"Owner", 0, 0, key);
#else
    return RegOpenKeyEx(HKEY_CURRENT_USER, L"Owner", 0, KEY_WOW64_64KEY, key); // expect: no-invalid-argument
#endif
}

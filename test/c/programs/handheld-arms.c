#include <windows.h>

LSTATUS OpenOwner(HKEY *key)
{
#ifdef UNDER_CE
    return RegOpenKeyEx(HKEY_CURRENT_USER, L"Owner", 0, 0, key);
#else
    return RegOpenKeyEx(HKEY_CURRENT_USER, L"Owner", 0, KEY_WOW64_64KEY, key); // expect: no-invalid-argument
#endif
}

LSTATUS OpenClock(HKEY *key)
{
#if defined(FERN_WINCE) && FERN_WINCE != 0
    return RegOpenKeyEx(HKEY_LOCAL_MACHINE, L"Clock", 0, 0, key);
#else
    return RegOpenKey(HKEY_LOCAL_MACHINE, L"Clock", key);
#endif
}

#include "limits.h"

static char lastUser[64];

LSTATUS ReadTitle(HKEY key)
{
    WCHAR title[TITLE_LENGTH];
    DWORD size = TITLE_LENGTH;
    return RegGetValueW(key, NULL, L"Title", RRF_RT_REG_SZ, NULL, title, &size); // expect: no-wrong-size
}

size_t ReadUser(HKEY key)
{
    DWORD size = sizeof(lastUser) - 1;
    return RegQueryValueExA(key, "User", NULL, NULL, (LPBYTE)lastUser, &size) ? 0 : strlen(lastUser);
}

#include <windows.h>

int second_arm(HKEY key)
{
    char text[40];
    DWORD size = sizeof(text);
    if (RegGetValueA(key, NULL, "A", RRF_RT_REG_SZ, NULL, text, &size))
        return 0;
#if defined(MODERN) && !defined(OLD)
    size = sizeof(text);
    return RegGetValueA(key, NULL, "B", RRF_RT_REG_SZ, NULL, text, &size);
#else
    return RegGetValueA(key, NULL, "C", RRF_RT_REG_SZ, NULL, text, &size); // expect: no-stale-size
#endif
}

void groups_that_agree(void)
{
    HKEY key;
#ifdef PER_USER
    if (RegOpenKeyExA(HKEY_CURRENT_USER, "A", 0, KEY_READ, &key) == 0) {
#else
    if (RegOpenKeyExA(HKEY_LOCAL_MACHINE, "A", 0, KEY_READ, &key) == 0) {
        RegCloseKey(key);
#endif
#ifndef PER_USER
        work();
#else
        RegCloseKey(key);
#endif
    }
}

#if 0
void never_compiled(void) { HKEY key; RegOpenKeyA(HKEY_USERS, "A", &key); it's { not C
#endif

#ifndef _WIN32
void not_for_windows(void) { HKEY key; RegOpenKeyA(HKEY_USERS, "A", &key); }
#endif

#ifdef EXPORTED
int __declspec(dllexport) two_heads(void)
#else
static int two_heads(void)
#endif
{
    HKEY key;
    return RegOpenKeyA(HKEY_USERS, "A", &key); // expect: no-leaked-key
}

#ifdef ONE
int twice(void) { HKEY key; return RegOpenKeyA(HKEY_USERS, "A", &key); } // expect: no-leaked-key
#elif TWO > 1
int twice(void) { HKEY key; return RegOpenKeyA(HKEY_USERS, "B", &key); } // expect: no-leaked-key
#endif

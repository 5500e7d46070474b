#include "types.h"

static Flag read_title(HKEY key, WCHAR *title, DWORD size)
{
    DWORD type = 0;
    LSTATUS status = RegGetValueW(key, NULL, L"Title", RRF_RT_ANY, &type, title, &size);
    if (type != REG_SZ) return False;
    return status == ERROR_SUCCESS;
}

size_t title_length(HKEY key)
{
    WCHAR title[64];
    return read_title(key, title, sizeof title) ? wcslen(title) : 0;
}

static Answer open_root(HKEY *key)
{
    if (RegOpenKeyW(HKEY_USERS, L"A", key)) return Refused;
    return Granted;
}

void tests_the_answer(void)
{
    HKEY key;
    if (open_root(&key) != Granted) return;
    RegCloseKey(key);
}

void forgets_the_key(void)
{
    HKEY key;
    if (open_root(&key) == Refused) return; // expect: no-leaked-key
    announce();
}

static int try_open(HKEY *key)
{
    return RegOpenKeyW(HKEY_USERS, L"A", key) ? FERN_FALSE : FERN_TRUE;
}

void forgets_it_too(void)
{
    void (FERN_CALL *previous)(int) = signal(SIGINT, SIG_IGN);
    HKEY key;
    if (try_open(&key)) announce(); // expect: no-leaked-key
}

BOOL read_backwards(HKEY key)
{
    if (!RegDeleteValueW(key, L"Ebb")) return FALSE; // expect: no-status-misuse
    return TRUE;
}

BOOL read_rightly(HKEY key)
{
    if (RegDeleteValueW(key, L"Ebb")) return FALSE;
    return TRUE;
}

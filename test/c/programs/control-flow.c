#include <windows.h>

int leaves_the_switch(int mode)
{
    HKEY key;
    if (RegOpenKeyA(HKEY_USERS, "A", &key)) // expect: no-leaked-key
        return 0;
    switch (mode) {
    case 0:
    case 1:
        break;
    default:
        return 2;
    }
    return RegCloseKey(key);
}

int retries_with_goto(HKEY key)
{
    DWORD size = 16;
    BYTE *data = NULL;
    LONG rc;
again:
    free(data);
    data = malloc(size);
    rc = RegQueryValueExA(key, "A", NULL, NULL, data, &size);
    if (rc == ERROR_MORE_DATA)
        goto again;
    free(data);
    return rc;
}

int leave_skips_the_close(void)
{
    HKEY key;
    __try {
        if (RegOpenKeyA(HKEY_USERS, "A", &key)) // expect: no-leaked-key
            __leave;
        if (RegFlushKey(key))
            __leave;
        RegCloseKey(key);
    } __except (EXCEPTION_EXECUTE_HANDLER) {
        return 0;
    }
    return 1;
}

int flag_guards_the_close(void)
{
    HKEY key;
    BOOL opened = RegOpenKeyA(HKEY_USERS, "A", &key) == ERROR_SUCCESS;
    BOOL flushed = opened && RegFlushKey(key) == ERROR_SUCCESS;
    if (opened == TRUE)
        RegCloseKey(key);
    return flushed;
}

struct store { HKEY key; int uses; };

int kept_in_a_local_struct(void)
{
    struct store store = { 0 };
    if (RegOpenKeyA(HKEY_USERS, "A", &store.key)) // expect: no-leaked-key
        return 0;
    return store.uses;
}

struct store *kept_on_the_heap(void)
{
    struct store *store = calloc(1, sizeof *store);
    if (store && RegOpenKeyA(HKEY_USERS, "A", &store->key) == 0)
        return store;
    free(store);
    return NULL;
}

HKEY cached(void)
{
    static HKEY key;
    if (!key && RegOpenKeyA(HKEY_USERS, "A", &key))
        key = NULL;
    return key;
}

void opens_first_and_closes_last(int count)
{
    HKEY key = NULL;
    for (int i = 0; i < count; i++) {
        if (i == 0 && RegOpenKeyA(HKEY_USERS, "A", &key)) return;
        (void)RegDeleteValueA(key, name_at(i));
        if (i == count - 1) RegCloseKey(key);
    }
}

void closes_a_turn_too_soon(int count)
{
    HKEY key = NULL;
    for (int i = 0; i <= count; i++) {
        if (i == 0 && RegOpenKeyA(HKEY_USERS, "A", &key)) return; // allow: no-leaked-key
        (void)RegDeleteValueA(key, name_at(i)); // expect: no-closed-key
        if (i == count - 1) RegCloseKey(key);
    }
}

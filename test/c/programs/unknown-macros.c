#include "project.h"

HRESULT jumps_on_failure(DWORD *out)
{
    HKEY key = NULL;
    DWORD value, size = sizeof(value);
    HRESULT hr = HRESULT_FROM_WIN32(RegOpenKeyExW(HKEY_CURRENT_USER, PRODUCT_KEY L"\\A", 0, KEY_READ, &key));
    LONG rc;
    ExitOnFailure(hr, "open");
    rc = RegGetValueW(key, NULL, PREFIX SUFFIX, RRF_RT_REG_DWORD, NULL, &value, &size);
    BAIL_IF(rc != ERROR_SUCCESS);
    *out = value;
LExit:
    ReleaseRegKey(key);
    return hr;
}

int leaves_after_closing(void)
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_WRITE, &key))
        return 0;
    if (RegDeleteValueW(key, L"B")) {
        RegCloseKey(key);
        RETURN_ERROR(5);
    }
    RegCloseKey(key);
    return 1;
}

void may_close(void)
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key) == 0)
        CLEANUP();
}

void only_traces(void)
{
    HKEY key;
    TRACE_ENTER()
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key) == 0) // expect: no-leaked-key
        TRACE_PRINT("opened");
    TRACE_EXIT();
}

int odd_syntax(struct list *all, va_list rest)
{
    struct item *item = new_array(4, struct item *);
    int class = va_arg(rest, unsigned int);
    HKEY key;
    Py_BEGIN_ALLOW_THREADS
    class = RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key); // expect: no-leaked-key
    Py_END_ALLOW_THREADS
    list_for_each(item, all) {
        if (item->done)
            break;
    }
    RpcTryExcept {
        call();
    } RpcExcept(1) {
        class = 1;
    } RpcEndExcept
    __asm { int 3 }
    return class;
}

int sizes_from_a_header(HKEY key)
{
    WCHAR name[NAME_MAX_CHARS];
    DWORD length = sizeof(name);
    return RegEnumKeyExW(key, 0, name, &length, NULL, NULL, NULL, NULL); // expect: no-wrong-size
}

void grows_and_moves_on(HKEY key, DWORD *index)
{
    DWORD room = 64;
    char *name = new_array(room);
    while (RegEnumKeyA(key, (*index)++, name, room) == ERROR_MORE_DATA) // expect: no-broken-enumeration
        grow_array(name, room);
}

void grows_and_tries_again(HKEY key, DWORD index)
{
    DWORD room = 64;
    char *name = new_array(room);
    while (RegEnumKeyA(key, index, name, room) == ERROR_MORE_DATA)
        grow_array(name, room);
}

void skips_long_names(HKEY key, char *name)
{
    for (DWORD index = 0;; index++) {
        LSTATUS status = RegEnumKeyA(key, index, name, 64);
        if (status == ERROR_MORE_DATA) continue;
        if (status) break;
        visit(name);
    }
}

void makes_the_same_buffer_each_turn(HKEY key, DWORD count, DWORD room)
{
    for (DWORD index = 0; index < count; index++) {
        letter name[room];
        if (RegEnumKeyW(key, index, name, room) == ERROR_SUCCESS) visit(name);
    }
}

void conditions_that_bring_their_parentheses(void)
{
    HKEY key;
    if FERN_UNLIKELY (RegOpenKeyW(HKEY_USERS, L"A", &key) != ERROR_SUCCESS) return; // expect: no-leaked-key
    if IS_SET (verbose) return;
    RegCloseKey(key);
}

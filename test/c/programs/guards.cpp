#include <wil/resource.h>

void GuardBeforeTheOpen()
{
    HKEY key = nullptr;
    auto guard = wil::scope_exit([&] { if (key) RegCloseKey(key); });
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key))
        return;
}

void GuardMacro()
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key))
        return;
    SCOPE_EXIT { RegCloseKey(key); };
    (void)RegFlushKey(key);
}

void LocalGuardClass()
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key))
        return;
    struct Closer { HKEY key; ~Closer() { RegCloseKey(key); } } closer{key};
    (void)RegFlushKey(key);
}

bool LambdaSharesTheSize(HKEY key)
{
    wchar_t text[64];
    DWORD size = sizeof(text);
    auto read = [&](const wchar_t *name) {
        return RegGetValueW(key, nullptr, name, RRF_RT_REG_SZ, nullptr, text, &size) == 0; // expect: no-stale-size
    };
    return read(L"A") && read(L"B");
}

void LambdaOfAThread()
{
    std::thread([] {
        HKEY key;
        return RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key); // expect: no-leaked-key
    }).detach();
}

HRESULT WilKey()
{
    wil::unique_hkey key;
    RETURN_IF_WIN32_ERROR(RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, key.put()));
    RETURN_IF_WIN32_ERROR(RegOpenKeyExW(HKEY_CURRENT_USER, L"B", 0, KEY_READ, &key));
    return HRESULT_FROM_WIN32(RegDeleteValueW(key.get(), L"C")); // expect: require-access-rights
}

using Owned = std::unique_ptr<std::remove_pointer<HKEY>::type, decltype(&RegCloseKey)>;

static Owned Open(const wchar_t *path)
{
    HKEY raw = nullptr;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, path, 0, KEY_WRITE, &raw))
        return Owned(nullptr, &RegCloseKey);
    Owned key(raw, &RegCloseKey);
    return key;
}

LSTATUS ReturnedHolder()
{
    auto key = Open(L"A");
    return key ? RegFlushKey(key.get()) : ERROR_FILE_NOT_FOUND;
}

void ClosedTwice()
{
    HKEY raw;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &raw))
        return;
    Owned key(raw, RegCloseKey); // expect: no-closed-key
    RegCloseKey(raw);
}

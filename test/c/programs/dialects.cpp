#include "stdafx.h"

void AddPage(HKEY root, CSheet *sheet)
{
    HKEY key;
    if (RegOpenKeyExW(root, L"Pages", 0, KEY_READ, &key)) // expect: no-leaked-key
        return;
    BYTE *scratch = DEBUG_NEW BYTE[16];
    sheet->Add(DEBUG_NEW CPage(scratch));
    System::String^ title = gcnew System::String(L"Pages");
    if_unlikely(sheet->Full())
        return;
    RegCloseKey(key);
}

void AddView(HKEY root)
{
    HKEY key;
    if (RegOpenKeyExW(root, L"Views", 0, KEY_READ, &key))
        return;
    CView *view = new CView;
    if (!view)
        return;
    RegCloseKey(key);
}

template <class Base> Setting<Base>::Setting(HKEY key) : Typed<typename Base::Text>(typename Base::Text())
{
    RegCloseKey(key);
}

template <class Base> void Setting<Base>::Touch()
{
    HKEY key;
    if ((Base::m_error = RegOpenKeyExW(Base::m_root, L"Touched", 0, KEY_READ, &key)) != ERROR_SUCCESS)
        return;
    RegCloseKey(key);
}

void ReadOnServers(HKEY root)
{
    HKEY key;
    if (IsWindowsServer() && RegOpenKeyExW(root, L"Roles", 0, KEY_READ, &key))
        return;
    if (IsWindowsServer())
        RegCloseKey(key);
}

#define CLOSE_ONCE(key) do { RegCloseKey(key); } while ((void)0, 0)

void Close(HKEY first, HKEY second)
{
    CLOSE_ONCE(first);
    do {
        RegCloseKey(second);
    } while (0, 0);
}

BOOL ReadBoth(HKEY key)
{
    char text[64];
    DWORD size = sizeof(text);
    if (RegGetValueA(key, NULL, PRODUCT "Name", RRF_RT_REG_SZ, NULL, text, &size))
        return FALSE;
    return !RegGetValueA(key, NULL, PRODUCT "Edition", RRF_RT_REG_SZ, NULL, text, &size); // expect: no-stale-size
}

Outcome Store::TryOpen(HKEY root)
{
    HKEY key = nullptr;
    Outcome outcome{RegOpenKeyExW(root, L"Store", 0, KEY_READ, &key)};
    if (outcome.Failed())
        return outcome;
    this->operator+=(1);
    m_key = key;
    return outcome;
}

void Store::Measure(HKEY root)
{
    HKEY key;
    if (RegOpenKeyExW(root, L"Store", 0, KEY_READ, &key) != ERROR_SUCCESS) // expect: no-leaked-key
        return;
    if (m_empty)
        return;
    DEBUG_ONLY(Size size = measure(), unsigned rows);
    RegCloseKey(key);
}

void Store::Require(HKEY root)
{
    HKEY key;
    if (RegOpenKeyExW(root, L"Store", 0, KEY_READ, &key) != ERROR_SUCCESS)
        log_message(LEVEL_FATAL, "no store");
    RegCloseKey(key);
}

LSTATUS StoreStamp(HKEY key, uint64_t stamp)
{
    TRACE_TYPE(size_t);
    return RegSetValueExW(key, L"Stamp", 0, REG_DWORD, (uint8_t *)&stamp, sizeof(uint64_t)); // expect: no-value-mismatch
}

void Store::Visit(HKEY root, Callback callback)
{
    DECLSPEC_ALIGN(8) char scratch[16];
    HKEY key;
    if (RegOpenKeyExW(root, L"Store", 0, KEY_READ, &key)) // expect: no-leaked-key
        goto done;
    try {
        (this->*callback)(scratch);
    }
    CATCH_LOG();
    forever {
        require_action(Next(), done, m_failed = true; m_count = 0);
        break;
    }
done:
}

DWORD SizeOfStamp(HKEY key)
{
    DWORD size;
    return RegQueryValueExW(key, L"Stamp", {}, {}, {}, &size) == ERROR_SUCCESS ? size : 0;
}

void Store::Forget(HKEY key, bool isShared)
{
    static_assert(!traits::same_v<Stamp, ::store::Flag>, "a stamp is no flag");
    const wchar_t *name(isShared ? L"Shared" : L"Own");
    if (isShared)
        emit forgotten(name, Reason::asked);
    RegDeleteValueW(key, name); // expect: no-ignored-status
}

#define THROW_IF_WIN32_ERROR(status) __R_FN(ThrowOnError)(__R_INFO(#status) status)

void Store::Stamp(HKEY key, uint64_t stamp)
{
    THROW_IF_WIN32_ERROR(RegSetValueExW(key, L"Stamp", 0, REG_DWORD, (BYTE *)&stamp, 8)); // expect: no-value-mismatch
}

template <typename Name, std::enable_if_t<std::is_pointer_v<Name>> * = nullptr>
void ForgetStamp(HKEY key, Name name)
{
    RegDeleteValueW(key, name); // expect: no-ignored-status
}

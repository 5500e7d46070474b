#include <wil/registry.h>

void ReadOnlyByDefault()
{
    auto key = wil::reg::create_unique_key(HKEY_CURRENT_USER, L"Software\\Tides");
    wil::reg::set_value_dword(key.get(), L"Depth", 3); // expect: require-access-rights
}

HRESULT WithoutExceptions(DWORD *twice)
{
    wil::unique_hkey key;
    HRESULT hr = wil::reg::open_unique_key_nothrow(HKEY_CURRENT_USER, L"Tides", key, wil::reg::key_access::readwrite);
    if (FAILED(hr)) return hr;
    DWORD depth;
    wil::reg::get_value_dword_nothrow(key.get(), L"Depth", &depth); // expect: no-unchecked-status
    *twice = depth * 2;
    wil::reg::delete_value_nothrow(key.get(), L"Old"); // expect: no-ignored-status
    return wil::reg::set_value_string_nothrow(key.get(), L"Below", L"Name", L"Ebb");
}

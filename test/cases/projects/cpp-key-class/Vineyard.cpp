#include "Key.h"

bool SaveRows(DWORD rows)
{
    util::Key key;
    if (!key.Open(HKEY_CURRENT_USER, L"Software\\Vineyard")) return false;
    return key.Write(L"Rows", rows); // expect: require-access-rights
}

bool SaveYear(DWORD year)
{
    util::Key key;
    return key.Open(HKEY_CURRENT_USER, L"Software\\Vineyard", KEY_SET_VALUE) && key.Write(L"Year", year); // allow: handle-missing-entry
}

bool HasGrapes()
{
    util::Key key;
    if (!key.Open(HKEY_CURRENT_USER, L"Software\\Vineyard")) return false;
    HKEY raw = key.Get();
    key.Close();
    return RegQueryValueExW(raw, L"Grapes", nullptr, nullptr, nullptr, nullptr) == ERROR_SUCCESS; // expect: no-closed-key
}

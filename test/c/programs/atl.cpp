#include <atlbase.h>

bool StaleCharacters()
{
    ATL::CRegKey key;
    if (key.Open(HKEY_CURRENT_USER, _T("A"), KEY_READ) != ERROR_SUCCESS)
        return false;
    TCHAR text[64];
    ULONG length = _countof(text);
    if (key.QueryStringValue(_T("A"), text, &length) != ERROR_SUCCESS)
        return false;
    return key.QueryStringValue(_T("B"), text, &length) == ERROR_SUCCESS; // expect: no-stale-size
}

LSTATUS BytesForCharacters(CRegKey &key)
{
    TCHAR text[64];
    ULONG length = sizeof(text);
    return key.QueryStringValue(_T("A"), text, &length); // expect: no-wrong-size
}

LSTATUS ReadOnly()
{
    CRegKey key;
    if (key.Open(HKEY_CURRENT_USER, _T("A"), KEY_READ))
        return 1;
    return key.SetStringValue(_T("A"), _T("B")); // expect: require-access-rights
}

DWORD Unchecked(CRegKey &key)
{
    DWORD number;
    key.QueryDWORDValue(_T("A"), number); // expect: no-unchecked-status
    return number;
}

LSTATUS Reopened()
{
    CRegKey key, child;
    if (key.Open(HKEY_CURRENT_USER, _T("A")) || child.Create(key, _T("B")))
        return 1;
    key.Close();
    key.Close();
    if (key.Open(HKEY_CURRENT_USER, _T("C")) || key.Open(key.m_hKey, _T("D")))
        return 1;
    return RegFlushKey(key);
}

LSTATUS UsedAfterClose()
{
    CRegKey key;
    if (key.Open(HKEY_CURRENT_USER, _T("A")))
        return 1;
    key.Close();
    return key.DeleteValue(_T("B")); // expect: no-closed-key
}

void Attached()
{
    HKEY raw;
    if (RegOpenKeyEx(HKEY_CURRENT_USER, _T("A"), 0, KEY_READ, &raw))
        return;
    CRegKey key;
    key.Attach(raw);
}

HKEY Detached()
{
    CRegKey key;
    return key.Open(HKEY_CURRENT_USER, _T("A")) ? nullptr : key.Detach();
}

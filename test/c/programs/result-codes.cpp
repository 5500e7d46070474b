#include "codes.h"

void WithHresult(HKEY root)
{
    HKEY key;
    HRESULT result = RegOpenKeyW(root, L"Codes", &key) ? APP_E_NO_SETTINGS : S_OK;
    if (SUCCEEDED(result))
        RegCloseKey(key);
}

void WithOwnCodes(HKEY root)
{
    HKEY key;
    int code = APP_OK;
    if (RegOpenKeyW(root, L"Codes", &key))
        code = APP_MISSING;
    if (code >= 0)
        RegCloseKey(key);
}

static Status Open(HKEY root, HKEY *key)
{
    if (RegOpenKeyW(root, L"Codes", key))
        return Status::Missing;
    return Status::Ok;
}

void WithEnumeration(HKEY root)
{
    HKEY key;
    if (Open(root, &key) == Status::Ok)
        RegCloseKey(key);
}

void WithoutClose(HKEY root)
{
    HKEY key;
    if (Open(root, &key) == Status::Ok) // expect: no-leaked-key
        Announce();
}

void OrDie(HKEY root)
{
    HKEY key;
    if (RegOpenKeyW(root, L"Codes", &key))
        LOG(FATAL) << "no codes";
    RegCloseKey(key);
}

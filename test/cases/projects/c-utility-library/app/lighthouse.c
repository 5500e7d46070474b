/* No line here names a function of the API, and the header is found on an include path that no file states. */
#include "store.h"

void Announce(LPCWSTR keeper, LPCWSTR coast);

HRESULT GreetKeeper(void)
{
    HKEY tower = NULL;
    WCHAR keeper[80], coast[80];
    DWORD bytes = sizeof keeper;
    HRESULT result = StoreOpen(HKEY_CURRENT_USER, L"Software\\Lighthouse", KEY_READ, &tower);
    LeaveOnFailure(result);
    result = StoreReadText(tower, L"Keeper", keeper, &bytes);
    LeaveOnFailure(result);
    result = StoreReadText(tower, L"Coast", coast, &bytes); // expect: no-stale-size
    LeaveOnFailure(result);
    Announce(keeper, coast);
Leave:
    ReleaseStore(tower);
    return result;
}

HRESULT SetPeriod(DWORD seconds)
{
    HKEY tower = NULL;
    HRESULT result = StoreOpen(HKEY_CURRENT_USER, L"Software\\Lighthouse", KEY_WRITE, &tower); // expect: no-leaked-key; allow: handle-missing-entry
    LeaveOnFailure(result);
    result = StoreWriteNumber(tower, L"Period", seconds);
Leave:
    return result;
}

HRESULT SetRange(DWORD miles)
{
    HKEY tower = NULL;
    HRESULT result = StoreOpen(HKEY_CURRENT_USER, L"Software\\Lighthouse", KEY_READ, &tower);
    LeaveOnFailure(result);
    result = StoreWriteNumber(tower, L"Range", miles); // expect: require-access-rights
Leave:
    ReleaseStore(tower);
    return result;
}

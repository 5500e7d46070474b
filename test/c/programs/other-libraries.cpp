#include <offreg.h>
#include <shlwapi.h>

DWORD Offline(ORHKEY hive)
{
    ORHKEY key;
    WCHAR name[64];
    DWORD length = sizeof name;
    if (OROpenKey(hive, L"Software", &key)) return 0; // expect: no-leaked-key
    return OREnumKey(key, 0, name, &length, nullptr, nullptr, nullptr); // expect: no-wrong-size
}

bool HasHandler(HKEY parent)
{
    HKEY key, copy = SHRegDuplicateHKey(parent); // expect: no-leaked-key
    if (FAILED(AssocQueryKeyW(0, ASSOCKEY_APP, L".tide", nullptr, &key))) return false;
    RegCloseKey(key);
    return true;
}

void Show(HKEY key)
{
    WCHAR text[MAX_PATH];
    DWORD needed;
    if (!RegLoadMUIStringW(key, L"Title", text, ARRAYSIZE(text), &needed, 0, nullptr)) _putws(text); // expect: no-wrong-size
    WCHAR path[MAX_PATH];
    SHRegGetPathW(key, nullptr, L"Home", path, 0); // expect: no-unchecked-status
    _putws(path);
}

void *Descriptor(HKEY key)
{
    DWORD bytes = 0;
    if (RegGetKeySecurity(key, DACL_SECURITY_INFORMATION, nullptr, &bytes) != ERROR_INSUFFICIENT_BUFFER) return nullptr;
    void *descriptor = malloc(bytes);
    return RegGetKeySecurity(key, DACL_SECURITY_INFORMATION, descriptor, &bytes) ? nullptr : descriptor;
}

LSTATUS NamedWithItsLibrary()
{
    HKEY key;
    if (ADVAPI32$RegOpenKeyExW(HKEY_CURRENT_USER, L"Tides", 0, KEY_READ, &key)) return 1; // expect: no-leaked-key
    return SHSetValueW(key, nullptr, L"Name", REG_SZ, L"Ebb", 8); // expect: require-access-rights
}

bool ClearedByFailure(CRegKey &key, WCHAR (&text)[80])
{
    ULONG length = 80;
    if (key.QueryStringValue(L"New", text, &length) != ERROR_FILE_NOT_FOUND) return false;
    return key.QueryStringValue(L"Old", text, &length) == ERROR_SUCCESS; // expect: no-stale-size
}

#include "profile.h"

bool Profile::LoadNames(HKEY key)
{
    DWORD size = sizeof(m_first);
    if (RegQueryValueExW(key, L"First", nullptr, nullptr, (LPBYTE)m_first, &size))
        return false;
    return !RegQueryValueExW(key, L"Last", nullptr, nullptr, (LPBYTE)m_last, &size); // expect: no-stale-size
}

bool Profile::LoadNumbers(HKEY key)
{
    DWORD size = sizeof(m_width);
    if (RegQueryValueExW(key, L"Width", nullptr, nullptr, (LPBYTE)&m_width, &size))
        return false;
    return !RegQueryValueExW(key, L"Height", nullptr, nullptr, (LPBYTE)&m_height, &size);
}

HRESULT Profile::Forget(HKEY key)
{
    RETURN_IF_FAILED(RegDeleteValueW(key, L"First")); // expect: no-status-misuse
    RETURN_IF_FAILED(HRESULT_FROM_WIN32(RegDeleteValueW(key, L"Last")));
    return S_OK;
}

LSTATUS Profile::Rename(HKEY key, std::wstring_view name)
{
    return RegSetValueExW(key, L"First", 0, REG_SZ, (const BYTE *)name.data(), name.size()); // expect: no-wrong-size
}

void Profile::Touch()
{
    CRegKey key; // expect: no-closed-key
    if (key.Open(HKEY_CURRENT_USER, L"Profile") == ERROR_SUCCESS)
        RegCloseKey(key);
}

static bool ReadFolder(HKEY key, wchar_t *folder, DWORD size)
{
    return RegQueryValueExW(key, L"Folder", nullptr, nullptr, (LPBYTE)folder, &size) == 0; // expect: require-terminator
}

size_t Profile::FolderLength(HKEY key)
{
    return ReadFolder(key, m_folder, sizeof(m_folder)) ? wcslen(m_folder) : 0;
}

static bool ReadTitle(HKEY key, wchar_t *title, DWORD length)
{
    DWORD size = length * sizeof(wchar_t);
    return RegQueryValueExW(key, L"Title", nullptr, nullptr, (LPBYTE)title, &size) == 0; // expect: require-terminator
}

size_t Profile::TitleLength(HKEY key)
{
    return ReadTitle(key, m_title, _countof(m_title)) ? wcslen(m_title) : 0;
}

void CopiesIntoAStringClass(HKEY key, Launch &launch)
{
    WCHAR text[MAX_PATH];
    DWORD size = sizeof text;
    if (RegGetValueW(key, NULL, L"Program", RRF_RT_REG_SZ, NULL, text, &size)) return;
    launch.program = text;
    size = sizeof text;
    if (!RegGetValueW(key, NULL, L"Options", RRF_RT_REG_SZ, NULL, text, &size)) launch.options = text;
    Announce(launch.program);
}

template <class Value> void AsksForTheType(HKEY key)
{
    if (typeid(Value) == typeid(unsigned long)) RegDeleteValueW(key, L"Number"); // expect: no-ignored-status
}

LSTATUS SavesOneItem(HKEY key, Profile &profile, int at)
{
    return RegSetValueExW(key, L"Recent", 0, REG_SZ, (const BYTE *)profile.recent[at], wcslen(profile.recent[at]) + 1); // expect: no-wrong-size
}

void TestsOneItemTwice(Profile &profile, int at)
{
    HKEY key;
    if (profile.enabled[at] && RegOpenKeyExW(HKEY_CURRENT_USER, L"Software", 0, KEY_READ, &key)) return;
    if (profile.enabled[at]) RegCloseKey(key);
}

void KeepsAKeyAsAnItem(Profile &profile, int at)
{
    HKEY key;
    if (!RegOpenKeyExW(HKEY_CURRENT_USER, L"Software", 0, KEY_READ, &key)) profile.keys[at] = key;
}

void KeepsAKeyInALocalObject(int at)
{
    Profile profile;
    HKEY key;
    if (!RegOpenKeyExW(HKEY_CURRENT_USER, L"Software", 0, KEY_READ, &key)) profile.keys[at] = key;
}

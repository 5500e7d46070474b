#include <atlstr.h>
#include <string>
#include <vector>

void Show(LPCWSTR text);

void NamesUntested(HKEY key, DWORD count)
{
    for (DWORD at = 0; at < count; at++) {
        CStringW name;
        DWORD length = 64;
        RegEnumKeyExW(key, at, name.GetBuffer(64), &length, NULL, NULL, NULL, NULL); // expect: no-unchecked-status
        name.ReleaseBuffer();
        Show(name);
    }
}

bool LentTooLittle(HKEY key, CStringW &text)
{
    DWORD bytes = 512;
    LSTATUS status = RegGetValueW(key, NULL, L"A", RRF_RT_REG_SZ, NULL, text.GetBuffer(64), &bytes); // expect: no-wrong-size
    text.ReleaseBuffer();
    return !status;
}

CStringW ReleasedInBytes(HKEY key)
{
    CStringW text;
    DWORD bytes = 128;
    if (RegGetValueW(key, NULL, L"A", RRF_RT_REG_SZ, NULL, text.GetBuffer(64), &bytes)) return L""; // expect: no-wrong-size
    text.ReleaseBuffer(bytes);
    return text;
}

CStringW Probed(CRegKey &key)
{
    CStringW text;
    ULONG length = 0;
    if (key.QueryStringValue(L"A", nullptr, &length)) return text;
    LONG status = key.QueryStringValue(L"A", text.GetBuffer(length), &length);
    text.ReleaseBuffer(status ? 0 : -1);
    return text;
}

LSTATUS WrittenFromItsBuffer(HKEY key, CStringW text)
{
    return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)text.GetBuffer(1), (text.GetLength() + 1) * 2);
}

LSTATUS CharactersOnly(HKEY key, const std::wstring &text)
{
    std::vector<wchar_t> copy(text.begin(), text.end());
    return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)copy.data(), copy.size() * 2); // expect: require-terminator
}

LSTATUS CharactersAndTerminator(HKEY key, const std::wstring &text)
{
    std::vector<wchar_t> copy(text.begin(), text.end());
    copy.push_back(0);
    return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)copy.data(), copy.size() * 2);
}

std::wstring CutBlindly(HKEY key, int how)
{
    wchar_t data[64];
    DWORD bytes = sizeof data;
    if (RegQueryValueExW(key, L"A", 0, 0, (BYTE *)data, &bytes)) return L""; // expect: require-terminator
    std::wstring text(data, bytes / 2);
    if (how) text.resize(text.size() - 1);
    return text;
}

size_t StringOfBytes(HKEY key)
{
    std::basic_string<BYTE> raw(100, 0);
    DWORD bytes = 100;
    if (RegQueryValueExW(key, L"A", 0, 0, raw.data(), &bytes)) return 0;
    raw.resize(bytes);
    return raw.size();
}

LSTATUS AllocatedByItsHolder(HKEY key)
{
    CHeapPtr<WCHAR> name;
    DWORD length = 200;
    name.Allocate(100);
    return RegEnumKeyExW(key, 0, name, &length, 0, 0, 0, 0); // expect: no-wrong-size
}

bool AsLongAsItsData(HKEY key, bool cut)
{
    DWORD bytes = 0;
    if (RegGetValueW(key, 0, L"A", RRF_RT_REG_SZ, 0, 0, &bytes)) return false;
    std::wstring text(bytes / 2, 0);
    if (cut) return !RegGetValueW(key, 0, L"A", RRF_RT_REG_SZ, 0, &text[0], &bytes) && std::wstring(text.c_str()) == L"on";
    return !RegGetValueW(key, 0, L"A", RRF_RT_REG_SZ, 0, &text[0], &bytes) && !text.compare(L"on"); // expect: no-value-mismatch
}

bool ScannedAgain(HKEY key)
{
    char data[64];
    DWORD bytes = sizeof data;
    if (RegGetValueA(key, 0, "A", RRF_RT_REG_SZ, 0, data, &bytes)) return false;
    std::string all(data, bytes);
    return std::string(all.c_str()) == "on";
}

LSTATUS SizeOfTheVector(HKEY key)
{
    std::vector<BYTE> data(128);
    DWORD bytes = sizeof data;
    return RegQueryValueExW(key, L"A", 0, 0, data.data(), &bytes); // expect: no-wrong-size
}

LSTATUS Listed(HKEY key, const std::wstring &first, const std::wstring &last, bool ended)
{
    std::wstring list = first + L'\0' + last;
    if (!ended) return RegSetValueExW(key, L"A", 0, REG_MULTI_SZ, (BYTE *)list.c_str(), list.size() * 2 + 2); // expect: require-terminator
    list.push_back(0);
    return RegSetValueExW(key, L"A", 0, REG_MULTI_SZ, (BYTE *)list.c_str(), list.size() * 2 + 2);
}

LSTATUS CastAndFixed(HKEY key, const CStringW &text)
{
    return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)(LPCWSTR)text, 512); // expect: no-wrong-size
}

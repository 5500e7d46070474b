#include <array>
#include <string>
#include <vector>

std::wstring StringKeepsItsTerminator(HKEY key)
{
    DWORD bytes = 0;
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, nullptr, &bytes))
        return {};
    std::wstring text;
    text.resize(bytes / sizeof(wchar_t));
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, (LPBYTE)text.data(), &bytes))
        return {};
    return text.c_str();
}

std::wstring VectorHasNone(HKEY key)
{
    DWORD bytes = 0;
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, nullptr, &bytes))
        return {};
    std::vector<wchar_t> data(bytes / sizeof(wchar_t));
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, (LPBYTE)&data[0], &bytes)) // expect: require-terminator
        return {};
    return std::wstring(data.data());
}

std::wstring CutsBlindly(HKEY key)
{
    wchar_t text[64];
    DWORD bytes = sizeof(text);
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, (LPBYTE)text, &bytes)) // expect: require-terminator
        return {};
    return std::wstring(text, bytes / sizeof(wchar_t) - 1);
}

std::wstring ResizedInBytes(HKEY key)
{
    std::wstring text(MAX_PATH, L'\0');
    DWORD bytes = static_cast<DWORD>(text.size() * sizeof(wchar_t));
    if (RegGetValueW(key, nullptr, L"A", RRF_RT_REG_SZ, nullptr, text.data(), &bytes)) // expect: no-wrong-size
        return {};
    text.resize(bytes);
    return text;
}

std::vector<BYTE> GrowsAndRetries(HKEY key)
{
    std::vector<BYTE> data(16);
    DWORD size = DWORD(data.size());
    LSTATUS status;
    while ((status = RegQueryValueExW(key, L"A", nullptr, nullptr, data.data(), &size)) == ERROR_MORE_DATA)
        data.resize(size);
    data.resize(status == ERROR_SUCCESS ? size : 0);
    return data;
}

LSTATUS ArrayInCharacters(HKEY key)
{
    constexpr size_t kLength = 64;
    std::array<wchar_t, kLength> text{};
    auto size = static_cast<DWORD>(text.size());
    return RegGetValueW(key, nullptr, L"A", RRF_RT_REG_SZ, nullptr, text.data(), &size); // expect: no-wrong-size
}

LSTATUS WrittenInCharacters(HKEY key, const std::wstring &text)
{
    return RegSetValueExW(key, L"A", 0, REG_SZ, (const BYTE *)text.c_str(), text.length() + 1); // expect: no-wrong-size
}

LSTATUS NarrowToWide(HKEY key, const std::string &text)
{
    return RegSetValueExW(key, L"A", 0, REG_SZ, (const BYTE *)text.c_str(), text.size() + 1); // expect: no-value-mismatch
}

bool HeapArray(HKEY key)
{
    DWORD size = 64;
    auto data = std::make_unique<BYTE[]>(size);
    if (RegQueryValueExW(key, L"A", nullptr, nullptr, data.get(), (size = 64, &size)))
        return false;
    return RegQueryValueExW(key, L"B", nullptr, nullptr, data.get(), &size) == 0; // expect: no-stale-size
}

bool EachName(HKEY key)
{
    wchar_t text[64];
    DWORD size = sizeof(text);
    for (const wchar_t *name : {L"A", L"B"})
        if (RegGetValueW(key, nullptr, name, RRF_RT_REG_SZ, nullptr, text, &size)) // expect: no-stale-size
            return false;
    return true;
}

LSTATUS MeasuresTheSmartPointer(HKEY key, DWORD length)
{
    auto text = std::make_unique<wchar_t[]>(length);
    DWORD size = sizeof(text);
    return RegGetValueW(key, nullptr, L"Name", RRF_RT_REG_SZ, nullptr, text.get(), &size); // expect: no-wrong-size
}

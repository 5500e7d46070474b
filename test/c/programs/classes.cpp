#include "project.h"

namespace app {

class API_EXPORT Key final {
public:
    Key() : handle_{nullptr} {}
    explicit Key(HKEY handle) noexcept : handle_(handle) {}
    ~Key() { if (handle_) ::RegCloseKey(handle_); }
    operator HKEY() const { return handle_; }
    HKEY *operator&() { return &handle_; }
    HKEY &slot() { return handle_; }
    bool Read(const wchar_t *name, wchar_t *text, DWORD &size) const;
    bool Read(const wchar_t *name, DWORD &number) const;

private:
    HKEY handle_;
};

bool Key::Read(const wchar_t *name, wchar_t *text, DWORD &size) const
{
    return RegGetValueW(handle_, nullptr, name, RRF_RT_REG_SZ, nullptr, text, &size) == ERROR_SUCCESS;
}

bool Key::Read(const wchar_t *name, DWORD &number) const
{
    DWORD size = sizeof number;
    return RegGetValueW(handle_, nullptr, name, RRF_RT_REG_DWORD, nullptr, &number, &size) == ERROR_SUCCESS;
}

struct Careless {
    HKEY key = nullptr;
};

} // namespace app

bool StaleThroughAReference()
{
    app::Key key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key) != ERROR_SUCCESS)
        return false;
    wchar_t text[64];
    DWORD size = sizeof(text), number;
    if (!key.Read(L"N", number) || !key.Read(L"A", text, size))
        return false;
    return key.Read(L"B", text, size); // expect: no-stale-size
}

LSTATUS RightsThroughAConversion()
{
    app::Key key;
    if (LSTATUS status = RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key.slot()))
        return status;
    return RegDeleteValueW(key, L"B"); // expect: require-access-rights
}

void NoDestructor()
{
    app::Careless holder;
    (void)RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &holder.key); // expect: no-leaked-key
}

void ClassesOfOtherFiles()
{
    AutoKey first;
    HKEY second, third, fourth = nullptr;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &first) || RegOpenKeyExW(first, L"B", 0, KEY_READ, &second))
        return;
    KeyGuard guard(second);
    if (RegOpenKeyExW(second, L"C", 0, KEY_READ, &third))
        return;
    AutoKey owner = third;
    KeyGuard early(fourth);
    (void)RegOpenKeyExW(second, L"D", 0, KEY_READ, &fourth);
}

LSTATUS OutParametersOfOtherFiles(BYTE *data)
{
    HKEY key = nullptr;
    DWORD size;
    FindKey(key);
    MeasureBuffer(data, size);
    return RegQueryValueExW(key, L"A", nullptr, nullptr, data, &size);
}

bool Dialog::OpenSettings()
{
    return RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &m_key) == ERROR_SUCCESS;
}

static HKEY OpenOrThrow(const wchar_t *path, REGSAM access = KEY_READ)
{
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, path, 0, access, &key))
        throw Error{path};
    return key;
}

void SecondOpenThrows()
{
    HKEY first = OpenOrThrow(L"A"); // expect: no-leaked-key
    app::Key second(OpenOrThrow(L"B"));
    RegCloseKey(first);
}

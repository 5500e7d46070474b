#include <windows.h>

#ifdef WITH_VIEW
LONG Split(REGSAM view,
#else
LONG Split(
#endif
           HKEY root)
{
    HKEY key;
    return RegOpenKeyW(root, L"A", &key); // expect: no-leaked-key
}

#ifdef STUBS
DECLARE_STUB(Second)
#else
LONG Second(HKEY root)
{
    HKEY key;
    return RegOpenKeyW(root, L"A", &key); // expect: no-leaked-key
}
#endif

int Unclosed(int count {
    return count;
}
LONG AfterUnclosed(HKEY root)
{
    HKEY key;
    return RegOpenKeyW(root, L"A", &key); // expect: no-leaked-key
}

static LONG atStart = RegFlushKey(HKEY_USERS); // expect: no-unanalyzed-code

void WithLocalClass() // expect: no-unanalyzed-code
{
    struct Eraser { void Run() { RegDeleteKeyW(HKEY_USERS, L"A"); } };
}

LONG WINAPI RegFlushKey(HKEY key);

#ifdef __linux__
static LONG elsewhere = RegFlushKey(HKEY_USERS);
#endif

class Unreleased {
    HKEY key;

public:
    Unreleased() { if (RegOpenKeyW(HKEY_USERS, L"A", &key)) key = NULL; } // expect: no-leaked-key
    LONG Flush() { return RegFlushKey(key); }
};

class Lent {
    HKEY key;

public:
    Lent() { if (RegOpenKeyW(HKEY_USERS, L"A", &key)) key = NULL; }
    HKEY Get() { return key; }
};

HRESULT AfterGuard(int count)
{
    RETURN_HR_IF(E_UNEXPECTED, count != 0);
    HKEY key;
    return HRESULT_FROM_WIN32(RegOpenKeyW(HKEY_USERS, L"A", &key)); // expect: no-leaked-key
}

LONG AfterRawString()
{
    Print(R"-({ "open": (
    )-");
    HKEY key;
    return RegOpenKeyW(HKEY_USERS, L"A", &key); // expect: no-leaked-key
}

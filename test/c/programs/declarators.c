#include <windows.h>

static void Record(BOOL succeeded)
{
    DWORD saved = GetLastError();
    g_failures += !succeeded;
    SetLastError(saved);
}

LSTATUS Forget(HKEY key)
{
    LSTATUS status = RegDeleteValueW(key, L"Token");
    Record(status == ERROR_SUCCESS);
    return status;
}

void Load(HKEY root, HMODULE module)
{
    HKEY key;
    const char *origin MAYBE_UNUSED = "registry";
    if (RegOpenKeyW(root, L"Plugins", &key)) // expect: no-leaked-key
        return;
    g_start = (PLUGIN_RESULT (__stdcall *)(PLUGIN_HOST))GetProcAddress(module, "Start");
}

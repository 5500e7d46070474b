#include <windows.h>

LSTATUS reads_into_a_parameter(HKEY key, WCHAR path[MAX_PATH])
{
    DWORD size = sizeof(path);
    return RegGetValueW(key, NULL, L"Path", RRF_RT_REG_SZ, NULL, path, &size); // expect: no-wrong-size
}

LSTATUS lists_into_the_heap(HKEY key, char **result)
{
    char *name = *result = malloc(256);
    return RegEnumKeyA(key, 0, name, sizeof name); // expect: no-wrong-size
}

LSTATUS writes_a_parameter(HKEY key, LPCWSTR title)
{
    return RegSetValueExW(key, L"Title", 0, REG_SZ, (const BYTE *)title, sizeof(title)); // expect: no-wrong-size
}

LSTATUS writes_a_literal(HKEY key)
{
    const char *mode = "full screen";
    return RegSetValueExA(key, "Mode", 0, REG_SZ, mode, sizeof(mode)); // expect: no-wrong-size
}

LSTATUS writes_a_literal_that_fits(HKEY key)
{
    const char *mode = "on";
    return RegSetValueExA(key, "Mode", 0, REG_SZ, mode, strlen(mode) + sizeof(*mode));
}

LSTATUS writes_an_array(HKEY key)
{
    const char mode[] = "full screen";
    return RegSetValueExA(key, "Mode", 0, REG_SZ, mode, sizeof(mode));
}

LSTATUS stores_the_pointer_itself(HKEY key, char *shared)
{
    return RegSetValueExA(key, "Address", 0, REG_BINARY, (BYTE *)&shared, sizeof(shared));
}

#include "options.h"

void ByName(HKEY root, const char *scope)
{
    HKEY key;
    if (strcmp(scope, "user") == 0 && RegOpenKeyW(root, L"User", &key))
        return;
    if (!strcmp(scope, "user"))
        RegCloseKey(key);
}

void ByGetter(HKEY root, Options *options)
{
    HKEY key;
    if (options->GetScope() == Scope::User && RegOpenKeyW(root, L"User", &key))
        return;
    if (options->GetScope() == Scope::Machine)
        return;
    if (options->GetScope() == Scope::User)
        RegCloseKey(key);
}

void FirstOfTable(HKEY root)
{
    HKEY key;
    int i;
    for (i = 0; i < _countof(g_paths); i++)
        if (RegOpenKeyW(root, g_paths[i], &key) == ERROR_SUCCESS)
            break;
    if (i != _countof(g_paths))
        RegCloseKey(key);
}

void ByLookup(HKEY root, const Options *options)
{
    HKEY key;
    if (options->Flag("remote") && RegOpenKeyW(root, L"Remote", &key))
        return;
    if (options->Flag("remote"))
        RegCloseKey(key);
}

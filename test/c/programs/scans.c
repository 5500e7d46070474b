#include <windows.h>

static int CountCommas(const char *text)
{
    int commas = 0;
    for (int i = 0; text[i] != '\0'; i++)
        commas += text[i] == ',';
    return commas;
}

int Columns(HKEY key)
{
    char list[64];
    DWORD size = sizeof(list);
    if (RegQueryValueExA(key, "Columns", NULL, NULL, (LPBYTE)list, &size)) // expect: require-terminator
        return 0;
    return CountCommas(list) + 1;
}

int Letters(HKEY key)
{
    char name[64], *p = name;
    DWORD size = sizeof(name);
    if (RegQueryValueExA(key, "Name", NULL, NULL, (LPBYTE)name, &size)) // expect: require-terminator
        return 0;
    while (*p)
        p++;
    return p - name;
}

int LettersWithin(HKEY key)
{
    char name[64], *p = name;
    DWORD size = sizeof(name);
    if (RegQueryValueExA(key, "Name", NULL, NULL, (LPBYTE)name, &size))
        return 0;
    while (p < name + size && *p)
        p++;
    return p - name;
}

int Port(HKEY key)
{
    char text[8];
    int port = 0;
    DWORD size = sizeof(text);
    if (RegQueryValueExA(key, "Port", NULL, NULL, (LPBYTE)text, &size) == 0) // expect: require-terminator
        sscanf(text, "%d", &port);
    return port;
}

LSTATUS StoreCopy(HKEY key, const char *label)
{
    size_t length = strlen(label);
    char *copy = malloc(length);
    memcpy(copy, label, length);
    return RegSetValueExA(key, "Label", 0, REG_SZ, copy, length); // expect: require-terminator
}

LSTATUS StoreWholeCopy(HKEY key, const char *label)
{
    size_t length = strlen(label) + 1;
    char *copy = malloc(length);
    memcpy(copy, label, length);
    return RegSetValueExA(key, "Label", 0, REG_SZ, copy, length);
}

LSTATUS StoreLetters(HKEY key)
{
    char yes[] = { 'y', 'e', 's' };
    return RegSetValueExA(key, "Enabled", 0, REG_SZ, yes, sizeof(yes)); // expect: require-terminator
}

int CountPaths(HKEY key, DWORD limit)
{
    DWORD size;
    if (RegQueryValueExA(key, "Paths", NULL, NULL, NULL, &size)) return 0;
    char *paths = malloc(size);
    if (!paths || RegQueryValueExA(key, "Paths", NULL, NULL, paths, &size)) return 0; // expect: require-terminator
    return size < limit ? strlen(paths) : 0;
}

int CountIfShrunk(HKEY key)
{
    DWORD room, size;
    if (RegQueryValueExA(key, "Paths", NULL, NULL, NULL, &room)) return 0;
    char *paths = malloc(size = room);
    if (!paths || RegQueryValueExA(key, "Paths", NULL, NULL, paths, &size)) return 0;
    return size < room ? strlen(paths) : 0;
}

int CountIfTerminated(HKEY key)
{
    DWORD size;
    if (RegQueryValueExA(key, "Paths", NULL, NULL, NULL, &size)) return 0;
    char *paths = malloc(size);
    if (!paths || RegQueryValueExA(key, "Paths", NULL, NULL, paths, &size)) return 0;
    return strnlen(paths, size) < size ? strlen(paths) : 0;
}

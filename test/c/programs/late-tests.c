#include <windows.h>

size_t FolderLength(HKEY key)
{
    char folder[MAX_PATH];
    DWORD size = sizeof(folder);
    folder[sizeof(folder) - 1] = '\0';
    if (RegQueryValueExA(key, "Folder", NULL, NULL, (LPBYTE)folder, &size) || folder[sizeof(folder) - 1] != '\0')
        return 0;
    return strlen(folder);
}

static DWORD ReadText(HKEY key, WCHAR *text, DWORD size)
{
    if (RegGetValueW(key, NULL, NULL, RRF_RT_REG_SZ, NULL, text, &size))
        return LogLastFailure(L"no text");
    return ERROR_SUCCESS;
}

size_t TextLength(HKEY key)
{
    WCHAR text[64];
    return ReadText(key, text, sizeof(text)) ? 0 : wcslen(text);
}

int bytes_are_characters(HKEY key)
{
    TCHAR name[64];
    DWORD length = sizeof(name);
    return RegEnumKeyEx(key, 0, name, &length, NULL, NULL, NULL, NULL);
}

int shows_the_build(HKEY key, const TCHAR *text)
{
    return RegSetValueEx(key, "Text", 0, REG_SZ, (const BYTE *)text, lstrlen(text) + 1);
}

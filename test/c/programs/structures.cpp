#include <windows.h>

struct Tide { WCHAR station[40]; WCHAR *note; DWORD room; DWORD depth; };
void Prepare(WCHAR *text);

LSTATUS FaceInCharacters(HKEY key, LPLOGFONTW font)
{
    DWORD bytes = LF_FACESIZE;
    return RegGetValueW(key, NULL, L"Face", RRF_RT_REG_SZ, NULL, font->lfFaceName, &bytes); // expect: no-wrong-size
}

LSTATUS ShortThenLong(HKEY key, WIN32_FIND_DATAW &names)
{
    DWORD bytes = sizeof names.cAlternateFileName;
    if (RegGetValueW(key, NULL, L"Short", RRF_RT_REG_SZ, NULL, &names.cAlternateFileName, &bytes)) return 1;
    return RegGetValueW(key, NULL, L"Long", RRF_RT_REG_SZ, NULL, &names.cFileName, &bytes); // expect: no-stale-size
}

LSTATUS RectangleIntoPoint(HKEY key)
{
    POINT corner;
    DWORD bytes = sizeof(RECT);
    return RegQueryValueExW(key, L"Window", NULL, NULL, (BYTE *)&corner, &bytes); // expect: no-wrong-size
}

LONG WholeUntested(HKEY key)
{
    RECT window;
    DWORD bytes = sizeof window;
    RegQueryValueExW(key, L"Window", NULL, NULL, (BYTE *)&window, &bytes); // expect: no-unchecked-status
    return window.left;
}

LONG WholeWithDefault(HKEY key)
{
    POINT corner;
    corner.x = corner.y = 10;
    DWORD bytes = sizeof corner;
    RegQueryValueExW(key, L"Corner", NULL, NULL, (BYTE *)&corner, &bytes);
    return corner.x;
}

LSTATUS SizeNeverSet(HKEY key)
{
    Tide tide;
    tide.depth = 0;
    return RegEnumKeyExW(key, 0, tide.station, &tide.room, NULL, NULL, NULL, NULL); // expect: no-wrong-size
}

DWORD MemberUntested(HKEY key)
{
    Tide tide;
    DWORD bytes = sizeof tide.depth;
    RegQueryValueExW(key, L"Depth", NULL, NULL, (BYTE *)&tide.depth, &bytes); // expect: no-unchecked-status
    return tide.depth;
}

void MemberFilledElsewhere(HKEY key)
{
    Tide tide;
    DWORD bytes = sizeof tide.station;
    Prepare(tide.station);
    RegGetValueW(key, NULL, L"Station", RRF_RT_REG_SZ, NULL, tide.station, &bytes);
    _putws(tide.station);
}

void ClearedNameAsVerdict(HKEY key)
{
    Tide tide;
    ZeroMemory(&tide, sizeof tide);
    DWORD length = 40, type;
    RegEnumValueW(key, 0, tide.station, &length, NULL, &type, NULL, NULL);
    if (tide.station[0] && type == REG_SZ) _putws(tide.station);
}

LSTATUS SizeOfMemberPointer(HKEY key, Tide *tide)
{
    DWORD bytes = sizeof(tide->note);
    return RegGetValueW(key, NULL, L"Note", RRF_RT_REG_SZ, NULL, tide->note, &bytes); // expect: no-wrong-size
}

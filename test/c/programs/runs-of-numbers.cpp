#include "options.h"

void LoadBesideUnseenFields(HKEY key)
{
    DWORD speed = 1, volume = 5;
    RegQueryValueExW(key, L"Speed", NULL, NULL, (LPBYTE)&speed, &g_size);
    RegQueryValueExW(key, L"Pitch", NULL, NULL, (LPBYTE)&g_options.pitch, &g_size);
    RegQueryValueExW(key, L"Volume", NULL, NULL, (LPBYTE)&volume, &g_size);
}

void LoadNumberThenText(HKEY key)
{
    DWORD speed = 1;
    WCHAR voice[64] = L"";
    RegQueryValueExW(key, L"Speed", NULL, NULL, (LPBYTE)&speed, &g_size);
    RegQueryValueExW(key, L"Voice", NULL, NULL, (LPBYTE)voice, &g_size); // expect: no-stale-size
}

void LoadMargins(HKEY key)
{
    DWORD margins[4] = {0};
    DWORD size = sizeof(DWORD);
    RegQueryValueExW(key, L"Left", NULL, NULL, (LPBYTE)&margins[0], &size);
    RegQueryValueExW(key, L"Top", NULL, NULL, (LPBYTE)&margins[1], &size);
    RegQueryValueExW(key, L"Right", NULL, NULL, (LPBYTE)&margins[2], &size);
}

void LoadTables(HKEY key)
{
    DWORD widths[8] = {0}, heights[8] = {0};
    DWORD size = sizeof(widths);
    RegQueryValueExW(key, L"Widths", NULL, NULL, (LPBYTE)widths, &size);
    RegQueryValueExW(key, L"Heights", NULL, NULL, (LPBYTE)heights, &size); // expect: no-stale-size
}

void LoadNarrowThenWide(HKEY key)
{
    DWORD count = 0;
    ULONGLONG total = 0;
    DWORD size = sizeof(count);
    RegQueryValueExW(key, L"Count", NULL, NULL, (LPBYTE)&count, &size);
    RegQueryValueExW(key, L"Total", NULL, NULL, (LPBYTE)&total, &size); // expect: no-stale-size
}

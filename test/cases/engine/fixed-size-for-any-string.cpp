// A string of any length is written with a constant size, so short ones are read past their end.
#include <windows.h>
#include <string>

bool SaveFerryRoute(const std::wstring& route)
{
    HKEY timetable;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"Software\\Ferries", 0, KEY_SET_VALUE, &timetable) != ERROR_SUCCESS) // allow: handle-missing-entry
        return false;

    const BYTE* bytes = reinterpret_cast<const BYTE*>(route.c_str());
    LSTATUS status = RegSetValueExW(timetable, L"Route", 0, REG_SZ, bytes, 600); // expect: no-wrong-size
    RegCloseKey(timetable);
    return status == ERROR_SUCCESS;
}

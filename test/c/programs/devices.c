#include <windows.h>
#include <setupapi.h>
#include <cfgmgr32.h>

BOOL too_much_room(HDEVINFO set, SP_DEVINFO_DATA *device)
{
    WCHAR name[64];
    return SetupDiGetDeviceRegistryPropertyW(set, device, SPDRP_MFG, NULL, (BYTE *)name, 512, NULL); // expect: no-wrong-size
}

void untested(HDEVINFO set, SP_DEVINFO_DATA *device)
{
    WCHAR name[64];
    SetupDiGetDeviceRegistryPropertyW(set, device, SPDRP_MFG, NULL, (BYTE *)name, sizeof name, NULL); // expect: no-unchecked-status
    _putws(name);
}

WCHAR *grown(HDEVINFO set, SP_DEVINFO_DATA *device)
{
    WCHAR *ids = NULL;
    DWORD room = 0;
    while (!SetupDiGetDeviceRegistryPropertyW(set, device, SPDRP_HARDWAREID, NULL, (BYTE *)ids, room, &room)) {
        free(ids);
        if (GetLastError() != ERROR_INSUFFICIENT_BUFFER) return NULL;
        ids = malloc(room);
    }
    return ids;
}

void two_properties(DEVINST device)
{
    WCHAR text[200];
    ULONG bytes = sizeof text;
    if (CM_Get_DevNode_Registry_PropertyW(device, CM_DRP_MFG, NULL, text, &bytes, 0) != CR_SUCCESS) return;
    if (CM_Get_DevNode_Registry_PropertyW(device, CM_DRP_CLASS, NULL, text, &bytes, 0) == CR_SUCCESS) _putws(text); // expect: no-stale-size
}

void probed(DEVINST device)
{
    ULONG bytes = 0;
    if (CM_Get_DevNode_Registry_PropertyW(device, CM_DRP_MFG, NULL, NULL, &bytes, 0) != CR_BUFFER_SMALL) return;
    WCHAR *text = malloc(bytes);
    if (CM_Get_DevNode_Registry_PropertyW(device, CM_DRP_MFG, NULL, text, &bytes, 0) == CR_SUCCESS) _putws(text);
    free(text);
}

BOOL has_class(GUID *id)
{
    HKEY key;
    return !CM_Open_Class_KeyW(id, NULL, KEY_READ, RegDisposition_OpenExisting, &key, 0); // expect: no-leaked-key
}

import ctypes
import winreg

notify = ctypes.windll.advapi32.RegNotifyChangeKeyValue
kernel32 = ctypes.windll.kernel32


def without_an_event(key):
    return notify(key, True, 4, None, True)  # expect: no-notify-misuse


def on_another_machine(event):
    with winreg.ConnectRegistry(r"\\server", winreg.HKEY_LOCAL_MACHINE) as hive, winreg.OpenKey(hive, "Software") as key:
        return notify(key.handle, True, 4, event, True)  # expect: no-notify-misuse


def without_the_right(event):
    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, "Console", 0, winreg.KEY_QUERY_VALUE) as key:
        return notify(ctypes.c_void_p(int(key)), True, 4, event, True)  # expect: require-access-rights


def armed_again_while_pending(key, event):
    while notify(key, True, 4, event, True) == 0:  # expect: no-notify-misuse
        if kernel32.WaitForSingleObject(event, 1000) == 0:
            print("changed")


def armed_for_each_change(key, event, stop):
    events = (ctypes.c_void_p * 2)(event, stop)
    while notify(key, True, 4, event, True) == 0:
        if kernel32.WaitForMultipleObjects(2, events, False, 0xFFFFFFFF) != 0:
            return

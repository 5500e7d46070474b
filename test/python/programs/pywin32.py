import win32api
import win32con
import winreg


def read_only_by_default(root):
    key = win32api.RegOpenKey(root, "Tool")
    win32api.RegSetValueEx(key, "Name", 0, win32con.REG_SZ, "x")  # expect: require-access-rights


def mask_in_third_place(root):
    return win32api.RegOpenKeyEx(root, "Tool", win32con.KEY_ALL_ACCESS)  # expect: no-invalid-argument


def created_with_a_disposition(root):
    key, _ = win32api.RegCreateKeyEx(root, "Tool", samDesired=win32con.KEY_WRITE, Options=0)
    win32api.RegDeleteValue(key, "Name")
    return win32api.RegQueryValueEx(key, "Name")  # expect: require-access-rights


def closed(root):
    key = win32api.RegCreateKey(root, "Tool")
    key.close()
    win32api.RegCloseKey(key)
    return winreg.EnumKey(key, 0)  # expect: no-closed-key

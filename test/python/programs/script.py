from ctypes import *
from ctypes.wintypes import *
from winreg import *

machine = ConnectRegistry(None, HKEY_LOCAL_MACHINE)
run = OpenKey(machine, r"Software\Microsoft\Windows\CurrentVersion\Run")
print "adding the entry"
try:
    SetValueEx(run, "Tidewatch", 0, REG_SZ, "tidewatch.exe")  # expect: require-access-rights
except EnvironmentError, error:
    print error
CloseKey(run)

if __name__ == "__main__":
    key = HKEY()
    if windll.advapi32.RegOpenKeyExW(HKEY_CURRENT_USER, u"Console", 0, KEY_READ, byref(key)) == 0:
        windll.advapi32.RegDeleteValueW(key, u"FaceName")  # expect: require-access-rights, no-ignored-status
        print windll.advapi32.RegQueryValueExA(key, "FaceName", None, None, None, None)

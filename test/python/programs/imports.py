import sys
import winreg as registry
from winreg import HKEY_CURRENT_USER as hive, OpenKey as get_key, SetValueEx as put

from six.moves import winreg as compatible

if sys.platform == "win32":
    import _winreg as old
else:
    old = None


def aliased_module():
    key = registry.OpenKey(registry.HKEY_CURRENT_USER, "Software")
    registry.SetValueEx(key, "Name", 0, registry.REG_SZ, "text")  # expect: require-access-rights


def aliased_functions():
    put(get_key(hive, "Software"), "Name", 0, 1, "text")  # expect: require-access-rights


def imported_here():
    from winreg import DeleteValue, OpenKeyEx

    DeleteValue(OpenKeyEx(hive, "Software"), "Name")  # expect: require-access-rights


def through_a_compatibility_layer():
    compatible.DeleteValue(compatible.OpenKey(hive, "Software"), "Name")  # expect: require-access-rights


def with_a_fallback():
    if old is None:
        return
    old.DeleteValue(old.OpenKey(hive, "Software"), "Name")  # expect: require-access-rights


def kept_in_a_variable():
    open_key = registry.OpenKey
    registry.DeleteValue(open_key(hive, "Software"), "Name")  # expect: require-access-rights


def shadowed(registry):
    registry.DeleteValue(registry.OpenKey(hive, "Software"), "Name")

import contextlib
import winreg
from winreg import HKEY_CURRENT_USER, KEY_READ, KEY_SET_VALUE, KEY_WOW64_32KEY, KEY_WOW64_64KEY, KEY_WRITE, REG_SZ

PATH = r"Software\Harborline"


def keywords():
    with winreg.OpenKey(key=HKEY_CURRENT_USER, sub_key=PATH, access=KEY_SET_VALUE) as key:
        winreg.SetValueEx(key, "Name", 0, REG_SZ, "text")
        return winreg.QueryValueEx(key, "Name")  # expect: require-access-rights


def created_for_writing():
    with winreg.CreateKeyEx(HKEY_CURRENT_USER, PATH) as key:
        return winreg.QueryValueEx(key, "Count")[0]  # expect: require-access-rights


def created_with_every_right():
    with winreg.CreateKey(HKEY_CURRENT_USER, PATH) as key:
        winreg.SetValueEx(key, "Copy", 0, REG_SZ, winreg.QueryValueEx(key, "Name")[0])


def under_a_read_only_parent():
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH) as key:
        winreg.SetValue(key, "Child", REG_SZ, "text")
        winreg.DeleteKey(key, "Child")


def mask_as_third_argument():
    return winreg.OpenKey(HKEY_CURRENT_USER, PATH, KEY_WRITE)  # expect: no-invalid-argument


def mask_as_reserved():
    return winreg.CreateKeyEx(HKEY_CURRENT_USER, PATH, KEY_WRITE)  # expect: no-invalid-argument


def view_alone():
    return winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, KEY_WOW64_64KEY)  # expect: no-invalid-argument


def both_views():
    return winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, KEY_READ | KEY_WOW64_64KEY | KEY_WOW64_32KEY)  # expect: no-invalid-argument


def leading_backslash(name):
    return winreg.OpenKey(HKEY_CURRENT_USER, rf"\Software\{name}")  # expect: no-invalid-argument


def formatted_backslash(name):
    return winreg.OpenKey(HKEY_CURRENT_USER, "\\Software\\%s" % name)  # expect: no-invalid-argument


def backslash_after_the_unknown(base):
    return winreg.OpenKey(HKEY_CURRENT_USER, f"{base}\\Child"), winreg.OpenKey(HKEY_CURRENT_USER, "{}\\Child".format(base))


def open_settings(path=PATH, access=KEY_READ):
    return winreg.OpenKey(HKEY_CURRENT_USER, path, 0, access)


def helper_with_its_default():
    with open_settings() as key:
        winreg.DeleteValue(key, "Name")  # expect: require-access-rights


def helper_with_a_keyword():
    with open_settings(access=KEY_WRITE) as key:
        winreg.DeleteValue(key, "Name")


def default_left_to_the_caller(value=None, access=KEY_READ):
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, access) as key:
        if value is not None:
            winreg.SetValueEx(key, "Name", 0, REG_SZ, value)


def mask_that_follows_a_flag(write):
    access = KEY_READ
    if write:
        access |= KEY_WRITE
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, access) as key:
        if write:
            winreg.DeleteValue(key, "Name")


def mask_that_follows_a_list(names):
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, KEY_WRITE if names else KEY_READ) as key:
        for name in names:
            winreg.DeleteValue(key, name)


def spread_arguments(*args, **options):
    winreg.DeleteValue(winreg.OpenKey(HKEY_CURRENT_USER, PATH, *args, **options), "Name")


@contextlib.contextmanager
def settings(access=KEY_READ):
    key = winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, access)
    try:
        yield key
    finally:
        key.Close()


def through_a_context_manager():
    with settings(KEY_WRITE) as key:
        winreg.DeleteValue(key, "Name")
    with settings() as key:
        winreg.DeleteValue(key, "Name")  # expect: require-access-rights


class Store:
    ACCESS = KEY_READ

    def _open(self):
        return winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, self.ACCESS)

    @staticmethod
    def _open_for(access):
        return winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, access)

    def forget(self, name):
        with self._open() as key:
            winreg.DeleteValue(key, name)  # expect: require-access-rights

    def remember(self, name):
        with Store._open_for(KEY_WRITE) as key:
            winreg.SetValueEx(key, name, None, REG_SZ, "text")


def listed_without_the_right():
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH, 0, winreg.KEY_QUERY_VALUE) as key:
        return [winreg.EnumKey(key, index) for index in range(winreg.QueryInfoKey(key)[0])]  # expect: require-access-rights


def each_view():
    for hive, view in ((HKEY_CURRENT_USER, 0), (winreg.HKEY_LOCAL_MACHINE, KEY_WOW64_32KEY)):
        with winreg.OpenKey(hive, PATH, 0, KEY_READ | view) as key:
            winreg.DeleteValue(key, "Name")  # expect: require-access-rights


def try_quietly(action):
    try:
        action()
    except OSError:
        pass


def through_a_lambda():
    with winreg.OpenKey(HKEY_CURRENT_USER, PATH) as key:
        try_quietly(lambda: winreg.DeleteValue(key, "Name"))  # expect: require-access-rights


class Settings:
    def __init__(self):
        self._key = winreg.OpenKey(HKEY_CURRENT_USER, PATH)

    def forget(self, name):
        winreg.DeleteValue(self._key, name)  # expect: require-access-rights


def through_an_instance():
    Settings().forget("Name")


def opened_or_created(root):
    from winreg import CreateKey, DeleteValue, OpenKey

    try:
        key = OpenKey(root, "Tool")
    except FileNotFoundError:
        key = CreateKey(root, "Tool")
    DeleteValue(key, "Name")  # expect: require-access-rights


def on_a_stack(root, stack):
    from winreg import REG_SZ, OpenKey, SetValue

    key = stack.enter_context(OpenKey(root, "Tool"))
    SetValue(key, "Child", REG_SZ, "x")
    SetValue(key, "", REG_SZ, "x")  # expect: require-access-rights


def mask_with_any_view(root, view):
    from winreg import KEY_READ, OpenKey

    return OpenKey(root, "Tool", KEY_READ | view)  # expect: no-invalid-argument

import contextlib
import itertools
import winreg


def counted_up_while_deleting(key):
    for index in range(winreg.QueryInfoKey(key)[1]):
        name, _, _ = winreg.EnumValue(key, index)  # expect: no-broken-enumeration
        winreg.DeleteValue(key, name)


def counted_down_while_deleting(key):
    subkeys, values, _ = winreg.QueryInfoKey(key)
    for index in reversed(range(subkeys)):
        winreg.DeleteKey(key, winreg.EnumKey(key, index))
    for index in range(values - 1, -1, -1):
        winreg.DeleteValue(key, winreg.EnumValue(key, index)[0])


def first_entry_each_time(key):
    for _ in range(winreg.QueryInfoKey(key)[0]):
        winreg.DeleteKey(key, winreg.EnumKey(key, 0))


def advanced_only_over_what_stays(key, prefix):
    index = 0
    with contextlib.suppress(OSError):
        while True:
            name = winreg.EnumKey(key, index)
            if name.startswith(prefix):
                winreg.DeleteKey(key, name)
            else:
                index += 1


def deleted_and_done(key, wanted):
    for index in itertools.count():
        if winreg.EnumKey(key, index) == wanted:
            return winreg.DeleteKey(key, wanted)


def started_at_one(key):
    return [winreg.EnumKey(key, index) for index in range(1, winreg.QueryInfoKey(key)[0])]  # expect: no-broken-enumeration


def never_advanced(key):
    names, index = [], 0
    while True:
        try:
            names.append(winreg.EnumKey(key, index))  # expect: no-broken-enumeration
        except OSError:
            return names


def increment_skipped(key):
    index = 0
    while True:
        try:
            name = winreg.EnumKey(key, index)  # expect: no-broken-enumeration
        except WindowsError:
            break
        try:
            print(winreg.QueryValueEx(winreg.OpenKey(key, name), "DisplayName"))
        except FileNotFoundError:
            continue
        index += 1


def endless_after_the_last_entry(key):
    for index in itertools.count():
        try:
            print(winreg.EnumKey(key, index))  # expect: no-broken-enumeration
        except OSError:
            pass


def other_errors_raised(key):
    for index in itertools.count():
        try:
            print(winreg.EnumKey(key, index))
        except OSError as error:
            if error.winerror == 259:
                break
            raise


def failures_skipped_in_a_counted_loop(key):
    for index in range(1024):
        try:
            print(winreg.EnumKey(key, index))
        except OSError:
            continue


def advanced_in_finally(key):
    index = 0
    while True:
        try:
            name = winreg.EnumKey(key, index)
            if name.startswith("."):
                continue
            print(name)
        except (OSError, ValueError):
            break
        finally:
            index += 1

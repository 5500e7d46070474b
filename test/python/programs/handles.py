import winreg
from winreg import HKEY_CURRENT_USER as HKCU


def used_after_the_block():
    with winreg.OpenKey(HKCU, "Console") as key:
        face = winreg.QueryValueEx(key, "FaceName")
    return face, winreg.QueryValueEx(key, "FontSize")  # expect: no-closed-key


def closed_inside_the_loop(names):
    key = winreg.OpenKey(HKCU, "Console")
    for name in names:
        print(winreg.QueryValueEx(key, name))  # expect: no-closed-key
        winreg.CloseKey(key)


def closed_twice():
    with winreg.OpenKey(HKCU, "Console") as key:
        key.Close()
        winreg.CloseKey(key)


def left_to_the_collector():
    key = winreg.OpenKey(HKCU, "Console")
    return winreg.QueryValueEx(key, "FaceName")[0]


def closed_if_it_opened():
    key = None
    try:
        key = winreg.OpenKey(HKCU, "Console")
        return winreg.QueryValueEx(key, "FaceName")
    except OSError:
        return None
    finally:
        if key:
            winreg.CloseKey(key)


def detached_and_closed():
    with winreg.OpenKey(HKCU, "Console") as key:
        handle = key.Detach()
    try:
        return winreg.QueryValueEx(handle, "FaceName")
    finally:
        winreg.CloseKey(handle)


def detached_for_the_caller():
    return winreg.OpenKey(HKCU, "Console").Detach()


def detached_and_dropped():
    handle = winreg.OpenKey(HKCU, "Console").Detach()  # expect: no-leaked-key
    return winreg.QueryValueEx(handle, "FaceName")[0]


def reopened(paths):
    for path in paths:
        try:
            key = winreg.OpenKey(HKCU, path)
        except FileNotFoundError:
            continue
        else:
            print(winreg.QueryValue(key, None))
            key.Close()


def found_or_not(paths):
    for path in paths:
        key = winreg.OpenKey(HKCU, path)
        if winreg.QueryValue(key, None):
            break
        key.Close()
    else:
        return None
    return winreg.QueryValueEx(key, "Name")


def false_once_closed(root):
    import winreg

    key = winreg.OpenKey(root, "Tool")
    winreg.CloseKey(key)
    return winreg.EnumKey(key, 0) if key else None


def unbound_in_finally(path):
    try:
        key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, path)
        return winreg.QueryValueEx(key, "Model")[0]
    finally:
        winreg.CloseKey(key)  # expect: no-closed-key


def unbound_but_caught(path):
    try:
        key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, path)
        return winreg.QueryValueEx(key, "Model")[0]
    finally:
        try:
            winreg.CloseKey(key)
        except NameError:
            pass


def calls_in_a_lambda_and_a_del(key, seen):
    del seen[winreg.EnumKey(key, 0)]
    return map(lambda name: winreg.QueryValue(key, name), seen)

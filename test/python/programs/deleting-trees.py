import os
import winreg


def by_parent(parent, name):
    with winreg.OpenKey(parent, name) as key:
        for index in range(winreg.QueryInfoKey(key)[0]):
            by_parent(key, winreg.EnumKey(key, index))  # expect: no-broken-enumeration
    winreg.DeleteKey(parent, name)


def by_path(root, path):
    with winreg.OpenKey(root, path) as key:
        for index in range(winreg.QueryInfoKey(key)[0]):
            by_path(root, os.path.join(path, winreg.EnumKey(key, index)))  # expect: no-broken-enumeration
    winreg.DeleteKey(root, path)


def one_level(root, path):
    with winreg.OpenKey(root, path) as key:
        for index in range(winreg.QueryInfoKey(key)[0]):
            name = winreg.EnumKey(key, index)  # expect: no-broken-enumeration
            winreg.DeleteKey(root, "%s\\%s" % (path, name))


def elsewhere(root, path):
    with winreg.OpenKey(root, path) as key:
        for index in range(winreg.QueryInfoKey(key)[0]):
            name = winreg.EnumKey(key, index)
            winreg.DeleteKey(root, f"{path}\\Cache\\{name}")
            winreg.DeleteKey(root, f"{path}\\{name}\\Cache")


def always_the_first(parent, name):
    with winreg.OpenKey(parent, name) as key:
        for _ in range(winreg.QueryInfoKey(key)[0]):
            always_the_first(key, winreg.EnumKey(key, 0))
    winreg.DeleteKey(parent, name)


def only_empty_ones(parent, name):
    with winreg.OpenKey(parent, name) as key:
        index = 0
        while index < winreg.QueryInfoKey(key)[0]:
            if not only_empty_ones(key, winreg.EnumKey(key, index)):
                index += 1
        if winreg.QueryInfoKey(key)[1]:
            return False
    winreg.DeleteKey(parent, name)
    return True


def until_none_is_left(root, path):
    try:
        key = winreg.OpenKey(root, path)
    except FileNotFoundError:
        return
    with key:
        while True:
            try:
                name = winreg.EnumKey(key, 0)
            except OSError:
                break
            until_none_is_left(root, path + "\\" + name)
    winreg.DeleteKey(root, path)


def subkeys(key):
    index = 0
    while True:
        try:
            yield winreg.EnumKey(key, index)  # expect: no-broken-enumeration
        except OSError:
            return
        index += 1


def value_names(key):
    for index in range(winreg.QueryInfoKey(key)[1]):
        yield winreg.EnumValue(key, index)[0]


def through_a_generator(key):
    for name in subkeys(key):
        if not name.startswith("old"):
            continue
        winreg.DeleteKey(key, name)


def listed_first(key):
    for name in list(value_names(key)):
        winreg.DeleteValue(key, name)


def only_one(key, other):
    for name in value_names(key):
        winreg.DeleteValue(other, name)
        if name == "Last":
            winreg.DeleteValue(key, name)
            break
    else:
        winreg.CloseKey(key)

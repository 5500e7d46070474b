from . import hive
from tram.hive import open_home, put_number


def save_line(line):
    with open_home() as home:
        put_number(home, "Line", line)  # expect: require-access-rights


def save_stop(stop):
    with hive.open_home(0x20006) as home:  # allow: handle-missing-entry
        hive.put_number(home, "Stop", stop)

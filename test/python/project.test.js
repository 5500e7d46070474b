import { afterEach, expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project, rulesOf } from '../support/project.js';

const HIVE = `import winreg
def open_home(access=winreg.KEY_READ):
    return winreg.OpenKey(winreg.HKEY_CURRENT_USER, "Tram", 0, access)
def forget(key):
    winreg.DeleteValue(key, "Line")
class Home:
    def __init__(self):
        self.key = open_home()
    def drop(self, key):
        forget(key)
`;
const misuse = (module = '') =>
  `def f():\n    ${module}forget(${module}open_home())  # expect: require-access-rights\n`;

let project;
afterEach(() => project.remove());

test.each(
  Object.entries({
    'a relative import': { 'tram/a.py': `from .hive import open_home, forget\n${misuse()}`, 'tram/hive.py': HIVE },
    'a module of the package above': {
      'tram/ui/a.py': `from .. import hive\n${misuse('hive.')}`,
      'tram/hive.py': HIVE,
    },
    'a module beside a script': { 'a.py': `import hive as h\n${misuse('h.')}`, 'hive.py': HIVE },
    'a package under src': {
      'tools/a.py': `import tram.hive\n${misuse('tram.hive.')}`,
      'src/tram/__init__.py': '',
      'src/tram/hive.py': HIVE,
    },
    'names that a package passes on, in a cycle': {
      'a.py': `from tram import *\n${misuse()}`,
      'tram/__init__.py': 'from .other import *\nfrom .hive import open_home, forget',
      'tram/other.py': 'from . import *',
      'tram/hive.py': HIVE,
    },
    'a field that an inherited constructor sets': {
      'a.py':
        'from hive import Home\nclass Stop(Home):\n    def f(self):\n        self.drop(self.key)  # expect: require-access-rights',
      'hive.py': HIVE,
    },
    'a field that another method sets too': {
      'a.py':
        'from hive import Home\nclass Stop(Home):\n    def f(self):\n        self.drop(self.key)\n    def g(self, key):\n        self.key = key',
      'hive.py': HIVE,
    },
    'a mask from another module': {
      'a.py':
        'import winreg\nfrom masks import READ\nwinreg.DeleteValue(winreg.OpenKey(root, "A", 0, READ), "B")  # expect: require-access-rights',
      'masks.py': 'READ = 0x20019',
    },
    'a hook that another module sets': {
      'a.py': 'from native import delete\ndef f(key):\n    delete(key, "A")',
      'native.py': `import ctypes
def check(status, *_):
    if status: raise OSError()
delete = ctypes.windll.advapi32.RegDeleteValueW
delete.errcheck = check`,
    },
    'a foreign function of another module': {
      'a.py': 'from native import delete\ndef f(key):\n    delete(key, "A")  # expect: no-ignored-status',
      'native.py': 'import ctypes\ndelete = ctypes.windll.advapi32.RegDeleteValueW',
    },
    'two packages of one name': {
      'tools/a.py': 'from tram.hive import open_home, forget\nforget(open_home())',
      ...Object.fromEntries(
        ['old', 'new'].flatMap((top) => [
          [`${top}/tram/__init__.py`, ''],
          [`${top}/tram/hive.py`, HIVE],
        ]),
      ),
    },
  }),
)('%s', (_, files) => {
  project = new Project({ ...files, '.git/HEAD': '' });
  const [[name, code]] = Object.entries(files);
  expect(disagreements(code, project.path(name))).toEqual([]);
});

test('the command finds a helper before it has loaded a parser', () => {
  project = new Project({ 'a.py': `from hive import *\n${misuse()}`, 'hive.py': HIVE, '.git/HEAD': '' });
  expect(rulesOf(project.messages(['a.py']))).toEqual({ 'a.py': ['require-access-rights'] });
});

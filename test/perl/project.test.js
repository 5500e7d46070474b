import { afterEach, expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project } from '../support/project.js';

const HIVE = `package Tram::Hive;
use Win32API::Registry qw(:ALL);
sub open_home { RegOpenKeyEx(HKEY_CURRENT_USER, 'Tram', 0, KEY_READ, my $key) or die; return $key }
sub forget { my ($key) = @_; RegDeleteValue($key, 'Line') or die }
sub new { my $class = shift; return bless { key => open_home() }, $class }
sub drop { my $self = shift; forget($self->{key}) }
1;`;
const DENIED = '# expect: require-access-rights';

let project;
afterEach(() => project.remove());

test.each(
  Object.entries({
    'imported subs': {
      'bin/a.pl': `use Tram::Hive qw(:all);\nforget(open_home()); ${DENIED}`,
      'lib/Tram/Hive.pm': HIVE,
    },
    'qualified subs': {
      'a.pl': `require Tram::Hive;\nTram::Hive::forget(Tram::Hive::open_home()); ${DENIED}`,
      'perl/site/Tram/Hive.pm': HIVE,
    },
    'a required file': {
      'a.pl': `require './hive.pl';\nsub f { open_home(); 1 } # expect: no-leaked-key`,
      'hive.pl': HIVE,
    },
    'an object': {
      'a.pl': `use Tram::Hive;\nmy $hive = Tram::Hive->new;\n$hive->drop; ${DENIED}`,
      'Tram/Hive.pm': HIVE,
    },
    'a module that is not loaded': { 'a.pl': 'forget(open_home());', 'Tram/Hive.pm': HIVE },
    'a tied key': {
      'a.pl': `use Home;\nmy $key = home() or die;\n$key->{'/Line'} = 1; ${DENIED}`,
      'Home.pm': "use Win32::TieRegistry;\nsub home { $Registry->Open('CUser/Tram', { Access => 'KEY_READ' }) }",
    },
    'a binding that is not modelled': {
      'a.pl':
        "use Win32::API;\nmy $flush = Win32::API->new('advapi32', 'RegFlushKey', 'N', 'N'); # expect: no-unanalyzed-code",
    },
  }),
)('%s', (_, files) => {
  project = new Project({ ...files, '.git/HEAD': '' });
  const [[name, code]] = Object.entries(files);
  expect(disagreements(code, project.path(name))).toEqual([]);
});

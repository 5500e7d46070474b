import { describe } from 'vitest';
import { API, checkEach } from './support.js';

const OPEN = `RegOpenKeyEx(HKEY_USERS, 'a', 0, KEY_READ, my $key)`;

describe('keys', () => {
  checkEach(API, {
    'left open by the caller of a helper that reads $_[0]': `sub top { RegOpenKeyEx(HKEY_USERS, $_[0], 0, KEY_READ, my $key) or return; $key }
      sub f { my $key = top('a') or return; 1 } # expect: no-leaked-key`,
    'closed by defer': `sub f { ${OPEN} or return; defer { RegCloseKey($key) } return 1 if $_[0]; 2 }`,
    'closed under a condition that is tested twice': `sub f { my ($name, $key) = @_;
      return if $name =~ /a/ && !RegOpenKey(HKEY_USERS, 'a', $key); RegCloseKey($key) if $name =~ /a/; 1 }`,
    'not used after a logger dies': `sub f { ${OPEN} or $log->logdie('no'); RegFlushKey($key) or warn; RegCloseKey($key) }`,
    'left open by die': `sub f { ${OPEN} or return; # expect: no-leaked-key
      die 'no' if $_[0]; RegCloseKey $key }`,
    'left open by next': `for my $name (@ARGV) { ${OPEN} or next; # expect: no-leaked-key
      next if $name eq 'x'; RegCloseKey($key) }`,
    'left open by the caller of a helper': `sub get { ${OPEN} or return; $key }
      sub f { my $k = get() or return; # expect: no-leaked-key
      1 }`,
    'left open as the script ends': `${OPEN} or die; die 'no' if @ARGV; print 1;`,
    'closed after an eval': `sub f { ${OPEN} or die; my $ok = eval { die 'x' if $_[0]; return 1 if $_[1]; 1 };
      &RegCloseKey($key); die $@ unless $ok }`,
    'closed on the way out of a bare block': `sub f { ${OPEN} or return; { last if $_[0]; work() } RegCloseKey($key) }`,
    'closed by a helper': `sub done { my ($unused, $k) = @_; RegCloseKey($k) }
      sub f { ${OPEN} or return; done(1, $key);
      RegCloseKey($key) } # expect: no-closed-key`,
    'handed on': `sub a { ${OPEN} or return; bless { key => $key }, shift }
      sub b { my $self = shift; RegOpenKey(HKEY_USERS, 'a', $self->{key}) or return; 1 }
      sub c { ${OPEN} or return; push @keys, $key; 1 }
      sub d { ${OPEN} or return (undef, 'no'); return ($key, undef) }
      sub e { RegOpenKey(HKEY_USERS, 'a', $_[0]) }
      sub f { e(my $k) or return; RegCloseKey($k) }`,
    'opened in an anonymous sub': `my %jobs = (a => sub { ${OPEN} or return; 1 }); # expect: no-leaked-key`,
    'without the right': `use constant ACCESS => KEY_READ | 0x100;
      sub f { Win32API::Registry::RegOpenKeyEx(HKEY_USERS, 'a', 0, ACCESS, my $key) or return;
      RegDeleteValue($key, 'b') or warn; # expect: require-access-rights
      RegCloseKey($key) }`,
  });
});

describe('results', () => {
  checkEach(API, {
    'a key used untested': `sub f { ${OPEN}; # expect: no-unchecked-status
      RegDeleteKey($key, 'b') or warn; RegCloseKey($key) }`,
    'a key tested in its place': `sub f { ${OPEN}; if ($key) { RegDeleteKey($key, 'b') or warn; RegCloseKey($key) } }`,
    'data used untested': `sub f { RegQueryValueEx(shift, 'a', [], [], my $data); # expect: no-unchecked-status
      print "It is $data" }`,
    'data used after a warning': `sub f { RegQueryValueEx(shift, 'a', [], [], my $data, []) or warn; # expect: no-unchecked-status
      print unpack 'L', $data }`,
    'data tested in its place': `sub f { RegQueryValueEx(shift, 'a', [], my $type, my $data, []);
      print $data if $data; print $data if length $data; print $data unless $data eq ''; $data || 'none' }`,
    'a default': `sub f { my $data = 'none'; RegQueryValueEx(shift, 'a', [], [], $data, []); print $data }`,
    'a change that is returned': `sub f { if ($_[1]) { RegDeleteKey(shift, 'a') } else { 1 } }`,
    'a change that is dropped': `sub f { RegDeleteKey(shift, 'a'); 1 } # expect: no-ignored-status`,
    'one size for two values': `sub f { my ($key, $size) = (shift, 0);
      RegQueryValueEx($key, 'a', [], [], my $x, $size) && RegQueryValueEx($key, 'b', [], [], my $y, $size) }`,
  });
});

describe('arguments', () => {
  checkEach(API, {
    'a number that is not packed': `RegSetValueEx($key, 'a', 0, REG_DWORD, 1) or die; # expect: no-value-mismatch`,
    'a number packed too short': `RegSetValueEx($key, 'a', 0, REG_QWORD, pack('L', 1), 0) or die; # expect: no-value-mismatch`,
    'data of the right size': String.raw`RegSetValueEx($key, 'a', 0, REG_DWORD, "\x01\0\0\0") or die;
      RegSetValueEx($key, 'a', 0, REG_DWORD, pack 'V', $n) or die; RegSetValueEx($key, 'a', [], REG_SZ, 'text') or die;`,
    'a leading backslash': String.raw`my $BASE = '\\Software\\';
      sub f { RegDeleteKey(HKEY_USERS, "$BASE$_[0]") } # expect: no-invalid-argument`,
    'too few': `RegOpenKeyEx(HKEY_USERS, 'a', KEY_READ, my $key) or die; # expect: no-invalid-argument`,
    'a list of them': `RegOpenKeyEx(@where, KEY_READ, my $key) or die; RegOpenKeyEx(where(), KEY_READ, $key) or die;`,
  });
});

describe('enumeration', () => {
  checkEach(
    API,
    {
      'from 1': `for (my $i = 1; RegEnumKey($key, $i, my $name); $i++) { print $name } # expect: no-broken-enumeration`,
      'past a next that skips the step': `my $i = 0;
      while (RegEnumValue($key, $i, my $name, [], [], [])) { # expect: no-broken-enumeration
      next if $name =~ /^x/; $i++ }`,
      'with the step in continue': `my $i = 0;
      while (RegEnumValue($key, $i, my $name, [], [], [])) { next if $name =~ /^x/ } continue { $i++ }`,
      'upward while deleting': `for my $i (0 .. $last) {
      RegEnumKey($key, $i, my $name) or last; # expect: no-broken-enumeration
      RegDeleteKey($key, $name) or die }`,
      'downward while deleting': `for my $i (reverse 0 .. $last) { RegEnumKey($key, $i, my $name) or last; RegDeleteKey($key, $name) or die }`,
      'that goes on after the last item': `my $i = 0; while (1) {
      unless (RegEnumKey($key, $i++, my $name)) { print 'skipped' } } # expect: no-broken-enumeration`,
    },
    { rules: { 'win-registry/no-broken-enumeration': ['error', { lasting: true }] } },
  );
});

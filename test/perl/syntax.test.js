import { describe, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { API, checkEach } from './support.js';

const DROPPED = `RegDeleteKey(HKEY_USERS, 'a');`;

describe('a fault is still found behind', () => {
  const constructs = {
    'a string that ends in a backslash': String.raw`my $p = 'a\\' . "b\\" . q{c{d}} . qq'e';`,
    'patterns and division': `my @a = split /[#'"]/, $x / 2 / $y; s{a}  {b}gx; tr/a-z//; $x =~ m;';; y#a#b#;`,
    'here-documents': `print <<A, <<~'B';\nit's\nA\n  "}\n  B\n`,
    'here-documents behind a space': `carp << "A";\nit's\nA\nprint LOG << 'B';\n"\nB\n`,
    'colons as delimiters': `s:a/:b:; y:a:b:; AGAIN: m:':;`,
    'given and when': `given ($x) { when (1) { f() } when ([2, 3]) { g() } default { h() } }`,
    'methods and indirect objects': `method m ($x) { new $x(1); new A::B->c; print $::LOG @_ }`,
    POD: `\n=head1 It's\n\nRegDeleteKey(1, 2);\n\n=cut\n`,
    'words that look like quotes': `my %h = (s => 1, y => 2); $h{q} = $h{s} + $#{$h{y}} + $#a; -s $f;`,
    'references and slices': `$$r{a}[0] = @{$r}[1, 2] + $r->@* + (f())[0] + &$c(1) + $o->$m + \\&f; local $_ = $';`,
    'blocks and handles': `print STDERR map { +{ a => $_ } } sort { $b <=> $a } grep /x/, <$in>; print {$out} 1; print $out (1);`,
    'prototypes and signatures': `sub a ($;@) { 1 } sub b ($x, $y = 2) { $x } sub c; package P 1.0 { BEGIN { 1 } }`,
  };
  const programs = Object.entries(constructs).map(([name, code]) => [
    name,
    `${code}\n${DROPPED} # expect: no-ignored-status`,
  ]);
  checkEach(API, Object.fromEntries(programs));
});

describe('bad input', () => {
  checkEach(API, {
    'a syntax error counts only in a registry sub': `sub other { if ) }
      sub broken { RegCloseKey($k; } # expect: no-unanalyzed-code
      sub f { ${DROPPED} 1 } # expect: no-ignored-status`,
    'constants that refer to each other': `use constant { A => B, B => A };
      sub f { RegCloseKey(A) } # expect: no-unanalyzed-code`,
  });

  it.each([
    ['parentheses', `${'('.repeat(10_000)}1${')'.repeat(10_000)}`],
    ['blocks', `${'{ 1; '.repeat(10_000)}${'}'.repeat(10_000)}`],
    ['operators', `1${' + 1'.repeat(10_000)}`],
    ['interpolations', `"${'$x '.repeat(10_000)}"`],
  ])('survives 10,000 %s', (_, code) => {
    const rules = lint(`${API} RegCloseKey($k); ${code}`, 'a.pl').map(({ ruleId }) => ruleId);
    expect(rules).toEqual(['win-registry/no-unanalyzed-code']);
  });
});

it('obeys directives in comments, and only there', () => {
  const code = `${API}\n${DROPPED} # eslint-disable-line\n${DROPPED} print "# eslint-disable-line";\n__END__\n${DROPPED}`;
  expect(lint(code, 'a.pm').map(({ line }) => line)).toEqual([3]);
});

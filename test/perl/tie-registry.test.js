import { describe, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { checkEach } from './support.js';

describe('Win32::TieRegistry', () => {
  checkEach(
    `use Win32::TieRegistry (Delimiter => '/', TiedHash => \\%Hive, qw(KEY_READ KEY_WRITE));`,
    {
      'a method of a key that may be missing': `my $key = $Registry->{'LMachine/Software/A/'}; # expect: no-unchecked-status
      print $key->GetValue('b');`,
      'the same after Open': `sub f { my $key = $Registry->Open("LMachine/$_[0]"); # expect: no-unchecked-status
      $key->SubKeyNames }`,
      'the same through a tied hash': `sub f { $Hive{"CUser/$_[0]/"}->ValueNames } # expect: no-unchecked-status`,
      'a key that is tested, and never closed': `sub f { my $key = $Registry->{'LMachine/A/'} or return; $key->GetValue('b') }`,
      'an entry of a key that may be missing': `print $Registry->{'LMachine/A/'}{'/b'} // 'none';`,
      'a hive': `print $Registry->{'LMachine/'}->SubKeyNames;`,
      'a method inside eval': `my $value = eval { $Registry->Open('LMachine/A')->GetValue('b') };`,
      'SetValue on a read-only key': `my $key = new Win32::TieRegistry 'LMachine/A', { Access => KEY_READ() } or die;
      $key->SetValue('b', 1) or die; # expect: require-access-rights`,
      'a store under an inherited mask': `my $top = $Registry->Open('LMachine/A', { Access => 'KEY_READ' }) or die;
      my $key = $top->{'B/'} or die;
      $key->{'/c'} = 1; # expect: require-access-rights`,
      'a store under the default mask': `my $key = $Registry->Open('LMachine/A') or die; $key->{'/c'} = 1; delete $key->{'/d'};`,
      'a dropped SetValue': `my $key = $Registry->CreateKey('CUser/A') or die;
      $key->SetValue('b', 1); # expect: no-ignored-status`,
      'a read through a write-only key': `my $key = $Registry->Open('LMachine/A', { Access => KEY_WRITE }) or die;
      print $key->{'/b'}; # expect: require-access-rights`,
      'a name that was listed': `sub f { my $top = $Registry->{'LMachine/A/'} or return;
      for my $name ($top->SubKeyNames) { print $top->Open($name)->GetValue('b'), $top->{"$name/"}->ValueNames } }`,
      'a name from `keys`': `sub f { my $top = $Registry->{'LMachine/A/'} or return;
      for my $name (keys %$top) { print $top->Open($name)->GetValue('b') } }`,
      'a path that was tested': `sub f { return unless exists $Registry->{'LMachine/A/'}; $Registry->Open('LMachine/A')->ValueNames }`,
      'a path that was stored': `sub f { $Registry->{"CUser/$_[0]/"} = {}; $Registry->{'CUser/A/'} = {}; $Registry->{'CUser/A/'}->Flush }`,
      'another path than the one tested': `sub f { $Registry->{'LMachine/A/'} or return;
      $Registry->{'LMachine/B/'}->ValueNames } # expect: no-unchecked-status`,
      'a key that Windows always has': `sub f { $Registry->Open('CUser')->Open('Environment')->GetValue('Path') }
      sub g { $Registry->Open('LMachine/Software', { Access => KEY_READ })->SubKeyNames }
      sub h { $Registry->Open('LMachine/Software')->SubKeyNames } # expect: no-unchecked-status`,
      'tests that undef fails': ['ref $key', 'blessed($key)', 'keys %$key', "$key->{'/b'}"]
        .map((test, n) => `sub f${n} { my $key = $Registry->Open('LMachine/A'); ${test} or return; $key->ValueNames }`)
        .join('\n'),
      'other objects and hashes': `my $file = Archive->Open('a/'); $file->SetValue('b', $seen{'c/'}->GetValue); print $Registry;`,
    },
    {
      rules: {
        'win-registry/no-excess-rights': 'off',
        'win-registry/no-unchecked-status': ['error', { unlikely: true }],
      },
    },
  );

  checkEach(`use Win32::TieRegistry (Delimiter => '/');`, {
    'the default mask under LMachine': `my $key = $Registry->{'LMachine/Software/A/'} or die; # expect: no-excess-rights
      print $key->{'/b'};`,
    'the default mask under CUser': `my $key = $Registry->{'CUser/Software/A/'} or die; print $key->{'/b'};`,
    'a store under a subkey': `my $key = $Registry->{'LMachine/A/'} or die; $key->{'B//c'} = $key->{'/b'};`,
    'Path as plain text': `my $key = $Registry->{'CUser/Environment/'} or die;
      $key->{'/Path'} = "$ARGV[0];C:/Tools"; # expect: no-path-damage
      $key->SetValue('Path', "$ARGV[0];C:/Tools", 'REG_EXPAND_SZ') or die;`,
  });
});

it('quotes an entry, and speaks of undef', () => {
  const [{ message }] = lint(`use Win32::TieRegistry; $Registry->{'CUser/A/'}->Flush;`, 'sample.pl');
  expect(message).toMatch(/^`\$Registry->\{'CUser\/A\/'\}` gives undef .* Test for undef first\.$/);
});

import { describe } from 'vitest';
import { checkEach } from './support.js';

describe('Win32::TieRegistry', () => {
  checkEach(`use Win32::TieRegistry (Delimiter => '/', TiedHash => \\%Hive, qw(KEY_READ KEY_WRITE));`, {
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
    'other objects and hashes': `my $file = Archive->Open('a/'); $file->SetValue('b', $seen{'c/'}->GetValue); print $Registry;`,
  });
});

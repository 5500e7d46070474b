import { afterEach, expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project } from '../support/project.js';

const HIVE = `require 'win32/registry'
module Hive
  def self.home(access = Win32::Registry::KEY_READ)
    Win32::Registry::HKEY_CURRENT_USER.open('Tram', access)
  end
  class Home
    def initialize
      @key = Hive.home
    end
  end
end`;
const MISUSE = "def f\n  Hive.home.write_i('Line', 1) # expect: require-access-rights\nend";
const stop = (rest) =>
  `require_relative 'hive'\nclass Stop < Hive::Home\n  def save\n    @key.write_i('Line', 1)${rest}\nend`;

let project;
afterEach(() => project.remove());

test.each(
  Object.entries({
    require_relative: { 'bin/a.rb': `require_relative '../hive'\n${MISUSE}`, 'hive.rb': HIVE },
    'a file under lib, through another and in a cycle': {
      'bin/a.rb': `require 'tram'\n${MISUSE}`,
      'lib/tram.rb': "require 'tram/hive'",
      'lib/tram/hive.rb': `require 'tram'\n${HIVE}`,
    },
    'a file that is not required': { 'a.rb': "Hive.home.write_i('Line', 1)", 'hive.rb': HIVE },
    'a field that an inherited constructor sets': {
      'a.rb': stop(' # expect: require-access-rights\n  end'),
      'hive.rb': HIVE,
    },
    'a field with a writer': { 'a.rb': stop('\n  end\n  attr_writer :key'), 'hive.rb': HIVE },
    'a foreign function of another file': {
      'a.rb':
        "require_relative 'native'\ndef f(key)\n  Native.forget(key, nil) # expect: no-ignored-status\n  nil\nend",
      'native.rb':
        'module Native\n  extend FFI::Library\n  attach_function :forget, :RegDeleteValueW, [:pointer, :pointer], :long\nend',
    },
    'a foreign-function layer that is not known': {
      'a.rb':
        "require 'bridge'\ndef f(key) # expect: no-unanalyzed-code\n  Bridge.load('advapi32').RegFlushKey(key)\nend",
    },
  }),
)('%s', (_, files) => {
  project = new Project({ ...files, '.git/HEAD': '' });
  const [[name, code]] = Object.entries(files);
  expect(disagreements(code, project.path(name))).toEqual([]);
});

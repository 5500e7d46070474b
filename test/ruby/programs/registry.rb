require 'win32/registry'

module Settings
  include Win32::Registry::Constants

  HIVE = Win32::Registry::HKEY_CURRENT_USER
  PATH = 'Software\Harborline'.freeze
  KEY_ALL_ACCESS = 0x2003f

  module_function

  def written_through_the_default
    HIVE.open(PATH) { |key| key.write_s('Name', 'text') } # expect: require-access-rights
  end

  def deleted_through_the_default
    key = Win32::Registry.open(HIVE, PATH)
    key.delete_value 'Name' # expect: require-access-rights
  ensure
    key&.close
  end

  def read_through_a_write_mask
    HIVE.open(PATH, KEY_WRITE) do |key|
      key['Count'] += 1 # expect: require-access-rights
    end
  end

  def listed_without_the_right
    HIVE.open(PATH, KEY_QUERY_VALUE, &:keys)
    HIVE.open(PATH, KEY_QUERY_VALUE) { |key| key.keys.sort } # expect: require-access-rights
  end

  def created_with_every_right
    HIVE.create(PATH) { |key| key['Copy', REG_SZ] = key.read_s('Name') }
  end

  def hive_by_name(name)
    Win32::Registry.const_get(name).open(PATH) { |key| key.write('Name', REG_SZ, 'text') } # expect: require-access-rights
  end

  def hive_from_the_caller(hive)
    hive.open(PATH, KEY_READ | 0x100) { _1.write_i('Count', 1) } # expect: require-access-rights
  end

  def something_else_that_opens(store, path)
    store.open(path) { |table| table['Name'] = 'text' }
    File.open(path, 'w') { |file| file.write('text') }
  end

  def mask_in_the_options
    HIVE.open(PATH, KEY_READ, KEY_WOW64_64KEY) { |key| key['Name'] } # expect: no-invalid-argument
  end

  def view_alone
    HIVE.open(PATH, 0x100) { |key| key['Name'] } # expect: no-invalid-argument
  end

  def leading_backslash(name)
    HIVE.open("\\Software\\#{name}") { |key| key['Name'] } # expect: no-invalid-argument
  end

  def used_after_the_block
    kept = HIVE.open(PATH) { |key| key }
    kept['Name'] # expect: no-closed-key
  end

  def used_after_close
    key = HIVE.open(PATH)
    key.close
    key.read_i('Count') # expect: no-closed-key
  end

  def closed_if_still_open(early)
    key = HIVE.open(PATH)
    key.close if early
    key.close if key.open?
  end

  def closed_later
    key = HIVE.open(PATH)
    at_exit { key.close }
    key['Name']
  end

  def with_key(access: KEY_READ)
    HIVE.open(PATH, access) { |key| yield key }
  end

  def through_a_helper
    with_key(access: KEY_ALL_ACCESS) { |key| key['Name'] = 'text' }
    with_key { |key| key['Name'] = 'text' } # expect: require-access-rights
  end

  def opened_again_with_more_rights
    access = KEY_ALL_ACCESS
    begin
      HIVE.open(PATH, access) { |key| access == KEY_READ ? key['Name'] : key.delete('Name') }
    rescue Win32::Registry::Error => e
      raise unless e.code == 5 && access != KEY_READ

      access = KEY_READ
      retry
    end
  end

  def values_deleted_while_walking
    HIVE.open(PATH, KEY_ALL_ACCESS) do |key|
      key.each_value do |name, _type, data| # expect: no-broken-enumeration
        key.delete_value(name) if data.empty?
      end
    end
  end

  def walked_with_each
    HIVE.open(PATH, KEY_ALL_ACCESS) do |key|
      key.each { |name, _type, _data| key.delete(name) } # expect: no-broken-enumeration
    end
  end

  def keys_of_the_callers_key(key)
    key.each_key { |name| key.delete_key(name, true) } # expect: no-broken-enumeration
  end

  def one_deleted(key, wanted)
    key.each_key do |name|
      next unless name == wanted

      key.delete_key(name)
      break
    end
  end

  def listed_first
    HIVE.open(PATH, KEY_ALL_ACCESS) { |key| key.keys.each { |name| key.delete_key(name) } }
  end

  def a_hash(table)
    table.each_key { |name| table.delete(name) }
  end
end

def with_settings(&block)
  Win32::Registry::HKEY_CURRENT_USER.open('Settings', &block)
end

def through_a_passed_block
  with_settings { |key| key.write_s('Name', 'x') } # expect: require-access-rights
end

def under_any_hive(hive, path)
  hive.open(path, Win32::Registry::KEY_QUERY_VALUE) { |key| key['Name'] = 1 } # expect: require-access-rights
end

def tests_what_would_have_raised
  key = Win32::Registry::HKEY_CURRENT_USER.open('Software\Tram') # expect: no-status-misuse
  return unless key
  key.close
end

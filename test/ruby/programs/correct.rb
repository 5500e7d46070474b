require 'fiddle/import'
require 'win32/registry'

module Api
  extend Fiddle::Importer
  dlload 'advapi32'
  [
    'long RegOpenKeyExW(void*, void*, int, int, void*)',
    'long RegEnumValueW(void*, int, void*, void*, void*, void*, void*, void*)',
    'long RegQueryValueExW(void*, void*, void*, void*, void*, void*)',
    'long RegSetValueExW(void*, void*, int, int, void*, int)',
    'long RegCloseKey(void*)'
  ].each { |prototype| extern prototype }
end

class Key
  class Error < StandardError; end

  SUCCESS = 0
  attr_reader :handle

  class << self
    def open(path)
      cell = Fiddle::Pointer.malloc(Fiddle::SIZEOF_VOIDP)
      status = Api.RegOpenKeyExW(0x80000001, wide(path), 0, 0x2001f, cell)
      raise Error, "cannot open #{path}: #{status}" unless status == SUCCESS

      key = new(cell.ptr)
      return key unless block_given?

      begin
        yield key
      ensure
        key.close
      end
    end

    def wide(text)
      (text + "\0").encode(Encoding::UTF_16LE)
    end
  end

  def initialize(handle)
    @handle = handle
  end

  def close
    Api.RegCloseKey(@handle) if @handle
    @handle = nil
  end

  def read(name)
    size = "\0\0\0\0".b
    return unless [0, 234].include?(Api.RegQueryValueExW(handle, Key.wide(name), nil, nil, nil, size))

    data = String.new.ljust(size.unpack('L').first + 2, "\0")
    Api.RegQueryValueExW(handle, Key.wide(name), nil, nil, data, size).then do |status|
      data.force_encoding('UTF-16LE').encode('UTF-8').split("\0").first if status.zero?
    end
  end

  def write(name, text)
    data = Key.wide(text).b
    Api.RegSetValueExW(handle, Key.wide(name), 0, 1, data, data.size).zero? or raise Error
  end

  def each_name
    return enum_for(:each_name) unless block_given?

    name = "\0" * 32_768
    index = -1
    until Api.RegEnumValueW(handle, index += 1, name, length = [16_384].pack('L'), nil, nil, nil, nil).nonzero?
      yield name[0, 2 * length.unpack1('L')].encode('UTF-8', 'UTF-16LE')
    end
  end
end

def first_name(path)
  Key.open(path) do |key|
    key.each_name { |name| break name unless name.empty? }
  end
end

def closed_early(path)
  Key.open(path) { |key| key.close }
end

def found_by_a_block(paths)
  key = nil
  paths.detect { |path| key = Win32::Registry::HKEY_CURRENT_USER.open(path) rescue nil }
  key && key['Name']
ensure
  key&.close
end

def children_emptied(root)
  root.each_key do |name, _time|
    root.open(name, Win32::Registry::KEY_ALL_ACCESS) do |child|
      child.keys.reverse_each { |inner| child.delete_key(inner, true) }
      child.delete_value('Cache')
    end
  end
end

def deleted_from_another(source, target)
  source.each_value { |name| target.delete_value(name) }
end

def message(key)
  puts <<~TEXT
    Installed in #{key.read_s('Folder')}
  TEXT
end

def mode_by_flag(write: false)
  access = Win32::Registry::KEY_READ
  access |= Win32::Registry::KEY_WRITE if write
  Win32::Registry::HKEY_CURRENT_USER.open('Software', access) { |key| write ? key.write_i('A', 1) : key.read_i('A') }
end

def returned_with_its_status(key, name)
  data = "\0" * 64
  status = Api.RegQueryValueExW(key, name, nil, nil, data, [64].pack('L'))
  { status:, text: "(#{data.delete("\0")})" }
end

require 'ffi'

module Advapi
  extend FFI::Library
  ffi_lib :advapi32
  typedef :uintptr_t, :hkey
  typedef :ulong, :short_key

  attach_function :open_key, :RegOpenKeyExA, %i[hkey string ulong ulong pointer], :long
  attach_function :query, :RegQueryValueExA, %i[hkey string pointer pointer pointer pointer], :long
  attach_function :close_key, :RegCloseKey, [:hkey], :long
  attach_function :RegFlushKey, [:short_key], :long # expect: valid-binding
  attach_function :RegDeleteKeyW, %i[hkey string], :long # expect: valid-binding

  def self.two_values
    cell = FFI::MemoryPointer.new(:uintptr_t)
    return unless open_key(0x80000001, 'Console', 0, 0x20019, cell).zero?

    key = cell.read_uint64
    data = FFI::MemoryPointer.new(:char, 256)
    size = FFI::MemoryPointer.new(:ulong).write_ulong(data.size)
    first = data.read_bytes(size.read_ulong) if query(key, 'First', nil, nil, data, size).zero?
    second = data.read_bytes(size.read_ulong) if query(key, 'Second', nil, nil, data, size).zero? # expect: no-stale-size
    [first, second]
  ensure
    close_key(key) if key
  end
end

def bounded_by_its_memory(key)
  FFI::MemoryPointer.new(:uint32) do |size|
    return unless Advapi.query(key, 'Name', nil, nil, FFI::Pointer::NULL, size) == 0

    FFI::MemoryPointer.new(size.get_uint32(0)) do |data|
      return data.read_string if Advapi.query(key, 'Name', nil, nil, data, size) == 0
    end
  end
end

def size_never_written(key)
  data = FFI::MemoryPointer.new(256)
  Advapi.query(key, 'Name', nil, nil, data, FFI::MemoryPointer.new(:ulong)).zero? # expect: no-wrong-size
end

def never_closed
  cell = FFI::MemoryPointer.new(:pointer)
  return false if Advapi.open_key(0x80000001, 'Console', 0, 0x20019, cell) != 0 # expect: no-leaked-key

  Advapi.query(cell.read_pointer, 'Name', nil, nil, nil, nil).zero?
end

def by_its_address(api, parent)
  cell = FFI::MemoryPointer.new(:pointer)
  return unless api.RegCreateKeyA(parent, 'Tool', cell).zero? # expect: no-leaked-key

  api.RegFlushKey(cell.read_pointer.address).zero?
end

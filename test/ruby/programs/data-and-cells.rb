require 'ffi'

module Tides
  extend FFI::Library
  ffi_lib :advapi32
  attach_function :RegSetValueExW, [:uintptr_t, :pointer, :uint32, :uint32, :pointer, :uint32], :int32
  attach_function :RegOpenKeyExW, [:uintptr_t, :pointer, :uint32, :uint32, :pointer], :int32
  attach_function :RegCloseKey, [:uintptr_t], :int32

  def self.copied(key, name, text)
    wide = text.encode('UTF-16LE')
    memory = FFI::MemoryPointer.new(:uchar, wide.bytesize)
    memory.put_bytes(0, wide)
    RegSetValueExW(key, name, 0, 1, memory, memory.size) # expect: require-terminator
  end

  def self.copied_with_room(key, name, text)
    units = text.encode('UTF-16LE').bytes
    memory = FFI::MemoryPointer.new(:uchar, units.length + 2)
    memory.write_array_of_uchar(units)
    RegSetValueExW(key, name, 0, 1, memory, memory.size)
  end

  def self.ended_once(key, name, items)
    wide = (items.join("\0") + "\0").encode('UTF-16LE')
    RegSetValueExW(key, name, 0, 7, wide, wide.bytesize) # expect: require-terminator
  end

  def self.cell_for_key(path)
    cell = FFI::MemoryPointer.new(:uintptr_t)
    return unless RegOpenKeyExW(0x80000001, path, 0, 0x20019, cell) == 0

    RegCloseKey(cell) # expect: no-invalid-argument
  end
end

require 'fiddle/import'

module Native
  extend Fiddle::Importer
  dlload 'advapi32.dll'
  typealias 'HKEY', 'void*'
  extern 'long RegOpenKeyExW(HKEY, const void*, unsigned long, unsigned long, void*)'
  extern 'long RegQueryValueExW(HKEY key, void *name, void *reserved, void *type, void *data, void *size)'
  extern 'long RegEnumKeyExW(HKEY, unsigned long, void*, void*, void*, void*, void*, void*)'
  extern 'long RegSetValueExW(HKEY, void*, unsigned long, unsigned long, void*, unsigned long)'
  extern 'long RegDeleteValueW(HKEY, void*)'
  extern 'long RegCloseKey(HKEY)'
  extern 'long RegFlushKey(unsigned long key)' # expect: valid-binding
  extern 'long RegDeleteKeyW(HKEY)' # expect: valid-binding
end

class Reader
  Failure = Class.new(StandardError)
  HKCU = 0x80000001
  WIDE_NUL = "\0".encode(Encoding::UTF_16LE).freeze

  def wide(text) = "#{text}\0".encode('UTF-16LE')

  def check(status)
    raise Failure, "code #{status}" if status != 0
  end

  def with_key(path)
    cell = "\0" * Fiddle::SIZEOF_VOIDP
    check Native.RegOpenKeyExW(HKCU, wide(path), 0, 0x20019, cell)
    key = cell.unpack('Q').first
    begin
      yield key
    ensure
      Native.RegCloseKey(key)
    end
  end

  def returned_from_the_block
    with_key('Console') do |key|
      number = [0].pack('L')
      return nil unless Native.RegQueryValueExW(key, wide('Count'), nil, nil, number, [4].pack('L')).zero?

      return number.unpack1('L')
    end
  end

  def written_in_the_block
    with_key('Console') { |key| check Native.RegDeleteValueW(key, wide('Name')) } # expect: require-access-rights
  end

  def leaked_by_a_guard
    cell = [0].pack('Q')
    check Native.RegOpenKeyExW(HKCU, wide('Console'), 0, 0x20019, cell) # expect: no-leaked-key
    key = cell.unpack1('Q')
    return false if Native.RegQueryValueExW(key, wide('Name'), nil, nil, nil, nil).nonzero?

    Native.RegCloseKey(key)
    true
  end

  def unchecked(key)
    data = "\0" * 512
    size = [512].pack('V')
    Native.RegQueryValueExW(key, wide('Name'), nil, nil, data, size) # expect: no-unchecked-status
    data[0, size.unpack1('V')]
  end

  def ignored(key)
    Native.RegDeleteValueW(key, wide('Name')) # expect: no-ignored-status
    nil
  end

  def zero_is_true(key)
    raise Failure unless Native.RegDeleteValueW(key, wide('Name')) # expect: no-status-misuse
  end

  def name_size_not_reset(key)
    name = WIDE_NUL * 256
    length = [name.size].pack('V')
    0.upto(999) do |index|
      break unless Native.RegEnumKeyExW(key, index, name, length, nil, nil, nil, nil) == 0 # expect: no-stale-size

      puts name[0, length.unpack1('V')].encode('UTF-8')
    end
  end

  def bytes_for_characters(key)
    name = "\0" * 512
    length = [name.bytesize].pack('V')
    check Native.RegEnumKeyExW(key, 0, name, length, nil, nil, nil, nil) # expect: no-wrong-size
  end

  def name_at(key, index)
    name = "\0" * 512
    length = [256].pack('V')
    check Native.RegEnumKeyExW(key, index, name, length, nil, nil, nil, nil)
    name[0...length.unpack1('V') * 2].force_encoding('UTF-16LE')
  end

  def increment_skipped(key)
    index = 0
    loop do
      name = name_at(key, index) rescue break # expect: no-broken-enumeration
      begin
        check Native.RegQueryValueExW(key, name, nil, nil, nil, nil)
      rescue Failure
        next
      end
      index += 1
    end
  end

  def grown_with_retry(key)
    size = [64].pack('V')
    begin
      data = "\0".b * size.unpack1('V')
      status = Native.RegQueryValueExW(key, wide('Name'), nil, nil, data, size)
      raise RangeError if status == 234
    rescue RangeError
      retry
    end
    case status
    when 0 then data.byteslice(0, size.unpack1('V')).force_encoding('UTF-16LE').encode('UTF-8').chomp("\0")
    when 2, 3 then nil
    else raise Failure
    end
  end

  def chopped(key)
    data = "\0" * 512
    size = [512].pack('V')
    check Native.RegQueryValueExW(key, wide('Name'), nil, nil, data, size) # expect: require-terminator
    data[0, size.unpack1('V')].encode('UTF-8', 'UTF-16LE').chop
  end

  def wide_data_as_utf8(key)
    data = "\0" * 512
    size = [512].pack('V')
    check Native.RegQueryValueExW(key, wide('Name'), nil, nil, data, size) # expect: no-value-mismatch
    data[0, size.unpack1('V')].force_encoding('UTF-8')
  end

  def written(key, text, number)
    data = wide(text)
    check Native.RegSetValueExW(key, wide('A'), 0, 1, data, data.bytesize)
    other = text.encode('UTF-16LE')
    other << WIDE_NUL
    check Native.RegSetValueExW(key, wide('B'), 0, 1, other, other.bytesize)
    check Native.RegSetValueExW(key, wide('C'), 0, 4, [number].pack('V'), 4)
  end

  def characters_for_bytes(key, text)
    data = wide(text)
    check Native.RegSetValueExW(key, wide('A'), 0, 1, data, data.size) # expect: no-wrong-size
  end

  def narrow_name(key)
    check Native.RegDeleteValueW(key, 'Name') # expect: no-value-mismatch
  end

  def terminator_behind_the_string(key, text)
    data = text.encode('UTF-16LE')
    check Native.RegSetValueExW(key, wide('A'), 0, 1, data, data.bytesize + 2)
    check Native.RegSetValueExW(key, wide('B'), 0, 1, data, data.bytesize) # expect: require-terminator
  end

  def size_of_something_unknown(key, data)
    check Native.RegSetValueExW(key, wide('A'), 0, 1, data, data.size)
  end

  def through_native_memory(key, names)
    data = Fiddle::Pointer.malloc(512, Fiddle::RUBY_FREE)
    size = Fiddle::Pointer.malloc(4, Fiddle::RUBY_FREE)
    names.map do |name|
      size[0, 4] = [data.size].pack('V')
      check Native.RegQueryValueExW(key, wide(name), nil, nil, data, size)
      data.to_str(size[0, 4].unpack1('V'))
    end
  end
end

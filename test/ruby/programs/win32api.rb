require 'Win32API'

open_key = Win32API.new('advapi32', 'RegOpenKeyEx', %w[P P L L P], 'L')
query = Win32API.new('advapi32', 'RegQueryValueEx', 'PPPPPP', 'L')
Win32API.new('advapi32', 'RegCloseKey', 'L', 'L') # expect: valid-binding

cell = [0].pack('Q')
abort 'no key' unless open_key.call(0x80000001, 'Console', 0, 0x20019, cell) == 0
key = cell.unpack('Q')[0]
data = ' ' * 256
size = [data.length].pack('L')
for name in %w[FaceName WindowTitle]
  puts data[0, size.unpack('L')[0]] if query.Call(key, name, 0, 0, data, size) == 0 # expect: no-stale-size
end

class Cleaner
  def forget(key)
    @delete.call(key, 'Name') # expect: no-ignored-status
    self
  end

  def initialize
    @delete = Win32API.new('advapi32', 'RegDeleteValueA', 'PP', 'L')
  end
end

class Narrow
  CREATE = Win32API.new('advapi32', 'RegCreateKeyA', 'PPP', 'L')

  def create(path)
    cell = [0].pack('L')
    cell.unpack1('L') if CREATE.call(0x80000001, path, cell).zero? # expect: valid-binding
  end
end

def scanned(key)
  query = Win32API.new('advapi32', 'RegQueryValueExA', 'PPPPPP', 'L')
  data = Fiddle::Pointer.malloc(64)
  data.to_s if query.call(key, 'Name', nil, nil, data, [64].pack('L')).zero? # expect: require-terminator
end

def without_its_last_byte(key)
  query = Win32API.new('advapi32', 'RegQueryValueExA', 'PPPPPP', 'L')
  data = "\0" * 256
  size = [256].pack('L')
  data[0, size.unpack1('L') - 1] if query.call(key, 'Name', nil, nil, data, size).zero? # expect: require-terminator
end

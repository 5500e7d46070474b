# Correct programs whose paths hang on a search, or on a condition that is tested twice.
require 'fiddle'

def any_that_opens(root, paths)
  cell = [0].pack('Q')
  Api.RegCloseKey(cell.unpack1('Q')) if paths.any? { |path| Api.RegOpenKeyA(root, path, cell).zero? }
end

def first_that_opens(root, paths)
  cell = [0].pack('Q')
  paths.find { |path| Api.RegOpenKeyA(root, path, cell).zero? } or return
  Api.RegCloseKey(cell.unpack1('Q'))
end

def left_open_by_all(root, paths)
  cell = [0].pack('Q')
  paths.all? { |path| Api.RegOpenKeyA(root, path, cell).zero? } # expect: no-leaked-key
end

def in_a_range(root)
  cell = [0].pack('Q')
  case Api.RegOpenKeyA(root, 'A', cell)
  when (1..) then nil
  else Api.RegCloseKey(cell.unpack1('Q'))
  end
end

def tested_twice(root, options)
  cell = [0].pack('Q')
  return if options[:scope] =~ /user/ && Api.RegOpenKeyA(root, 'A', cell) != 0

  Api.RegCloseKey(cell.unpack1('Q')) if options[:scope] =~ /user/
end

def loop_that_stops(root)
  cell = [0].pack('Q')
  return unless Api.RegOpenKeyA(root, 'A', cell).zero?

  loop { raise StopIteration if finished }
  Api.RegCloseKey(cell.unpack1('Q'))
end

def reset_in_a_callers_cell(key, data, size)
  %w[A B].each do |name|
    size[0, 4] = [64].pack('L')
    break unless Api.RegQueryValueExA(key, name, nil, nil, data, size).zero?
  end
end

def cut_after_a_match(key)
  data = "\0" * 64
  size = [64].pack('L')
  return unless Api.RegQueryValueExA(key, 'A', nil, nil, data, size).zero?

  text = data[0, size.unpack1('L')].encode('UTF-8', 'Windows-1252')
  text =~ /\0\z/ ? text.chop : text
end

require 'fiddle'

module Api
  def self.win64? = RUBY_PLATFORM.include?('x64')

  DLL = Fiddle::Handle.new('advapi32')
  HKEY = win64? ? Fiddle::TYPE_LONG_LONG : Fiddle::TYPE_LONG
  OPEN = Fiddle::Function.new(DLL.sym('RegOpenKeyA'), [HKEY, Fiddle::TYPE_VOIDP, Fiddle::TYPE_VOIDP], Fiddle::TYPE_LONG)
  Fiddle::Function.new(DLL['RegCloseKey'], [HKEY, HKEY], Fiddle::TYPE_LONG) # expect: valid-binding

  def self.open(parent, name)
    cell = win64? ? [0].pack('Q') : [0].pack('L')
    cell.unpack1(win64? ? 'Q' : 'L') if OPEN.call(parent, name, cell).zero?
  end
end

using System;
using System.Runtime.InteropServices;
using System.Text;

// The second buffer is sized by the first answer, and neither status is read.
static class Monitor
{
    [DllImport("advapi32.dll")]
    static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, IntPtr type, StringBuilder data, ref int size);

    public static string Describe(IntPtr key)
    {
        int size = 512;
        var maker = new StringBuilder(size);
        RegQueryValueEx(key, "Mfg", IntPtr.Zero, IntPtr.Zero, maker, ref size);
        var model = new StringBuilder(size);
        RegQueryValueEx(key, "DeviceDesc", IntPtr.Zero, IntPtr.Zero, model, ref size);
        return maker.ToString() + " " + model.ToString();
    }
}

using System; using System.Text; using System.Runtime.InteropServices;
static class Tides
{
    [DllImport("advapi32.dll", CharSet = CharSet.Unicode)]
    static extern int RegSetValueEx(IntPtr key, string name, int reserved, int type, byte[] data, int size);
    [DllImport("advapi32.dll", CharSet = CharSet.Unicode)]
    static extern int RegGetValue(IntPtr key, string subKey, string name, int flags, IntPtr type, byte[] data, ref int size);

    static int EndedOnce(IntPtr key, string[] items)
    {
        byte[] data = Encoding.Unicode.GetBytes(string.Join("\0", items) + "\0");
        return RegSetValueEx(key, "A", 0, 7, data, data.Length); // expect: require-terminator
    }

    static bool TerminatorKept(IntPtr key)
    {
        var data = new byte[100];
        int size = data.Length;
        if (RegGetValue(key, null, "A", 2, IntPtr.Zero, data, ref size) != 0) return false; // expect: no-value-mismatch
        return Encoding.Unicode.GetString(data, 0, size) == "dark";
    }

    static int FirstByte(IntPtr key)
    {
        var data = new byte[4];
        int size = 4;
        return RegGetValue(key, null, "A", 0x10, IntPtr.Zero, data, ref size) == 0 ? data[0] : 0; // expect: no-value-mismatch
    }
}

using System;
using System.Runtime.InteropServices;
using System.Text;

static unsafe class Buffers
{
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, out int type, StringBuilder data, ref int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, out int type, byte[] data, ref int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, out int type, char[] data, ref int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, out int type, IntPtr data, ref int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryValueEx(IntPtr key, string name, IntPtr reserved, out int type, out int data, ref int size);
    [DllImport("advapi32", EntryPoint = "RegQueryValueEx")] static extern int QueryNarrow(IntPtr key, string name, IntPtr reserved, out int type, StringBuilder data, ref int size);
    [DllImport("advapi32", EntryPoint = "RegQueryValueEx")] static extern int QueryNarrow(IntPtr key, string name, IntPtr reserved, out int type, [Out] char[] data, ref int size);
    [DllImport("advapi32")] static extern int RegQueryValueExW(IntPtr key, char* name, int* reserved, int* type, void* data, int* size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegEnumKeyEx(IntPtr key, int index, StringBuilder name, ref int size, IntPtr a, IntPtr b, IntPtr c, IntPtr d);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegQueryInfoKey(IntPtr key, IntPtr a, IntPtr b, IntPtr c, out int count, out int longest, IntPtr d, IntPtr e, IntPtr f, IntPtr g, IntPtr h, IntPtr i);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr key, string name, int reserved, int type, string data, int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr key, string name, int reserved, int type, byte[] data, int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr key, string name, int reserved, int type, ref long data, int size);

    static string CharactersForBytes(IntPtr key)
    {
        var text = new StringBuilder(260);
        int size = text.Capacity;
        return RegQueryValueEx(key, "A", IntPtr.Zero, out _, text, ref size) == 0 ? text.ToString() : null; // expect: no-wrong-size
    }

    static string NarrowBuilder(IntPtr key)
    {
        var text = new StringBuilder(260);
        int size = text.Capacity;
        return QueryNarrow(key, "A", IntPtr.Zero, out _, text, ref size) == 0 ? text.ToString() : null;
    }

    static string ProbedBuilder(IntPtr key, bool halves)
    {
        int size = 0;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, (StringBuilder)null, ref size) != 0) return null;
        var text = new StringBuilder(halves ? size / 2 : size);
        return RegQueryValueEx(key, "A", IntPtr.Zero, out _, text, ref size) == 0 ? text.ToString() : null;
    }

    static string GrownBuilder(IntPtr key)
    {
        var text = new StringBuilder();
        int size = text.Capacity * 2, status;
        while ((status = RegQueryValueEx(key, "A", IntPtr.Zero, out _, text, ref size)) == 234) text.EnsureCapacity(size);
        return status == 0 ? text.ToString() : null;
    }

    static void Names(IntPtr key)
    {
        if (RegQueryInfoKey(key, default, default, default, out var count, out var longest, default, default, default, default, default, default) != 0) return;
        var name = new StringBuilder(longest);
        for (int index = 0; index < count; index++)
        {
            int size = name.Capacity + 1;
            if (RegEnumKeyEx(key, index, name, ref size, default, default, default, default) == 0) Console.WriteLine(name);
            size = longest;
            if (RegEnumKeyEx(key, index, name, ref size, default, default, default, default) == 0) Console.WriteLine(name); // expect: no-wrong-size
        }
    }

    static void PrintsUnchecked(IntPtr key)
    {
        var name = new StringBuilder(256);
        int size = name.Capacity;
        RegEnumKeyEx(key, 0, name, ref size, default, default, default, default); // expect: no-unchecked-status
        Console.WriteLine($"first: {name}");
    }

    static void BytesForCharacters(IntPtr key)
    {
        var name = new StringBuilder(256);
        int size = name.Capacity * sizeof(char);
        if (RegEnumKeyEx(key, 0, name, ref size, default, default, default, default) == 0) Console.WriteLine(name); // expect: no-wrong-size
    }

    static string ReturnedBytesAsCharacters(IntPtr key)
    {
        var text = new char[260];
        int size = text.Length * 2;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, text, ref size) != 0) return null; // expect: no-wrong-size
        return new string(text, 0, size);
    }

    static string NarrowCharacters(IntPtr key)
    {
        var text = new char[260];
        int size = text.Length;
        return QueryNarrow(key, "A", IntPtr.Zero, out _, text, ref size) == 0 ? new string(text, 0, size) : null;
    }

    static byte[] NeverSet(IntPtr key)
    {
        var data = new byte[64];
        int size = 0;
        return RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) == 0 ? data : null; // expect: no-wrong-size
    }

    static string Scans(IntPtr key)
    {
        int size = 512;
        IntPtr data = Marshal.AllocHGlobal(size);
        try { return RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) == 0 ? Marshal.PtrToStringUni(data) : null; } // expect: require-terminator
        finally { Marshal.FreeHGlobal(data); }
    }

    static string Bounded(IntPtr key)
    {
        int size = 512;
        IntPtr data = Marshal.AllocHGlobal(size);
        try { return RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) == 0 ? Marshal.PtrToStringUni(data, size / 2).TrimEnd('\0') : null; }
        finally { Marshal.FreeHGlobal(data); }
    }

    static string CutsBlindly(IntPtr key)
    {
        var data = new byte[512];
        int size = data.Length;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) != 0) return null; // expect: require-terminator
        return Encoding.Unicode.GetString(data, 0, size - 2);
    }

    static string CutsTheText(IntPtr key)
    {
        var data = new byte[512];
        int size = data.Length;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) != 0) return null; // expect: require-terminator
        return Encoding.Unicode.GetString(data.AsSpan(0, size))[..^1];
    }

    static string CutsAfterLooking(IntPtr key)
    {
        var data = new byte[512];
        int size = data.Length;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) != 0) return null;
        var text = Encoding.Unicode.GetString(data, 0, size);
        return text.Length > 0 && text[text.Length - 1] == '\0' ? text.Substring(0, text.Length - 1) : text;
    }

    static string WrongEncoding(IntPtr key)
    {
        var data = new byte[512];
        int size = data.Length;
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size) != 0) return null; // expect: no-value-mismatch
        return Encoding.UTF8.GetString(data, 0, size);
    }

    static int Numbers(IntPtr key)
    {
        int size = sizeof(int);
        if (RegQueryValueEx(key, "A", IntPtr.Zero, out _, out int a, ref size) != 0) return 0;
        RegQueryValueEx(key, "B", IntPtr.Zero, out _, out var b, ref size); // expect: no-unchecked-status
        return a + b;
    }

    static int Stack(IntPtr key)
    {
        Span<byte> data = stackalloc byte[64];
        int size = data.Length;
        fixed (byte* start = &data[0])
        {
            if (RegQueryValueExW(key, null, null, null, start, &size) != 0) return 0;
            fixed (char* name = "B")
                return RegQueryValueExW(key, name, null, null, start, &size); // expect: no-stale-size
        }
    }

    static int Overrun(IntPtr key)
    {
        char* data = stackalloc char[64];
        int size = 256;
        return RegQueryValueExW(key, null, null, null, data, &size); // expect: no-wrong-size
    }

    static byte[] Resized(IntPtr key)
    {
        var data = new byte[16];
        int size = data.Length, status;
        while ((status = RegQueryValueEx(key, "A", IntPtr.Zero, out _, data, ref size)) == 234) Array.Resize(ref data, size);
        return status == 0 ? data : null;
    }

    static int WritesText(IntPtr key, string text) => RegSetValueEx(key, "A", 0, 1, text, (text.Length + 1) * 2);

    static int WritesHalf(IntPtr key, string text) => RegSetValueEx(key, "A", 0, 1, text, text.Length + 1); // expect: no-wrong-size

    static int WritesUnterminated(IntPtr key, string text)
    {
        var data = Encoding.Unicode.GetBytes(text);
        return RegSetValueEx(key, "A", 0, 1, data, data.Length); // expect: require-terminator
    }

    static int WritesTerminated(IntPtr key, string text)
    {
        var data = Encoding.Unicode.GetBytes(text + '\0');
        return RegSetValueEx(key, "A", 0, 1, data, data.Length);
    }

    static int WritesIntoRoomyBuffer(IntPtr key, string text)
    {
        var data = new byte[Encoding.Unicode.GetByteCount(text) + 2];
        Encoding.Unicode.GetBytes(text, 0, text.Length, data, 0);
        return RegSetValueEx(key, "A", 0, 1, data, data.Length);
    }

    static int WritesWrongSize(IntPtr key, long number)
    {
        var data = BitConverter.GetBytes(number);
        if (RegSetValueEx(key, "A", 0, 11, ref number, Marshal.SizeOf(typeof(long))) != 0) return 1;
        return RegSetValueEx(key, "A", 0, 4, data, data.Length); // expect: no-value-mismatch
    }
}

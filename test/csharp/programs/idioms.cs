using System;
using System.Buffers;
using System.Collections.Generic;
using System.ComponentModel;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32;
using Microsoft.Win32.SafeHandles;

namespace Harbor;

static unsafe partial class Idioms
{
    const int OK = 0, MORE = 234, DONE = 259, KEY_READ = 0x20019, KEY_WRITE = 0x20006;
    static readonly IntPtr HKLM = new(unchecked((int)0x80000002));
    const string Dll = "advapi32.dll";

    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegOpenKeyEx(IntPtr k, string s, int o, int sam, out IntPtr r);
    [DllImport(Dll, CharSet = CharSet.Unicode, EntryPoint = "RegOpenKeyExW")] static extern int OpenSafe(IntPtr k, string s, int o, int sam, out SafeRegistryHandle r);
    [DllImport(Dll)] static extern int RegCloseKey(IntPtr k);
    [DllImport(Dll, CharSet = CharSet.Auto)] static extern int RegQueryValueEx(IntPtr k, string n, IntPtr r, out uint t, StringBuilder d, ref uint cb);
    [DllImport(Dll, CharSet = CharSet.Auto)] static extern int RegQueryValueEx(IntPtr k, string n, IntPtr r, out uint t, byte[] d, ref int cb);
    [DllImport(Dll, CharSet = CharSet.Auto)] static extern int RegQueryValueEx(IntPtr k, string n, IntPtr r, out uint t, IntPtr d, ref int cb);
    [DllImport(Dll, CharSet = CharSet.Auto)] static extern int RegQueryValueEx(IntPtr k, string n, IntPtr r, out uint t, out int d, ref int cb);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegEnumKeyEx(IntPtr k, int i, StringBuilder n, ref int cch, IntPtr a, IntPtr b, IntPtr c, out long t);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr k, string n, int r, RegistryValueKind t, byte[] d, int cb);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr k, string n, int r, RegistryValueKind t, string d, int cb);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegSetValueEx(IntPtr k, string n, int r, RegistryValueKind t, ref long d, int cb);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegDeleteKey(IntPtr k, string n);
    [DllImport(Dll, CharSet = CharSet.Unicode)] static extern int RegQueryInfoKey(IntPtr k, IntPtr a, IntPtr b, IntPtr c, out int n, out int max, IntPtr d, IntPtr e, IntPtr f, IntPtr g, IntPtr h, IntPtr i);
    [DllImport(Dll)] static extern int RegNotifyChangeKeyValue(SafeRegistryHandle k, bool sub, int filter, SafeWaitHandle e, bool async);
    [LibraryImport(Dll, EntryPoint = "RegGetValueW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int Get(nint k, string? sub, string? n, uint flags, out uint t, Span<char> d, ref uint cb);
    [LibraryImport(Dll, EntryPoint = "RegEnumValueW")]
    private static partial int EnumValue(nint k, uint i, char* n, uint* cch, void* r, uint* t, byte* d, uint* cb);

    static string Generous(IntPtr k)
    {
        uint size = 1024;
        var text = new StringBuilder((int)size);
        return RegQueryValueEx(k, "A", IntPtr.Zero, out _, text, ref size) == 0 ? text.ToString() : null;
    }

    static string Founding(IntPtr k)
    {
        uint size = 1024;
        var first = new StringBuilder((int)size);
        RegQueryValueEx(k, "A", IntPtr.Zero, out _, first, ref size); // expect: no-unchecked-status
        var second = new StringBuilder((int)size);
        RegQueryValueEx(k, "B", IntPtr.Zero, out _, second, ref size); // expect: no-stale-size, no-unchecked-status
        return first.ToString() + second.ToString();
    }

    static string Pooled(IntPtr k)
    {
        var rented = ArrayPool<byte>.Shared.Rent(512);
        try
        {
            int size = rented.Length;
            if (RegQueryValueEx(k, "A", default, out _, rented, ref size) is not OK) return null;
            var a = Encoding.Unicode.GetString(rented, 0, size).TrimEnd('\0');
            if (RegQueryValueEx(k, "B", default, out _, rented, ref size) is not OK) return null; // expect: no-stale-size
            return a + Encoding.Unicode.GetString(rented.AsSpan(0, size)).TrimEnd('\0');
        }
        finally { ArrayPool<byte>.Shared.Return(rented); }
    }

    static string Spans(nint k)
    {
        Span<char> text = stackalloc char[260];
        uint size = (uint)text.Length;
        if (Get(k, null, "A", 2, out _, text, ref size) != 0) return ""; // expect: no-wrong-size
        return text.ToString();
    }

    static string SpansSliced(nint k)
    {
        Span<char> text = stackalloc char[260];
        uint size = (uint)(text.Length * sizeof(char));
        if (Get(k, null, "A", 2, out _, text, ref size) != 0) return ""; // expect: no-wrong-size
        return new string(text[..(int)size]);
    }

    static string SpansRight(nint k)
    {
        Span<char> text = stackalloc char[260];
        uint size = (uint)MemoryMarshal.AsBytes(text).Length;
        int status;
        while ((status = Get(k, null, "A", 2, out _, text, ref size)) == MORE) text = new char[(size + 1) / 2];
        return status switch { 0 => new string(text[..((int)size / 2 - 1)]), 2 => null, _ => throw new Win32Exception(status) };
    }

    static List<string> Pointers(nint k)
    {
        var all = new List<string>();
        char* name = stackalloc char[256];
        var data = new byte[1024];
        uint cch = 256, cb = 1024, type;
        fixed (byte* p = data)
            for (uint i = 0; EnumValue(k, i, name, &cch, null, &type, p, &cb) == 0; i++) // expect: no-stale-size
            {
                all.Add(new string(name, 0, (int)cch));
                cch = 256;
            }
        return all;
    }

    static IEnumerable<string> Iterator(IntPtr k)
    {
        var name = new StringBuilder(256);
        int cch = name.Capacity, i = 0;
        while (RegEnumKeyEx(k, i++, name, ref cch, default, default, default, out _) == OK) // expect: no-stale-size
            yield return name.ToString();
    }

    static string Unterminated(IntPtr k)
    {
        int size = 0;
        if (RegQueryValueEx(k, "A", IntPtr.Zero, out _, IntPtr.Zero, ref size) != 0) return null;
        var p = Marshal.AllocHGlobal(size);
        try
        {
            if (RegQueryValueEx(k, "A", IntPtr.Zero, out _, p, ref size) != 0) return null; // expect: require-terminator
            return Marshal.PtrToStringUni(p);
        }
        finally { Marshal.FreeHGlobal(p); }
    }

    static string BytesAsCharacters(IntPtr k)
    {
        int size = 512;
        var p = Marshal.AllocHGlobal(size);
        if (RegQueryValueEx(k, "A", IntPtr.Zero, out _, p, ref size) != 0) return null; // expect: no-wrong-size
        return Marshal.PtrToStringUni(p, size);
    }

    static int Scalars(IntPtr k)
    {
        int size = sizeof(int);
        if (RegQueryValueEx(k, "A", IntPtr.Zero, out _, out int a, ref size) != 0) a = 0;
        if (RegQueryValueEx(k, "B", IntPtr.Zero, out _, out int b, ref size) != 0) b = 0;
        return a + b;
    }

    static int Writes(IntPtr k, string s, long n)
    {
        var utf8 = Encoding.UTF8.GetBytes(s + "\0");
        var wide = Encoding.Unicode.GetBytes(s);
        var good = Encoding.Unicode.GetBytes($"{s}\0");
        var good2 = Encoding.Unicode.GetBytes(s + '\0');
        var padded = new byte[(s.Length + 1) * 2];
        Encoding.Unicode.GetBytes(s, 0, s.Length, padded, 0);
        _ = RegSetValueEx(k, "A", 0, RegistryValueKind.String, utf8, utf8.Length); // expect: no-value-mismatch
        _ = RegSetValueEx(k, "B", 0, RegistryValueKind.String, wide, wide.Length); // expect: require-terminator
        _ = RegSetValueEx(k, "C", 0, RegistryValueKind.String, good, good.Length);
        _ = RegSetValueEx(k, "C", 0, RegistryValueKind.String, good2, good2.Length);
        _ = RegSetValueEx(k, "C", 0, RegistryValueKind.String, padded, padded.Length);
        _ = RegSetValueEx(k, "D", 0, RegistryValueKind.String, s, s.Length + 1); // expect: no-wrong-size
        _ = RegSetValueEx(k, "D", 0, RegistryValueKind.String, s, (s.Length + 1) * 2);
        _ = RegSetValueEx(k, "E", 0, RegistryValueKind.DWord, BitConverter.GetBytes(n), 8); // expect: no-value-mismatch
        return RegSetValueEx(k, "F", 0, RegistryValueKind.QWord, ref n, 4); // expect: no-value-mismatch
    }

    static void LastError()
    {
        if (RegOpenKeyEx(HKLM, "A", 0, KEY_READ, out var k) != 0) throw new Win32Exception(Marshal.GetLastWin32Error()); // expect: no-status-misuse
        RegCloseKey(k);
    }

    static void AsHresult()
    {
        Marshal.ThrowExceptionForHR(RegOpenKeyEx(HKLM, "A", 0, KEY_READ, out var k)); // expect: no-status-misuse
        RegCloseKey(k);
    }

    static void Check(this int status) { if (status != 0) throw new Win32Exception(status); }

    static void LeaksThroughCheck()
    {
        RegOpenKeyEx(HKLM, "A", 0, KEY_WRITE, out var k).Check(); // expect: no-leaked-key
        RegSetValueEx(k, "A", 0, RegistryValueKind.DWord, BitConverter.GetBytes(1), 4).Check();
        RegCloseKey(k);
    }

    static object Adopted()
    {
        RegOpenKeyEx(HKLM, "A", 0, KEY_READ, out var k).Check();
        using var key = RegistryKey.FromHandle(new SafeRegistryHandle(k, true));
        return key.GetValue("A");
    }

    static void NotOwned()
    {
        RegOpenKeyEx(HKLM, "A", 0, KEY_READ, out var k).Check(); // expect: no-leaked-key
        using (var safe = new SafeRegistryHandle(k, false)) { }
    }

    static void DeletesRising(IntPtr k)
    {
        var name = new StringBuilder(256);
        for (int i = 0; ; i++)
        {
            int cch = name.Capacity;
            if (RegEnumKeyEx(k, i, name, ref cch, default, default, default, out _) != 0) break; // expect: no-broken-enumeration
            RegDeleteKey(k, name.ToString()).Check();
        }
    }

    static void NoRoom(IntPtr k)
    {
        RegQueryInfoKey(k, default, default, default, out int n, out int max, default, default, default, default, default, default).Check();
        foreach (var i in Enumerable.Range(0, n))
        {
            int cch = max;
            var name = new StringBuilder(cch);
            RegEnumKeyEx(k, i, name, ref cch, default, default, default, out _).Check(); // expect: no-wrong-size
        }
    }

    static void Watches(RegistryKey key, AutoResetEvent changed, WaitHandle stop)
    {
        RegNotifyChangeKeyValue(key.Handle, true, 4, changed.SafeWaitHandle, true).Check(); // expect: no-notify-misuse
        while (WaitHandle.WaitAny([changed, stop]) == 0) Console.WriteLine("changed");
    }

    static void WatchesRight(RegistryKey key, AutoResetEvent changed, CancellationToken token)
    {
        while (!token.IsCancellationRequested)
        {
            RegNotifyChangeKeyValue(key.Handle, true, 4, changed.SafeWaitHandle, true).Check();
            if (WaitHandle.WaitAny(new[] { token.WaitHandle, changed }) == 1) Console.WriteLine("changed");
        }
    }

    static object AfterUsing()
    {
        RegistryKey key;
        using (key = Registry.CurrentUser.CreateSubKey("A")) { }
        return key.GetValue("A"); // expect: no-closed-key
    }

    static void DeletesThroughReadOnly()
    {
        using var key = RegistryKey.OpenBaseKey(RegistryHive.LocalMachine, RegistryView.Registry64).OpenSubKey("A", writable: false);
        if (key is null) return;
        foreach (var n in key.GetSubKeyNames()) key.DeleteSubKeyTree(n); // expect: require-access-rights
    }

    static void Backslash()
    {
        using var key = Registry.CurrentUser.OpenSubKey(@"\Software\A"); // expect: no-invalid-argument
        if (RegOpenKeyEx(HKLM, @"\Software\A", 0, KEY_READ, out var k) == 0) RegCloseKey(k); // expect: no-invalid-argument
    }

    static void SafeNotDisposed()
    {
        if (OpenSafe(HKLM, "A", 0, KEY_READ, out var k) != 0) return;
        Console.WriteLine(k.IsInvalid);
    }

    static string Pattern() => Registry.CurrentUser.OpenSubKey("A") is { } key ? key.GetValue("B") as string : null; // expect: no-leaked-key

    static int AsString(RegistryKey key) => (key.GetValue("A") as string).Length; // expect: no-unchecked-status

    static async Task Awaits()
    {
        using RegistryKey? a = Registry.CurrentUser.OpenSubKey("A"), b = a?.OpenSubKey("B");
        if (b?.GetValue("N") is not int n) return;
        await Task.Delay(n + b.ValueCount + a.ValueCount);
    }

    static string[] Linq(RegistryKey root) => root.GetSubKeyNames().Select(n => { using var k = root.OpenSubKey(n); return k?.GetValue("N") as string; }).ToArray();

    static object Loop(string[] parts)
    {
        var key = Registry.CurrentUser;
        foreach (var part in parts)
        {
            var next = key.OpenSubKey(part);
            key.Dispose();
            if (next == null) return null;
            key = next;
        }
        using (key) return key.GetValue("");
    }
}

sealed class Reader : IDisposable
{
    readonly RegistryKey key = Registry.CurrentUser.CreateSubKey("A");
    uint size = 256;
    [DllImport("advapi32", CharSet = CharSet.Ansi)] static extern int RegQueryValueExW(IntPtr k, string n, IntPtr r, out uint t, byte[] d, ref uint cb); // expect: valid-binding
    [DllImport("advapi32")] static extern bool RegFlushKey(IntPtr k); // allow: valid-binding
    [DllImport("advapi32")] static extern int RegQueryValueEx(IntPtr k, string n, IntPtr r, out uint t, byte[] d, out uint cb); // allow: valid-binding
    [DllImport("advapi32")] static extern int RegEnumKey(IntPtr k, int i, StringBuilder n); // expect: valid-binding
    void Flush(IntPtr k) { if (!RegFlushKey(k)) throw new Exception(); } // expect: no-status-misuse
    byte[] OutSize(IntPtr k) { var d = new byte[64]; return RegQueryValueEx(k, "A", default, out _, d, out var cb) == 0 ? d : null; } // expect: no-wrong-size
    public void Dispose() => key.Dispose();
}

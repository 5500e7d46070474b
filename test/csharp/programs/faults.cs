using System;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32;
using Microsoft.Win32.SafeHandles;
using Windows.Win32;
using Windows.Win32.Foundation;
using Windows.Win32.System.Registry;
using static Acme.NativeMethods;
using Native = Acme.Interop.Advapi32;

public class Elsewhere
{
    private IntPtr hKey;
    private int size = 256;
    private readonly StringBuilder shared = new StringBuilder(256);

    string Founding(UIntPtr root)
    {
        UIntPtr hkey; uint type; uint cb = 1024;
        if (NativeMethods.RegOpenKeyEx(root, "A", 0, NativeMethods.KEY_READ, out hkey) == 0)
        {
            StringBuilder a = new StringBuilder((int)cb);
            NativeMethods.RegQueryValueEx(hkey, "A", IntPtr.Zero, out type, a, ref cb); // expect: no-unchecked-status
            StringBuilder b = new StringBuilder((int)cb);
            NativeMethods.RegQueryValueEx(hkey, "B", IntPtr.Zero, out type, b, ref cb); // expect: no-stale-size, no-unchecked-status
            NativeMethods.RegCloseKey(hkey);
            Owner = a.ToString(); Company = b.ToString();
        }
        return null;
    }

    bool Leaks(IntPtr root)
    {
        if (Native.RegOpenKeyExW(root, "A", 0, RegSam.KEY_READ, out IntPtr k) != Win32Error.Success) return false; // expect: no-leaked-key
        if (Native.RegDeleteValueW(k, "A") != Win32Error.Success) return false; // expect: require-access-rights
        Native.RegCloseKey(k);
        return true;
    }

    string Field(string name) => RegQueryValueEx(hKey, name, IntPtr.Zero, out _, shared, ref size) == 0 ? shared.ToString() : null;
    string Both() => Field("A") + Field("B"); // expect: no-stale-size

    unsafe string Generated()
    {
        HKEY key;
        fixed (char* p = "A") if (PInvoke.RegOpenKeyEx(HKEY.HKEY_CURRENT_USER, p, 0, REG_SAM_FLAGS.KEY_READ, &key) != WIN32_ERROR.NO_ERROR) return null; // expect: no-leaked-key
        Span<char> name = stackalloc char[256];
        uint length = 256;
        fixed (char* n = name)
        for (uint i = 0; PInvoke.RegEnumKeyEx(key, i, n, &length, null, null, null, null) == WIN32_ERROR.ERROR_SUCCESS; i++) // expect: no-stale-size
            if (name[0] == 'x') return "x";
        PInvoke.RegCloseKey(key);
        return null;
    }

    static bool TryOpen(string path, out IntPtr key) => RegOpenKeyEx(HKEY_CURRENT_USER, path, 0, KEY_READ, out key) == ERROR_SUCCESS;
    void UsesTry() { if (TryOpen("A", out var k)) Console.WriteLine("there"); } // expect: no-leaked-key
    void UsesTryRight() { if (!TryOpen("A", out var k)) return; try { Work(); } finally { RegCloseKey(k); } }
    void IgnoresTry() { TryOpen("A", out var k); _ = RegFlushKey(k); RegCloseKey(k); } // expect: no-unchecked-status

    void InFinally()
    {
        IntPtr k = IntPtr.Zero;
        try { int rc = RegOpenKeyEx(HKEY_CURRENT_USER, "A", 0, KEY_READ, out k); if (rc != 0) throw new Win32Exception(rc); RegCloseKey(k); }
        finally { if (k != IntPtr.Zero) RegCloseKey(k); } // expect: no-closed-key
    }

    void Handle() { if (TryOpen("A", out var k)) CloseHandle(k); } // expect: no-closed-key

    void Struct()
    {
        var q = new Query { Data = new byte[64], Size = 64 };
        if (RegQueryValueEx(hKey, "A", IntPtr.Zero, out _, q.Data, ref q.Size) != 0) return;
        if (RegQueryValueEx(hKey, "B", IntPtr.Zero, out _, q.Data, ref q.Size) != 0) return; // expect: no-stale-size
    }

    void Local()
    {
        var data = new byte[64]; var cb = data.Length;
        string Read(string n) => RegQueryValueExW(hKey, n, IntPtr.Zero, out _, data, ref cb) == 0 ? Encoding.Unicode.GetString(data, 0, cb) : ""; // expect: no-stale-size
        Console.WriteLine(Read("A") + Read("B"));
    }

    string Cut()
    {
        var data = new byte[64]; var cb = data.Length;
        if (RegQueryValueExW(hKey, "A", IntPtr.Zero, out _, data, ref cb) != 0) return null; // expect: require-terminator
        return Encoding.Unicode.GetString(data, 0, cb - 2);
    }

    string Narrow()
    {
        var data = new byte[64]; var cb = data.Length;
        if (RegQueryValueExW(hKey, "A", IntPtr.Zero, out _, data, ref cb) != 0) return null; // expect: no-value-mismatch
        return System.Text.Encoding.UTF8.GetString(data, 0, cb);
    }

    void Flags() { if (RegOpenKeyEx(HKEY_CURRENT_USER, "A", KEY_READ, 0, out var k) == 0) RegCloseKey(k); } // expect: no-invalid-argument
    void Negative() { if (RegDeleteKey(HKEY_CURRENT_USER, "A") < 0) throw new Exception(); } // expect: no-status-misuse
    void Dropped() => RegDeleteKey(HKEY_CURRENT_USER, "A"); // expect: no-ignored-status

    void Throws(string v)
    {
        var key = Microsoft.Win32.Registry.CurrentUser.CreateSubKey("A"); // expect: no-leaked-key
        Validate(v);
        key.SetValue("A", v);
        key.Close();
    }
    void ReadsUnderACatch()
    {
        try { var key = Registry.CurrentUser.CreateSubKey("A"); Show(key.Name, key.GetValueNames(), key.GetValue("A", 0)); key.Close(); }
        catch (SecurityException) { }
    }

    void MissingValueUnderACatch()
    {
        try { var key = Registry.CurrentUser.CreateSubKey("A"); key.GetValueKind("A"); key.Close(); } // expect: no-leaked-key
        catch (IOException) { }
    }

    static void Validate(string v) { if (v == "") throw new ArgumentException(); }

    static RegistryKey Settings => Registry.CurrentUser.CreateSubKey("A");
    int Property() => (int)Settings.GetValue("A", 0); // expect: no-leaked-key

    void Base() { var root = RegistryKey.OpenBaseKey(RegistryHive.LocalMachine, RegistryView.Registry64); using var k = root.OpenSubKey("A"); } // allow: no-leaked-key
    void Remote(string m) { var root = RegistryKey.OpenRemoteBaseKey(RegistryHive.LocalMachine, m); using var k = root.OpenSubKey("A"); } // expect: no-leaked-key
    void ClosedInLoop(string[] ns) { var k = Registry.CurrentUser.CreateSubKey("A"); foreach (var n in ns) { k.SetValue(n, 1); k.Close(); } k.Dispose(); } // expect: no-closed-key
    void Rights() { using var k = Registry.CurrentUser.OpenSubKey("A", RegistryKeyPermissionCheck.ReadWriteSubTree, System.Security.AccessControl.RegistryRights.ReadKey); k?.SetValue("A", 1); } // expect: require-access-rights
    void Helper() { using var k = Registry.CurrentUser.OpenSubKey("A"); if (k != null) Save(k); } // expect: require-access-rights
    static void Save(RegistryKey k) => k.SetValue("A", 1);
    static RegistryKey Open() { using (var k = Registry.CurrentUser.CreateSubKey("A")) return k; }
    object Disposed() => Open().GetValue("A"); // expect: no-closed-key
    object Held() { var k = Registry.CurrentUser.CreateSubKey("A"); var h = k.Handle; k.Close(); return RegFlushKey(h); } // allow: no-closed-key
    int Count() { using var k = Registry.CurrentUser.OpenSubKey("A"); return k.GetSubKeyNames().Count(n => n != ""); } // expect: no-unchecked-status
    bool Unboxed(RegistryKey k) => (int)k.GetValue("A") == 1; // expect: no-unchecked-status
    string Nested() { using var a = Registry.CurrentUser.OpenSubKey("A"); if (a is null) return null; foreach (var n in a.GetSubKeyNames()) { var s = a.OpenSubKey(n); if (s?.GetValue("X") is string x) return x; s?.Dispose(); } return null; } // expect: no-leaked-key
}

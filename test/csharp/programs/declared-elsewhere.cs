using System;
using System.Text;
using Windows.Win32;
using static Vanara.PInvoke.AdvApi32;

var status = Native.RegOpenKeyEx(Native.HKEY_CURRENT_USER, "Fern", 0, Native.KEY_READ, out IntPtr root);
if (status == 0) _ = Native.RegDeleteValue(root, "Runs"); // expect: require-access-rights
if (status == 0) Native.RegCloseKey(root);

static class Elsewhere
{
    static string EitherCharSet(IntPtr key)
    {
        var text = new StringBuilder(260);
        int size = text.Capacity;
        if (Native.RegQueryValueEx(key, "A", IntPtr.Zero, out _, text, ref size) != Win32Errors.Success) return null;
        size = text.Capacity * 2;
        if (Native.RegQueryValueEx(key, "B", IntPtr.Zero, out _, text, ref size) != 0) return null;
        var data = new byte[size = 260];
        if (Native.RegQueryValueEx(key, "C", IntPtr.Zero, out _, data, ref size) != 0) return null;
        return text + Encoding.ASCII.GetString(data, 0, size);
    }

    static unsafe void Generated()
    {
        if (PInvoke.RegOpenKeyEx(HKEY.HKEY_CURRENT_USER, "Fern", 0, REG_SAM_FLAGS.KEY_READ, out var key) != WIN32_ERROR.NO_ERROR) return;
        byte* data = stackalloc byte[64];
        uint size = 64;
        if (PInvoke.RegQueryValueEx(key, "A", null, data, &size) != WIN32_ERROR.ERROR_SUCCESS) return;
        _ = PInvoke.RegQueryValueEx(key, "B", null, data, &size); // expect: no-stale-size
    }

    static void Vanara()
    {
        RegOpenKeyEx(HKEY.HKEY_CURRENT_USER, "Fern", 0, REGSAM.KEY_READ, out var key).ThrowIfFailed();
        using (key)
            if (RegDeleteValue(key, "Runs").Failed) return; // expect: require-access-rights
    }

    static void Named(IntPtr root)
    {
        if (Native.RegOpenKeyEx(phkResult: out IntPtr key, hKey: root, lpSubKey: "Fern", samDesired: 1, ulOptions: 0) != 0) return; // expect: no-leaked-key
        Console.WriteLine("opened");
    }

    static void OwnWrapper() => Helpers.RegDeleteValue("HKCU", "Fern", "Runs");
}

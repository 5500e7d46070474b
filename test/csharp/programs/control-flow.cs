using System;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Threading;
using Microsoft.Win32.SafeHandles;

class Flow
{
    enum Status { Success, NotFound = 2, PathNotFound, MoreData = 234, NoMoreItems = 259 }
    const int Read = 0x20019;
    static readonly IntPtr User = (IntPtr)unchecked((int)0x80000001);

    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern Status RegOpenKeyEx(IntPtr key, string path, int options, int access, out IntPtr result);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern Status RegOpenKeyEx(IntPtr key, string path, int options, int access, out SafeRegistryHandle result);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern Status RegQueryValueEx(IntPtr key, string name, IntPtr reserved, IntPtr type, byte[] data, ref int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode)] static extern Status RegEnumKey(IntPtr key, int index, char[] name, int size);
    [DllImport("advapi32", CharSet = CharSet.Unicode, SetLastError = true)] static extern int RegDeleteKey(IntPtr key, string path);
    [DllImport("advapi32")] static extern int RegFlushKey(SafeRegistryHandle key);
    [DllImport("advapi32")] static extern int RegNotifyChangeKeyValue(IntPtr key, bool tree, int filter, SafeWaitHandle signal, bool later);
    [DllImport("advapi32")] static extern int RegCloseKey(IntPtr key);
    [DllImport("kernel32")] static extern bool CloseHandle(IntPtr handle);

    void Goto(int mode)
    {
        if (RegOpenKeyEx(User, "Fern", 0, Read, out IntPtr key) != Status.Success) goto done;
        switch (mode)
        {
            case 1: goto case 2;
            case 2: goto default;
            case > 5 when mode % 2 == 0: goto close;
            default: break;
        }
    close:
        RegCloseKey(key);
    done:
        return;
    }

    void SwitchLeaks(int mode)
    {
        switch (RegOpenKeyEx(User, "Fern", 0, Read, out IntPtr key)) // expect: no-leaked-key
        {
            case Status.NotFound or Status.PathNotFound: return;
            case not Status.Success: throw new InvalidOperationException();
        }
        do { if (mode == 0) return; } while (--mode > 4);
        RegCloseKey(key);
    }

    void ClosesNullAfterFailure()
    {
        IntPtr key;
        RegOpenKeyEx(User, "Fern", 0, Read, out key);
        RegCloseKey(key);
        RegCloseKey(key); // expect: no-closed-key
    }

    void WrongClose()
    {
        if (RegOpenKeyEx(User, "Fern", 0, Read, out IntPtr key) == 0) CloseHandle(key); // expect: no-closed-key
    }

    static bool TryOpen(string path, out IntPtr key, int access = Read) => RegOpenKeyEx(User, path, 0, access, out key) == 0;

    static void Release(ref IntPtr key)
    {
        if (key != default) RegCloseKey(key);
        key = IntPtr.Zero;
    }

    void Helpers()
    {
        if (!TryOpen("Fern", out var key)) return;
        Release(ref key);
        Release(ref key);
        TryOpen(key: out key, path: "Leaf"); // expect: no-leaked-key
    }

    static bool Get(IntPtr key, string name, byte[] data, ref int size) =>
        RegQueryValueEx(key, name, IntPtr.Zero, IntPtr.Zero, data, ref size) == 0;

    bool SharesASize(IntPtr key)
    {
        var (data, size) = (new byte[64], 64);
        return Get(key, "A", data, ref size) && Get(key, "B", data, ref size); // expect: no-stale-size
    }

    int length;
    readonly byte[] buffer = new byte[64];

    void SharesAField(IntPtr key, string[] names)
    {
        length = buffer.Length;
        foreach (var name in names)
            if (RegQueryValueEx(key, name, IntPtr.Zero, IntPtr.Zero, buffer, ref this.length) != 0) break; // expect: no-stale-size
    }

    int SafeHandles()
    {
        RegOpenKeyEx(User, "Fern", 0, Read, out SafeRegistryHandle key);
        if (key.IsInvalid) return 1;
        key.Dispose();
        return RegFlushKey(key); // expect: no-closed-key
    }

    SafeRegistryHandle Wraps() =>
        RegOpenKeyEx(User, "Fern", 0, Read, out IntPtr key) == 0 ? new SafeRegistryHandle(key, true) : null;

    void Statuses(IntPtr key)
    {
        RegDeleteKey(key, "A"); // expect: no-ignored-status
        _ = RegDeleteKey(key, "B");
        Marshal.ThrowExceptionForHR(RegDeleteKey(key, "C")); // expect: no-status-misuse
        if (RegDeleteKey(key, "D") != 0) throw new Win32Exception(); // expect: no-status-misuse
    }

    void DeletesWhileCounting(IntPtr key)
    {
        var name = new char[256];
        for (int index = 0; RegEnumKey(key, index, name, name.Length) == 0; index++) // expect: no-broken-enumeration
            _ = RegDeleteKey(key, new string(name).TrimEnd('\0'));
    }

    void CountsWhatItCollected(IntPtr key, System.Collections.Generic.List<string> names, bool async)
    {
        var name = new char[256];
        while (RegEnumKey(key, names.Count, name, name.Length) == 0) names.Add(Format(name, async));
    }

    readonly AutoResetEvent changed = new(false);

    void ArmsOnce(IntPtr key)
    {
        if (RegNotifyChangeKeyValue(key, true, 4, changed.SafeWaitHandle, true) != 0) return; // expect: no-notify-misuse
        while (changed.WaitOne()) Console.WriteLine("changed");
    }

    void ArmsAgain(IntPtr key, WaitHandle stop)
    {
        var handles = new WaitHandle[] { changed, stop };
        do
        {
            if (RegNotifyChangeKeyValue(key, true, 4, changed.SafeWaitHandle, true) != 0) return;
            Reload();
        } while (WaitHandle.WaitAny(handles) == 0);
    }

    void Builds()
    {
#if LEGACY
        if (RegOpenKeyEx(User, "Old", 0, Read, out IntPtr key) == 0) {
#elif MODERN && !LEGACY
        if (RegOpenKeyEx(User, "New", 0, Read, out IntPtr key) == 0) { // expect: no-leaked-key
#endif
#if LEGACY
            RegCloseKey(key);
#endif
        }
#if false
        RegDeleteKey(User, "Never");
#endif
    }

    void Broken() // expect: no-unanalyzed-code
    {
        RegCloseKey(User User User);
    }
}

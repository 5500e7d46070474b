using System;
using System.Buffers;
using System.Collections.Generic;
using System.ComponentModel;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;
using Microsoft.Win32;
using Microsoft.Win32.SafeHandles;
using DWORD = System.UInt32;

namespace Fern;

static partial class Native
{
    public static class Errors { public const int None = 0, More = 0xEA, Done = 259; }
    [Flags] public enum Sam : uint { Query = 1, Set = 1 << 1, Enumerate = 8, View64 = 0x100, View32 = 0x200 }
    public static readonly nint User = new(unchecked((int)0x80000001));

    [LibraryImport("advapi32", EntryPoint = "RegOpenKeyExW", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int Open(nint key, string path, DWORD options, Sam sam, out nint result);
    [LibraryImport("advapi32", EntryPoint = "RegQueryValueExW", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int Query(nint key, string name, nint reserved, out DWORD type, Span<byte> data, ref DWORD size);
    [LibraryImport("advapi32", EntryPoint = "RegQueryValueExW", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int QueryAt(nint key, string name, nint reserved, out DWORD type, ref byte data, ref DWORD size);
    [LibraryImport("advapi32", EntryPoint = "RegQueryValueExW", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int QueryRaw(nint key, string name, nint reserved, nint type, nint data, nint size);
    [LibraryImport("advapi32", EntryPoint = "RegEnumValueW")]
    public static partial int Enum(nint key, DWORD index, Span<char> name, ref DWORD length, nint reserved, nint type, byte[] data, ref DWORD size);
    [LibraryImport("advapi32", EntryPoint = "RegGetValueW", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int Get(nint key, string path, string name, DWORD flags, nint type, ref int data, ref DWORD size);
    [DllImport("advapi32", EntryPoint = "RegSetValueExW", CharSet = CharSet.Unicode)]
    public static extern int Set(nint key, string name, int reserved, RegistryValueKind kind, IntPtr data, int size);
    [DllImport("advapi32", EntryPoint = "RegSetValueExW", CharSet = CharSet.Unicode)]
    public static extern int Set(nint key, string name, int reserved, RegistryValueKind kind, byte[] data, int size);
    [DllImport("advapi32", EntryPoint = "RegNotifyChangeKeyValue")]
    public static extern int Notify(nint key, bool tree, int filter, IntPtr signal, bool later);
    [DllImport("advapi32", EntryPoint = "RegCloseKey")] public static extern int Close(nint key);

    public static bool Ok(this int status) => status == Errors.None;
}

sealed class Key : IDisposable
{
    private nint handle;

    public Key(string path)
    {
        var status = Native.Open(Native.User, path, 0, Native.Sam.Query, out handle);
        if (!status.Ok()) throw new Win32Exception(status);
    }

    public nint Handle => handle;

    public void Dispose()
    {
        if (handle != 0) Native.Close(Interlocked.Exchange(ref handle, 0));
    }

    ~Key() => Dispose();
}

static class Spellings
{
    static int Wrapped()
    {
        using var key = new Key("Fern");
        int number = 7;
        uint size = sizeof(int);
        Native.Get(key.Handle, null, "A", 0x10, 0, ref number, ref size);
        return number;
    }

    static void Masks(bool wide)
    {
        var view = wide ? Native.Sam.View64 : Native.Sam.View32;
        if (!Native.Open(Native.User, "Fern", 0, Native.Sam.Query | view, out var key).Ok()) return;
        _ = Native.Set(key, "A", 0, RegistryValueKind.DWord, BitConverter.GetBytes(1), 4); // expect: require-access-rights
        Native.Close(key);
        if (Native.Open(Native.User, "Fern", 0, Native.Sam.Set | Native.Sam.View64 | Native.Sam.View32, out key).Ok()) // expect: no-invalid-argument
            Native.Close(key);
    }

    static string Spans(nint key)
    {
        Span<byte> data = stackalloc byte[256];
        var size = checked((uint)data.Length);
        if (Native.Query(key, "A", 0, out var type, data, ref size) is not Native.Errors.None || type != 1) return null;
        var first = MemoryMarshal.Cast<byte, char>(data[..(int)size]).TrimEnd('\0').ToString();
        if (Native.QueryAt(key, "B", 0, out _, ref MemoryMarshal.GetReference(data), ref size) != 0) return first; // expect: no-stale-size
        return Encoding.Unicode.GetString(data.Slice(0, (int)size));
    }

    static byte[] Pooled(nint key)
    {
        uint size = 0;
        if (Native.Query(key, "A", 0, out _, default, ref size) != 0) return [];
        byte[] rented = ArrayPool<byte>.Shared.Rent((int)size);
        try { return Native.Query(key, "A", 0, out _, rented, ref size) == 0 ? rented.Take((int)size).ToArray() : null; }
        finally { ArrayPool<byte>.Shared.Return(rented); }
    }

    static byte[] EmptySpanProbes(nint key)
    {
        uint size = 0;
        if (Native.Query(key, "A", 0, out _, Span<byte>.Empty, ref size) != 0) return null;
        var data = new byte[size];
        return Native.Query(key, "A", 0, out _, data, ref size) == 0 ? data : null;
    }

    static int UnmanagedCells(nint key)
    {
        nint data = Marshal.AllocHGlobal(64), size = Marshal.AllocHGlobal(sizeof(int));
        Marshal.WriteInt32(size, 64);
        if (Native.QueryRaw(key, "A", 0, 0, data, size) != 0) return 0;
        if (Native.QueryRaw(key, "B", 0, 0, data, size) != 0) return 0; // expect: no-stale-size
        Marshal.WriteInt32(size, 64);
        return Native.QueryRaw(key, "C", 0, 0, data, size) == 0 ? Marshal.ReadInt32(data) : 0;
    }

    static IEnumerable<string> SkipsTheReset(nint key)
    {
        char[] name = new char[16384];
        byte[] data = new byte[512];
        uint length = 16384, size = 512, index = 0;
        while (Native.Enum(key, index++, name, ref length, 0, 0, data, ref size) == 0) // expect: no-stale-size
        {
            if (size == 0) continue;
            yield return new string(name.AsSpan(0, (int)length));
            (length, size) = (16384, 512);
        }
    }

    static void Retries(nint key, List<string> names)
    {
        var name = new char[16384];
        var data = new byte[16];
        for (uint index = 0; ; index++)
        {
            uint length = (uint)name.Length, size = (uint)data.Length;
            switch (Native.Enum(key, index, name, ref length, 0, 0, data, ref size))
            {
                case Native.Errors.More: data = new byte[size]; index--; continue;
                case Native.Errors.Done: return;
                case 0: names.Add(new string(name, 0, (int)length)); break;
                case var status: throw new Win32Exception(status);
            }
        }
    }

    static void RetriesTheNextEntry(nint key)
    {
        var name = new char[16384];
        var data = new byte[16];
        for (uint index = 0; ; index++)
        {
            uint length = (uint)name.Length, size = (uint)data.Length;
            int status = Native.Enum(key, index, name, ref length, 0, 0, data, ref size); // expect: no-broken-enumeration
            if (status == Native.Errors.More) { data = new byte[size]; continue; }
            if (status != 0) return;
        }
    }

    static int WritesUnmanaged(nint key, string text)
    {
        IntPtr wide = Marshal.StringToHGlobalUni(text), narrow = Marshal.StringToHGlobalAnsi(text);
        if (Native.Set(key, "A", 0, RegistryValueKind.String, wide, (text.Length + 1) * 2) != 0) return 1;
        return Native.Set(key, "B", 0, RegistryValueKind.String, narrow, text.Length + 1); // expect: no-value-mismatch
    }

    static int WritesAList(nint key, string[] lines)
    {
        var data = Encoding.Unicode.GetBytes($"{string.Join("\0", lines)}\0\0");
        return Native.Set(key, "A", 0, RegistryValueKind.MultiString, data, data.Length);
    }

    static int WritesBuiltText(nint key, string[] lines)
    {
        var text = new StringBuilder();
        foreach (var line in lines) text.Append(line).Append('\0');
        var data = Encoding.Unicode.GetBytes(text.Append('\0').ToString());
        return Native.Set(key, "A", 0, RegistryValueKind.MultiString, data, data.Length);
    }

    static int WritesAppendedText(nint key, string line)
    {
        var text = new StringBuilder(line);
        text.Append('\0');
        var data = Encoding.Unicode.GetBytes(text.ToString());
        return Native.Set(key, "A", 0, RegistryValueKind.String, data, data.Length);
    }

    static int WritesCopiedText(nint key, string text)
    {
        var bytes = Encoding.Unicode.GetBytes(text);
        var data = new byte[bytes.Length + 2];
        Buffer.BlockCopy(bytes, 0, data, 0, bytes.Length);
        if (Native.Set(key, "A", 0, RegistryValueKind.String, data, data.Length) != 0) return 1;
        Array.Resize(ref bytes, bytes.Length + 2);
        return Native.Set(key, "B", 0, RegistryValueKind.String, bytes, bytes.Length);
    }

    static string SpareRoom(nint key)
    {
        var data = new byte[258];
        uint size = 256;
        var pin = GCHandle.Alloc(data, GCHandleType.Pinned);
        try { return Native.Query(key, "A", 0, out _, data, ref size) == 0 ? Marshal.PtrToStringUni(pin.AddrOfPinnedObject()) : null; }
        finally { pin.Free(); }
    }

    static int WithoutEvent(nint key) => Native.Notify(key, true, 4, IntPtr.Zero, true); // expect: no-notify-misuse

    static void TimesOut(RegistryKey key, CancellationToken token)
    {
        using var changed = new ManualResetEvent(false);
        while (!token.IsCancellationRequested)
        {
            if (Native.Notify(key.Handle.DangerousGetHandle(), true, 4, changed.SafeWaitHandle.DangerousGetHandle(), true) != 0) return; // expect: no-notify-misuse
            if (changed.WaitOne(1000)) changed.Reset();
        }
    }

    static RegistryKey Adopts()
    {
        if (Native.Open(Native.User, "Fern", 0, Native.Sam.Query, out nint key) != 0) return null;
        return RegistryKey.FromHandle(new SafeRegistryHandle(key, ownsHandle: true));
    }

    static void Borrows()
    {
        if (Native.Open(Native.User, "Fern", 0, Native.Sam.Query, out nint key) != 0) return;
        using (new SafeRegistryHandle(key, false)) { }
        Native.Close(key);
    }

    static void AsHresult(nint key)
    {
        if (Native.Set(key, "A", 0, RegistryValueKind.Binary, new byte[] { 1, 2 }, 2) < 0) throw new IOException(); // expect: no-status-misuse
    }
}

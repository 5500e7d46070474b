using System;
using System.Runtime.InteropServices;
using Microsoft.Win32;

static partial class Declarations
{
    const string Delete = "RegDeleteValueW";
    const int ERROR_MORE_DATA = 243; // expect: valid-binding
    const string HKEY_USERS = "HKEY_USERS";

    enum Rights { KEY_QUERY_VALUE = 1, KEY_SET_VALUE = 2, KEY_NOTIFY = 0x20 } // expect: valid-binding
    enum Choice { HKEY_CURRENT_USER = 1, HKEY_LOCAL_MACHINE = 2 }

    [DllImport("advapi32")] static extern int RegCloseKey(int key); // expect: valid-binding
    [DllImport("advapi32", EntryPoint = Delete)] static extern int A(IntPtr key, string name); // expect: valid-binding
    [DllImport("advapi32", EntryPoint = Delete)] static extern int B(IntPtr key, [MarshalAs(UnmanagedType.LPWStr)] string name);
    [DllImport("advapi32")] static extern int RegDeleteValue(IntPtr key, [MarshalAs(UnmanagedType.LPWStr)] string name); // expect: valid-binding
    [DllImport("advapi32")] static extern int RegDeleteKey(UIntPtr key, string path);
    [DllImport("advapi32", CharSet = CharSet.Auto)] static extern int RegConnectRegistry(string machine, RegistryHive hive, out IntPtr key);
    [LibraryImport("advapi32", StringMarshalling = StringMarshalling.Utf8)] private static partial int RegDeleteTreeW(nint key, string path); // expect: valid-binding
    [LibraryImport("advapi32")] private static partial int RegFlushKey(nint key, int extra); // expect: valid-binding
}

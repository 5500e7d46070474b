using System;
using System.Collections.Generic;
using System.Security.AccessControl;
using System.Threading.Tasks;
using Microsoft.Win32;
using static Microsoft.Win32.Registry;
using Hives = Microsoft.Win32.Registry;

class Faulty
{
    static readonly object Installed = LocalMachine.OpenSubKey(@"Software\Fern")?.GetValue("Path"); // expect: no-leaked-key

    bool Exists => Hives.CurrentUser.OpenSubKey(@"Software\Fern") != null; // expect: no-leaked-key

    void Chained() => CurrentUser.CreateSubKey(@"Software\Fern").SetValue("Runs", 1); // expect: no-leaked-key

    RegistryKey Open() => CurrentUser.CreateSubKey(@"Software\Fern");

    void ThroughHelper() => Open().SetValue("Runs", 1); // expect: no-leaked-key

    void Throws(bool broken)
    {
        var key = CurrentUser.CreateSubKey("Fern"); // expect: no-leaked-key
        if (broken) throw new InvalidOperationException();
        key.Close();
    }

    void Overwrites()
    {
        var key = CurrentUser.CreateSubKey("Fern"); // expect: no-leaked-key
        key = key.CreateSubKey("Leaf");
        key.Close();
    }

    void InLambda() => Task.Run(() =>
    {
        var key = CurrentUser.CreateSubKey("Fern"); // expect: no-leaked-key
        key.SetValue("Runs", 1);
    });

    object AfterUsing()
    {
        RegistryKey key;
        using (key = CurrentUser.CreateSubKey("Fern")) { }
        return key.GetValue("Runs"); // expect: no-closed-key
    }

    void AfterClose(RegistryKey key)
    {
        key.Close();
        key.SetValue("Runs", 1); // expect: no-closed-key
    }

    void ReadOnly()
    {
        using var a = CurrentUser.OpenSubKey("Fern", RegistryKeyPermissionCheck.ReadSubTree);
        a?.SetValue("Runs", 1); // expect: require-access-rights
        using var b = CurrentUser.CreateSubKey("Fern", writable: false);
        b.DeleteValue("Runs"); // expect: require-access-rights
        using var c = CurrentUser.OpenSubKey("Fern");
        c?.DeleteSubKeyTree("Leaf"); // expect: require-access-rights
        using var d = CurrentUser.OpenSubKey("Leaf");
        using var e = d?.CreateSubKey("Bud"); // expect: require-access-rights
    }

    void LeadingBackslash()
    {
        using var key = CurrentUser.OpenSubKey(@"\Software\Fern"); // expect: no-invalid-argument
    }
}

class Correct : Base
{
    private RegistryKey kept;
    public RegistryKey Shared { get; set; }

    void Stores(List<RegistryKey> keys, RegistryKey[] slots, out RegistryKey result)
    {
        kept = CurrentUser.CreateSubKey("A");
        Shared = CurrentUser.CreateSubKey("B");
        inherited = CurrentUser.CreateSubKey("C");
        keys.Add(CurrentUser.CreateSubKey("D"));
        slots[1] = CurrentUser.CreateSubKey("E");
        result = CurrentUser.CreateSubKey("F");
        Other.Current = new Holder { Key = CurrentUser.CreateSubKey("G") };
    }

    IEnumerable<RegistryKey> Yields() { yield return CurrentUser.CreateSubKey("Fern"); }

    (bool, RegistryKey) Tuple() => (true, CurrentUser.CreateSubKey("Fern"));

    Action Captures()
    {
        var key = CurrentUser.CreateSubKey("Fern");
        return () => key.Dispose();
    }

    void LocalFunctions()
    {
        RegistryKey key = null;
        Open();
        Finish();
        void Open() { key = CurrentUser.CreateSubKey("Fern"); }
        void Finish() => key?.Close();
    }

    void Straight()
    {
        var key = CurrentUser.CreateSubKey("Fern");
        key.SetValue("Runs", 1);
        key.Close();
        key.Dispose();
    }

    void Caught()
    {
        try
        {
            var key = CurrentUser.CreateSubKey("Fern");
            key.SetValue("Runs", 1);
            key.Close();
        }
        catch (UnauthorizedAccessException) { }
    }

    async Task Pattern()
    {
        if (CurrentUser.OpenSubKey("Fern") is RegistryKey key)
            using (key) await Task.Delay(1);
        if (CurrentUser.OpenSubKey("Leaf") is { } leaf) ((IDisposable)leaf).Dispose();
    }

    void BaseKey(bool machine, bool writable)
    {
        var hive = RegistryKey.OpenBaseKey(machine ? RegistryHive.LocalMachine : RegistryHive.CurrentUser, RegistryView.Default);
        using var a = hive.OpenSubKey("Fern", writable);
        a?.SetValue("Runs", 1);
        using var b = hive.OpenSubKey("Fern", RegistryKeyPermissionCheck.ReadWriteSubTree, RegistryRights.FullControl);
        b?.DeleteSubKey("Leaf"); // expect: handle-missing-entry
        using var c = hive.CreateSubKey("Fern", RegistryKeyPermissionCheck.Default);
        c.SetValue("Runs", 1);
    }

    object ChoosesAHive(string name)
    {
        RegistryKey hive = null;
        switch (name)
        {
            case "HKCU": hive = CurrentUser; break;
            case "HKLM": hive = LocalMachine; break;
        }
        using (hive) return hive.GetValue("Fern");
    }
}

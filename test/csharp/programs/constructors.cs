using System;
using Microsoft.Win32;

class OpenedByInitializer
{
    static readonly RegistryKey Shared = Registry.CurrentUser.OpenSubKey(@"Software\Loom"); // expect: no-unchecked-status

    public static void Save() => Shared.SetValue("Warp", 1); // expect: require-access-rights
}

class OpenedByConstructor
{
    readonly RegistryKey home;

    public OpenedByConstructor(string name)
    {
        home = Registry.CurrentUser.OpenSubKey(name); // expect: no-unchecked-status
    }

    public object Warp => home.GetValue("Warp");
}

class CreatedWhenMissing
{
    RegistryKey key;

    public CreatedWhenMissing()
    {
        key = Registry.CurrentUser.OpenSubKey(@"Software\Loom", true);
        if (key == null) key = Registry.CurrentUser.CreateSubKey(@"Software\Loom");
    }

    public void Save() => key.SetValue("Warp", 1);
}

class AskedFirst
{
    readonly RegistryKey maybe = Registry.CurrentUser.OpenSubKey(@"Software\Loom");

    public bool IsInstalled => maybe != null;

    public object Warp => maybe.GetValue("Warp");
}

class Reopened
{
    RegistryKey current = Registry.CurrentUser.OpenSubKey(@"Software\Loom");

    public void Unlock() => current = Registry.CurrentUser.CreateSubKey(@"Software\Loom");

    public void Save() => current.SetValue("Warp", 1);
}

class WritesFirst
{
    readonly string path;

    public WritesFirst()
    {
        path = @"HKEY_CURRENT_USER\Software\Loom";
        Registry.SetValue(path, "Started", 1);
    }

    public string Weft() => Registry.GetValue(path, "Weft", "").ToString();

    public string Other() => Registry.GetValue(path + @"\Other", "Weft", "").ToString(); // expect: no-unchecked-status
}

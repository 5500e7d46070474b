using System;
using System.Linq;
using Microsoft.Win32;

static class Absences
{
    const string Home = @"Software\Kiln";

    static void DeletesValue(RegistryKey key) => key.DeleteValue("Glaze"); // expect: handle-missing-entry

    static void AsksToThrow(RegistryKey key) => key.DeleteSubKey("Shelf", true); // expect: handle-missing-entry

    static void DeletesTree(string type) =>
        Registry.CurrentUser.DeleteSubKeyTree($@"Software\Classes\{type}\shell\Fire"); // expect: handle-missing-entry

    static void TestsAnotherName(RegistryKey key)
    {
        if (key.GetValue("Cone") != null) key.DeleteValue("Glaze"); // expect: handle-missing-entry
    }

    static void DeletesTwice(RegistryKey key)
    {
        key.SetValue("Glaze", 1);
        key.DeleteValue("Glaze");
        key.DeleteValue("Glaze"); // expect: handle-missing-entry
    }

    static void Remove(RegistryKey key, string name) => key.DeleteValue(name);

    static void ThroughAWrapper(RegistryKey key) => Remove(key, "Glaze"); // expect: handle-missing-entry

    static void OpensToWrite()
    {
        using var key = Registry.CurrentUser.OpenSubKey(@"Software\Wheel", true); // expect: handle-missing-entry
        if (key != null) key.SetValue("Speed", 1);
    }

    static void OpensAPolicy()
    {
        using var key = Registry.LocalMachine.OpenSubKey(@"SOFTWARE\Policies\Microsoft\Windows\Search", true); // expect: handle-missing-entry
        key?.SetValue("Off", 1);
    }

    static void Tolerant(RegistryKey key, bool strict)
    {
        key.DeleteValue("A", false);
        key.DeleteSubKeyTree("B", throwOnMissingSubKey: false);
        key.DeleteValue("C", strict);
        try { key.DeleteSubKey("D"); } catch (ArgumentException) { }
    }

    static void Looks(RegistryKey key)
    {
        if (key.GetSubKeyNames().Contains("Shelf")) key.DeleteSubKey("Shelf");
        if (key.GetValueNames().Any(name => name.Equals("Cone", StringComparison.OrdinalIgnoreCase))) key.DeleteValue("Cone");
        if ((int)key.GetValue("Hot", 0) == 1) key.DeleteValue("Hot");
        using (var inner = Registry.CurrentUser.OpenSubKey(Home + @"\Log\Old"))
            if (inner == null) return;
        Registry.CurrentUser.DeleteSubKeyTree(Home + @"\LOG");
    }

    static bool Has(RegistryKey key, string name) => key.GetValue(name) != null;

    static void LooksThroughAHelper(RegistryKey key)
    {
        if (Has(key, "Glaze")) key.DeleteValue("Glaze");
    }

    static void Wipe(RegistryKey key) => key.DeleteSubKeyTree("Cache");

    static void WipesWithCare(RegistryKey key)
    {
        try { Wipe(key); } catch (ArgumentException) { }
    }

    static void CreatesOnDemand()
    {
        using var key = Registry.CurrentUser.OpenSubKey(@"Software\Slip", true) ?? Registry.CurrentUser.CreateSubKey(@"Software\Slip");
        key.SetValue("Wet", 1);
    }

    static void CreatedElsewhere()
    {
        using var key = Registry.CurrentUser.OpenSubKey(Home, true);
        key?.SetValue("Cone", 6);
    }

    static void Install() => Registry.SetValue(@"HKEY_CURRENT_USER\" + Home, "Cone", 4);

    static void UpdatesWhatIsThere()
    {
        using var key = Registry.CurrentUser.OpenSubKey(@"Software\Clay", true);
        if (key?.GetValue("Old") != null) key.SetValue("Old", 0);
    }
}

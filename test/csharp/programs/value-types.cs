using System;
using System.Linq;
using Microsoft.Win32;

static class ValueTypes
{
    enum Mode { Off, On }

    static bool Flag(RegistryKey key) => (bool)key.GetValue("On", false); // expect: no-value-mismatch

    static uint? Unsigned(RegistryKey key) => key.GetValue("Mask") as uint?; // expect: no-value-mismatch

    static int TextAsDefault(RegistryKey key) => (int)key.GetValue("Width", "80"); // expect: no-value-mismatch

    static long NarrowDefault(RegistryKey key) => (long)key.GetValue("Bytes", 0); // expect: no-value-mismatch

    static string Agrees(RegistryKey key) => (string)key.GetValue("Unit", "mm") + (int)key.GetValue("Width", 0);

    static Mode AnEnum(RegistryKey key) => (Mode)key.GetValue("Mode", 0);

    static uint Converts(RegistryKey key) => (uint)(int)key.GetValue("Mask", 0) + Convert.ToUInt32(key.GetValue("More", "0"));

    static string TestsTheType(RegistryKey key)
    {
        var unit = key.GetValue("Unit", 0);
        return unit is string ? (string)unit : "";
    }

    static string CatchesIt(RegistryKey key)
    {
        try { return (string)key.GetValue("Unit", 0); }
        catch (InvalidCastException) { return ""; }
    }

    static void CopiesEveryType(RegistryKey from, RegistryKey to)
    {
        foreach (var name in from.GetValueNames())
            to.SetValue(name, from.GetValue(name), from.GetValueKind(name)); // expect: no-unchecked-status
    }

    static void CopiesWhatItCan(RegistryKey from, RegistryKey to)
    {
        foreach (var name in from.GetValueNames())
        {
            var kind = from.GetValueKind(name);
            if (kind != RegistryValueKind.None) to.SetValue(name, from.GetValue(name), kind);
        }
    }

    static object ValuesAsKeys(RegistryKey key) =>
        key.GetValueNames().Where(name => name != "").Select(name => key.OpenSubKey(name)); // expect: no-invalid-argument

    static object ValuesThatNameOtherKeys(RegistryKey key) =>
        key.GetValueNames().Select(name => Registry.ClassesRoot.OpenSubKey(name));
}

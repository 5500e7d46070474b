using System;
using System.IO;
using System.Linq;
using Microsoft.Win32;

static class Faulty
{
    static int Unboxes(RegistryKey key) => (int)key.GetValue("Width"); // expect: no-unchecked-status

    static int Measures(RegistryKey key)
    {
        var text = key.GetValue("Title") as string; // expect: no-unchecked-status
        return text.Length;
    }

    static void Iterates(RegistryKey key)
    {
        foreach (var line in (string[])key.GetValue("Lines")) // expect: no-unchecked-status
            Console.WriteLine(line);
    }

    static int Parses(RegistryKey key) => int.Parse((string)key.GetValue("Port")); // expect: no-unchecked-status

    static string Forgives(RegistryKey key) => key.GetValue("Name")!.ToString(); // expect: no-unchecked-status

    static string NullDefault(RegistryKey key) => key.GetValue("Name", null).ToString(); // expect: no-unchecked-status

    static string MissingKeyIgnoresTheDefault() =>
        Registry.GetValue(@"HKEY_CURRENT_USER\Software\Fern", "Name", "").ToString(); // expect: no-unchecked-status

    static void OnlyLogs()
    {
        using var key = Registry.CurrentUser.OpenSubKey(@"Software\Fern"); // expect: no-unchecked-status
        if (key == null) Console.WriteLine("missing");
        Console.WriteLine(key.ValueCount);
    }

    static void TestsAnotherKey()
    {
        using var user = Registry.CurrentUser.OpenSubKey(@"Software\Fern");
        using var machine = Registry.LocalMachine.OpenSubKey(@"Software\Fern"); // expect: no-unchecked-status
        if (user != null) Console.WriteLine(machine.GetValue("Name"));
    }

    static string SetsOnAnotherKey(RegistryKey key, RegistryKey other)
    {
        other.SetValue("Name", "");
        return key.GetValue("Name").ToString(); // expect: no-unchecked-status
    }

    static string CatchesSomethingElse(RegistryKey key)
    {
        try { return key.GetValue("Name").ToString(); } // expect: no-unchecked-status
        catch (IOException) { return ""; }
    }

    static void ReportsTheCrash(RegistryKey key)
    {
        try { Console.WriteLine((int)key.GetValue("Width")); } // expect: no-unchecked-status
        catch (Exception error) { Console.WriteLine(error); }
    }

    static string Twice(RegistryKey key)
    {
        Console.WriteLine(key.GetValue("Name").ToString()); // expect: no-unchecked-status
        return key.GetValue("Name").ToString();
    }

    static bool WrongOperator(RegistryKey root)
    {
        using var key = root.OpenSubKey("Fern"); // expect: no-unchecked-status
        return key is not null || key.SubKeyCount > 0;
    }
}

static class Correct
{
    static bool Patterns(RegistryKey root)
    {
        using var key = root.OpenSubKey("Fern");
        if (key is null || key.ValueCount == 0) return false;
        if (key.GetValue("A") is not string a) return false;
        if (key.GetValue("B") is string { Length: > 0 } b && b.StartsWith(a)) return true;
        return key.GetValue("C") switch { null => false, int n => n > 0, var other => other.ToString() == "1" };
    }

    static string NullConditional(RegistryKey root, string prefix)
    {
        using var key = root.OpenSubKey("Fern");
        if (key?.SubKeyCount > 0) return key.Name;
        if (key?.GetValue("A") != null) return key.Name;
        return prefix + (string)key?.GetValue("B") + key?.GetValue("C")?.ToString().Trim();
    }

    static int Nullable(RegistryKey key)
    {
        var width = key.GetValue("Width") as int?;
        return width.HasValue ? width.Value : (int?)key.GetValue("Height") ?? Convert.ToInt32(key.GetValue("Depth"));
    }

    static string Guards(RegistryKey key)
    {
        var path = (string)key.GetValue("Path");
        if (!string.IsNullOrEmpty(path)) return path.Trim();
        var folder = key.GetValue("Folder") as string;
        if (Directory.Exists(folder)) return Path.Combine(folder, "bin");
        var mode = key.GetValue("Mode");
        if ("fast".Equals(mode)) return mode.ToString();
        var name = key.GetValue("Name") ?? throw new InvalidOperationException();
        return name.ToString();
    }

    static string LooksFirst(RegistryKey key)
    {
        if (key.GetValue("A") != null) return key.GetValue("A").ToString();
        if (key.GetValueNames().Contains("B")) return key.GetValue("B").ToString();
        if (!string.IsNullOrEmpty(key.GetValue("D")?.ToString())) return key.GetValue("D").ToString();
        key.SetValue("C", "new");
        return key.GetValue("C").ToString();
    }

    static void Lists(RegistryKey root)
    {
        foreach (var name in root.GetSubKeyNames())
            using (var key = root.OpenSubKey(name))
                foreach (var value in key.GetValueNames())
                    Console.WriteLine(key.GetValue(value).ToString());
    }

    static int CreatedByPath()
    {
        Registry.SetValue(@"HKEY_CURRENT_USER\Software\Fern", "Runs", 1);
        using var key = Registry.CurrentUser.OpenSubKey(@"Software\Fern");
        return key.ValueCount;
    }

    static object AlwaysThere()
    {
        using var software = Registry.CurrentUser.OpenSubKey("SOFTWARE");
        return software.GetSubKeyNames();
    }

    static int Asserted(RegistryKey root)
    {
        using var a = root.OpenSubKey("A");
        using var b = root.OpenSubKey("B");
        using var c = root.OpenSubKey("C");
        Assert.That(a, Is.Not.Null);
        ArgumentNullException.ThrowIfNull(b);
        c.Should().NotBeNull();
        return a.ValueCount + b.ValueCount + c.ValueCount;
    }

    static string Extension(RegistryKey key) => key.GetValue("Name").OrEmpty();

    static string ExpectsTheException(RegistryKey key)
    {
        try { return key.GetValue("Name").ToString(); }
        catch (NullReferenceException) { return ""; }
    }

    static string[] TestedThroughAList(RegistryKey root)
    {
        using var key = root.OpenSubKey("Fern");
        var chosen = Choose(key?.GetValueNames());
        return chosen == null ? null : ((string)key?.GetValue(chosen)).Split(',');
    }

    static int FallsBack(RegistryKey key)
    {
        try { return (int)key.GetValue("Width"); }
        catch { return 80; /* Never throw. */ }
    }

    static void CreatesWhenMissing()
    {
        var key = Registry.CurrentUser.OpenSubKey(@"Software\Fern", true);
        key ??= Registry.CurrentUser.CreateSubKey(@"Software\Fern");
        using (key) key.SetValue("Runs", 1);
    }

    static object Query(RegistryKey root, string[] paths) =>
        from path in paths let key = root.OpenSubKey(path) where key != null select key.GetValue("Name");

    static int KindWasRead(RegistryKey key) =>
        key.GetValueKind("Depth") == RegistryValueKind.DWord ? (int)key.GetValue("Depth") : 0;

    static void Export(RegistryKey key)
    {
        foreach (var each in key.GetValueNames()) Console.WriteLine(Line(key, each));
    }

    static string Line(RegistryKey key, string entry) => entry + "=" + Shown(key, entry);

    static string Shown(RegistryKey key, string entry) => key.GetValue(entry).ToString();

    static string NobodyLists(RegistryKey key, string entry) => key.GetValue(entry).ToString(); // expect: no-unchecked-status

    static object PartOfWindows()
    {
        using var key = Registry.LocalMachine.OpenSubKey(@"SYSTEM\CurrentControlSet\Control\Session Manager\");
        return key.GetValue("BootExecute");
    }

    static int TestedOutOfSight(RegistryKey key)
    {
        string a = key.GetValue("A") as string, b = key.GetValue("B") as string, c = key.GetValue("C") as string;
        if (!IsSet(a) || b.IsNullOrEmpty() || Convert.ToString(c) == "") return 0;
        return a.Length + b.Length + c.Length;
    }

    static int OnlyPassedOn(RegistryKey key)
    {
        var name = key.GetValue("A") as string; // expect: no-unchecked-status
        var label = Describe(name);
        return name.Length + label.Length;
    }

    static void AskedTwice(string path, object owner, int? depth)
    {
        RegistryKey key = null;
        if (path.StartsWith("Fern") && owner is string && depth.HasValue) key = Registry.CurrentUser.CreateSubKey(path);
        if (path.StartsWith("Fern") && owner is string && depth.HasValue) key.Close();
    }

    static void ComputedTwice(string path)
    {
        RegistryKey key = null;
        if (Tools.Depth(path) > 1) key = Registry.CurrentUser.CreateSubKey(path);
        if (Tools.Depth(path) > 1) key.Close();
    }

    static int GenericExtension(RegistryKey root)
    {
        using var key = root.OpenSubKey("Fern");
        return key.GetValue<int>("Depth", 0);
    }

    static string SomeOtherKey(IKey key) => key.OpenSubKey("Fern").GetValue("Name").ToString();
}

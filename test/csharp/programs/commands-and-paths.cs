using System;
using System.Diagnostics;
using System.IO;
using System.Reflection;
using System.Windows.Forms;
using Microsoft.Win32;

static class Commands
{
    const string Run = @"Software\Microsoft\Windows\CurrentVersion\Run";

    static void Unquoted(string folder)
    {
        using var run = Registry.CurrentUser.CreateSubKey(Run);
        run.SetValue("A", Application.ExecutablePath); // expect: require-quoted-command
        run.SetValue("B", $"{Assembly.GetExecutingAssembly().Location} /min"); // expect: require-quoted-command
        run.SetValue("C", string.Format("{0} {1}", Process.GetCurrentProcess().MainModule.FileName, 1)); // expect: require-quoted-command
        run.SetValue("D", Path.Combine(AppDomain.CurrentDomain.BaseDirectory, "loom.exe")); // expect: require-quoted-command
        Registry.SetValue(@"HKEY_CURRENT_USER\" + Run, "E", typeof(Commands).Assembly.Location); // expect: require-quoted-command
    }

    static void Quoted(string command)
    {
        using var run = Registry.CurrentUser.CreateSubKey(Run);
        run.SetValue("A", '"' + Application.ExecutablePath + '"');
        run.SetValue("B", $"\"{Environment.ProcessPath}\" /min");
        run.SetValue("C", $@"""{Environment.ProcessPath}"" /min");
        run.SetValue("D", string.Format("{0}{1}{0}", '"', Environment.ProcessPath));
        run.SetValue("E", Quote(Environment.ProcessPath));
        run.SetValue("F", command);
    }

    static void ExtendsPath(string path, object data)
    {
        using var environment = Registry.CurrentUser.CreateSubKey("Environment");
        environment.SetValue("Path", path); // expect: no-path-damage
    }

    static void KeepsPath(string path)
    {
        using var environment = Registry.CurrentUser.CreateSubKey("Environment");
        environment.SetValue("Path", path, RegistryValueKind.ExpandString);
    }
}

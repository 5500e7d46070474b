using Microsoft.Win32; using System.Linq; using System.Collections.Generic;
class A {
  void Count(List<string> names) {
    RegistryKey k = null;
    if (names.Count > 0) k = Registry.CurrentUser.CreateSubKey("A");
    Work();
    if (names.Count > 0) k.Close();
  }
  void Any(List<string> names) {
    RegistryKey k = null;
    if (names.Any()) k = Registry.CurrentUser.CreateSubKey("A");
    Work();
    if (names.Any()) k.Close();
  }
  int Interp(RegistryKey k) {
    var v = k.GetValue("A");
    if ($"{v}" == "") return 0;
    return v.ToString().Length;
  }
  int Typed(RegistryKey k) {
    var v = k.GetValue("A");
    if (v?.GetType() != typeof(int)) return 0;
    return (int)v;
  }
}

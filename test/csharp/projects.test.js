import { afterAll, expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';
import { Project } from '../support/project.js';

const project = new Project({
  '.git/HEAD': '',
  'Keys.cs': String.raw`namespace Oven { static class Keys {
    public const string Rooted = @"\Oven";
    public static RegistryKey Open(string path) => Registry.CurrentUser.OpenSubKey(path);
    public static RegistryKey Child(this RegistryKey key, string name) => key.OpenSubKey(name);
    [DllImport("advapi32.dll")] public static extern int RegFlushKey(IntPtr key);
  } }`,
  'Tray.cs': `namespace Oven { interface ITray { ITray OpenSubKey(string name); void Flush(); }
    class Tray : ITray { RegistryKey key;
      public ITray OpenSubKey(string name) => key.OpenSubKey(name) is { } found ? new Tray { key = found } : null; } }`,
  'Main.Part.cs': 'namespace Oven { partial class Main { RegistryKey Home() => Keys.Open("Oven"); } }',
  'Left.cs': 'namespace Left { static class Twin { public static RegistryKey Open() => Oven.Keys.Open("L"); } }',
  'Right.cs': 'namespace Right { static class Twin { public static RegistryKey Open() => Oven.Keys.Open("R"); } }',
});
afterAll(() => project.remove());

it.each(
  Object.entries({
    'a static helper': 'using var key = Keys.Open("Oven"); key.Flush(); // expect: no-unchecked-status',
    'an extension method': 'using var key = given.Child("Tray"); key.Flush(); // expect: no-unchecked-status',
    'another part of the class': 'using var key = Home(); key.Flush(); // expect: no-unchecked-status',
    'an interface': 'tray.OpenSubKey("Top").Flush(); // expect: no-unchecked-status',
    'a constant': 'using var key = Registry.CurrentUser.OpenSubKey(Keys.Rooted); // expect: no-invalid-argument',
    'a DllImport': 'Keys.RegFlushKey(handle); // expect: no-ignored-status',
    'a name that two namespaces have': 'using var key = Twin.Open(); key.Flush();',
  }),
)('follows %s as far as is certain', (_, body) => {
  const code = `using Left; using Right;
    namespace Oven { partial class Main { void Run(RegistryKey given, ITray tray, IntPtr handle) {\n${body}\n} } }`;
  expect(disagreements(code, project.path('Main.cs'))).toEqual([]);
});

import { faulty, inLanguage, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const adding = (words) =>
  script(r`exports.f = (path, type) => execFileSync('reg', ['add', 'HKCU\\Environment', ${words}]);`);
const NOT_EXPANDED = r`stores Path as REG_SZ, so entries such as %USERPROFILE%\bin are no longer expanded.`;
const EXPANDABLE = 'Write it as REG_EXPAND_SZ';

testRule('no-path-damage', {
  valid: [
    adding("'/v', 'Path', '/t', 'REG_EXPAND_SZ', '/d', path, '/f'"),
    adding("'/v', 'Path', '/t', type, '/d', path, '/f'"),
    adding("'/v', 'Path', '/t', path.includes('%') ? 'REG_EXPAND_SZ' : 'REG_SZ', '/d', path, '/f'"),
    inLanguage(
      'csharp',
      'A.cs',
      r`class A { void F(string path, string old, RegistryValueKind oldKind) {
      var name = "Path"; var kind = RegistryValueKind.String;
      if (old != null) { name = old; kind = oldKind; }
      Registry.CurrentUser.CreateSubKey("Environment").SetValue(name, path, kind); } }`,
    ),
    adding("'/v', 'MILL_HOME', '/d', path, '/f'"),
    script(
      r`exports.f = (path) => execFileSync('reg', ['add', 'HKCU\\Software\\Mill\\Environment', '/v', 'Path', '/d', path, '/f']);`,
    ),
    script(r`execSync('setx Path C:\\Mill');`),
    script("exports.f = (path) => path.length < 1024 && execFileSync('setx', ['Path', path]);"),
    script(
      'exports.f = (a, b) => { const path = `${a};${b}`; if (path.length > 1024) return; execSync(`setx Path "${path}"`); };',
    ),
  ],
  invalid: [
    faulty(adding("'/v', 'Path', '/d', path, '/f'"), `reg add ${NOT_EXPANDED} Pass \`/t REG_EXPAND_SZ\`.`, [
      EXPANDABLE,
      "'/f'",
      "'/f', '/t', 'REG_EXPAND_SZ'",
    ]),
    faulty(
      script(
        r`execSync('reg add "HKLM\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment" /v PATH /t REG_SZ /d "%PATH%" /f');`,
      ),
      `reg add ${NOT_EXPANDED} Pass \`/t REG_EXPAND_SZ\`.`,
      [EXPANDABLE, 'REG_SZ', 'REG_EXPAND_SZ'],
    ),
    faulty(
      {
        code: r`const Key = require('winreg');
          exports.f = (path, done) => new Key({ hive: Key.HKCU, key: '\\Environment' }).set('Path', Key.REG_SZ, path, done);`,
      },
      `set ${NOT_EXPANDED} ${EXPANDABLE}.`,
      [EXPANDABLE, 'REG_SZ', 'REG_EXPAND_SZ'],
    ),
    faulty(
      script(r`execSync('setx /M PATH "%PATH%;C:\\Mill"');`),
      'setx cuts Path off after 1,024 characters and still succeeds, so the rest is lost. Write the value with `reg add` and `/t REG_EXPAND_SZ`.',
    ),
    faulty(
      {
        code: `const { getRegistryValue, HK } = require('windows-native-registry');
          exports.f = () => { process.env.PATH = getRegistryValue(HK.CU, 'Environment', 'Path') ?? ''; };`,
      },
      'The Path that getRegistryValue read on line 2 still holds references such as %USERPROFILE%, which a search of PATH does not expand. Replace them first.',
    ),
    faulty(
      inLanguage(
        'c',
        'a.c',
        'long f(WCHAR *path, DWORD n) { return RegSetKeyValueW(HKEY_CURRENT_USER, L"Environment", L"Path", REG_SZ, path, n); }',
      ),
      `RegSetKeyValueW ${NOT_EXPANDED} ${EXPANDABLE}.`,
      [EXPANDABLE, 'REG_SZ', 'REG_EXPAND_SZ'],
    ),
  ],
});

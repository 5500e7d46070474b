import { faulty, inLanguage, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const RUN = r`HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run`;
const storing = (data, where = `'${RUN}', '/v', 'Mill'`) =>
  script(`exports.f = (text) => execFileSync('reg', ['add', ${where}, '/d', ${data}, '/f']);`);
const messageOf = (name, key) =>
  r`The command that ${name} stores in ${key} starts with a path that is not in quotes. Windows splits it at a space, as in C:\Program Files, and may start another program or none. Put the path in double quotes.`;
const IN_RUN = messageOf('reg add', 'a Run key');
const QUOTE = 'Put the path in quotes';

testRule('require-quoted-command', {
  valid: [
    storing('`"${process.execPath}" --tray`'),
    storing('JSON.stringify(process.execPath)'),
    storing('process.execPath.includes(\' \') ? `"${process.execPath}"` : process.execPath'),
    storing('`${text} --tray`'),
    storing(r`'C:\\Mill\\mill.exe --open C:\\Old Mill\\a.exe'`),
    storing(r`'cmd.exe /c start mill'`),
    storing(r`text + '\\System32\\wscript.exe mill.vbs'`),
    storing('process.execPath', r`'HKCR\\mill\\shell\\open\\command', '/v', 'Icon'`),
    storing('process.execPath', r`'HKCR\\mill\\DefaultIcon', '/ve'`),
  ],
  invalid: [
    faulty(storing('`${process.execPath} --tray`'), IN_RUN, [QUOTE, '${process.execPath}', '"${process.execPath}"']),
    faulty(storing("require('electron').app.getPath('exe')"), IN_RUN, [
      QUOTE,
      "require('electron').app.getPath('exe')",
      "`\"${require('electron').app.getPath('exe')}\"`",
    ]),
    faulty(storing(r`"C:\\Old Mill\\mill.exe -t"`), IN_RUN, [
      QUOTE,
      r`C:\\Old Mill\\mill.exe`,
      r`\"C:\\Old Mill\\mill.exe\"`,
    ]),
    faulty(storing(r`'%ProgramFiles%\\Mill\\mill.exe'`), IN_RUN, [
      QUOTE,
      r`%ProgramFiles%\\Mill\\mill.exe`,
      r`"%ProgramFiles%\\Mill\\mill.exe"`,
    ]),
    faulty(
      storing(r`text + '\\mill.exe %1'`, r`'HKCR\\mill\\shell\\open\\command', '/ve'`),
      messageOf('reg add', 'a `command` key'),
    ),
    faulty(script(`execSync(\`reg add ${RUN} /v Mill /d "\${process.execPath} -t" /f\`);`), IN_RUN, [
      QUOTE,
      '${process.execPath}',
      '\\\\"${process.execPath}\\\\"',
    ]),
    faulty(
      inLanguage(
        'csharp',
        'a.cs',
        r`class C { void F() { Registry.SetValue(@"HKEY_CLASSES_ROOT\mill\shell\open\command", "", Environment.ProcessPath + " %1"); } }`,
      ),
      messageOf('Registry.SetValue', 'a `command` key'),
    ),
  ],
});

import { faulty, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const reading = (code, command = r`reg query HKCR\\.mill /ve`) =>
  script(`exports.f = (done) => exec('${command}', (error, stdout, stderr) => done(${code}));`);
const label = (phrase) =>
  `reg.exe prints "${phrase}" in the language of Windows, so this finds nothing in what reg query gives on a German or Chinese system. Go by the name of the type, such as REG_SZ, or by the exit code.`;

testRule('no-localized-match', {
  valid: [
    reading(r`/REG_SZ\s+(.*)/.exec(stdout)`),
    reading(r`/(?:\(Default\)|\S+)\s+REG_SZ/.test(stdout)`),
    reading("stdout.includes('DefaultColour')"),
    reading("stdout.includes('(Default)')", r`reg query HKCR\\.mill /v "Ink (Default)"`),
    reading("stdout.includes('(Default)')", r`chcp 437 && reg query HKCR\\.mill /ve`),
    reading("error?.code === 1 || stderr.includes('unable to find')"),
    reading('console.log(`unable to find it: ${stderr}`)'),
  ],
  invalid: [
    faulty(reading(r`stdout.match(/\(Default\)\s+REG_SZ\s+(.*)/)`), label('(Default)')),
    faulty(reading("stdout.split('REG_SZ')[1]?.trim() !== '(value not set)'"), label('value not set')),
    faulty(reading("stdout.toLowerCase().indexOf('(default)')"), label('(default)')),
    faulty(
      reading('error && /unable\\s+to find|cannot find/i.test(`${error}`)'),
      'reg.exe prints its errors in the language of Windows, so "unable to find" is not found when reg query fails on a German or Chinese system. Go by the exit code, or query the entry first.',
    ),
  ],
});

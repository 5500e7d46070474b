// The command on 20,000 files of which ten touch the registry, against a script that only reads them.
import fs from 'node:fs';
import path from 'node:path';
import { STALE_C, STALE_JS } from '../test/support/programs.js';
import { COMMAND, Project, ROOT } from '../test/support/project.js';
import { printMachine, printRatio, race } from './measure.mjs';

const FILES = 20_000;
const FEW = Object.fromEntries(
  [0, 1, 2, 3, 4].flatMap((n) => [
    [`tree/few/${n}.js`, STALE_JS],
    [`tree/few/${n}.c`, STALE_C],
  ]),
);

const TOOLS = {
  'read.mjs': `import fs from 'node:fs';
    (function read(folder) {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory()) read(folder + '/' + entry.name);
        else fs.readFileSync(folder + '/' + entry.name, 'utf8');
      }
    })('tree');`,
  'peak.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS / 1024));",
  '.gitignore': 'node_modules\ndist/\ncoverage/\n*.log\n*.min.js\n',
};

/** Real code, whose files import one another. */
function eslintLibrary() {
  const folder = path.join(ROOT, 'node_modules/eslint/lib');
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.js'));
  return names.map((name) => [name, fs.readFileSync(path.join(folder, name))]);
}

/** Small files, where the cost of each file counts more than that of its text. */
function everyLanguage() {
  const extensions = ['js', 'ts', 'c', 'cpp', 'cs', 'py', 'rb', 'pl', 'pas', 'h'];
  const text = 'total = register_order(region, Request.Items, key) + 1;\n'.repeat(30);
  return Array.from({ length: 400 }, (_, n) => [`${n % 20}/${n}.${extensions[n % extensions.length]}`, text]);
}

async function compare(label, sample) {
  const project = new Project({ ...TOOLS, ...FEW });
  const grow = (from, to) => {
    for (let n = from; n < to; n++) {
      const [name, content] = sample[n % sample.length];
      project.write({ [`tree/${Math.floor(n / sample.length)}/${name}`]: content });
    }
  };
  const lint = (folder) => {
    const { stdout, stderr } = project.node(['--require', './peak.cjs', COMMAND, folder]);
    if (!stdout.includes('10 problems')) throw new Error(`The ten faults were not reported: ${stdout}${stderr}`);
    return Number(stderr).toFixed(0);
  };
  try {
    grow(0, FILES / 4);
    const peakOfQuarter = lint('tree');
    grow(FILES / 4, FILES);
    let peak;
    const [all, read, few] = await race(3, [
      () => (peak = lint('tree')),
      () => project.node(['read.mjs']),
      () => lint('tree/few'),
    ]);
    printRatio(`${label}: (all - the ten) / reading`, all - few, read, 2);
    console.log(`  peak memory ${peakOfQuarter} MB at ${FILES / 4} files, ${peak} MB at ${FILES} (target 300)`);
  } finally {
    project.remove();
  }
}

printMachine();
await compare("Copies of ESLint's lib/", eslintLibrary());
await compare('Small files in every language', everyLanguage());

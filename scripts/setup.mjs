// Makes a fresh clone ready to run: installs what is missing or out of date, then builds.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

const readJson = (file) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined);

const { packages } = readJson('package-lock.json');
const isInstalled = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies })
  .map((name) => `node_modules/${name}`)
  .every((folder) => readJson(`${folder}/package.json`)?.version === packages[folder].version);

// npm's own output goes to standard error, so that `npm start` can print JSON.
if (!isInstalled) {
  execSync('npm install --include=dev --no-save --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');

import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { Project, ROOT } from '../support/project.js';

/** The package is copied and not linked, because Vitest treats what lies in node_modules differently. */
export function createProject() {
  const project = new Project();
  afterAll(() => project.remove());
  const filter = (file) => !file.endsWith('.wasm');
  for (const item of ['package.json', 'dist']) {
    const installed = project.path(`node_modules/eslint-plugin-win-registry/${item}`);
    fs.cpSync(path.join(ROOT, item), installed, { recursive: true, filter });
  }
  for (const name of ['koffi', 'koffi2', 'vitest', '@vitest']) {
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  }
  fs.cpSync(path.join(ROOT, 'examples/vitest'), project.path('example'), { recursive: true });
  project.write({ 'example/package.json': '{ "type": "module" }' });
  return project;
}

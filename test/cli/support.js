import { onTestFinished } from 'vitest';
import { Project } from '../support/project.js';

/** A project that lasts as long as the test. */
export function project(files) {
  const made = new Project(files);
  onTestFinished(() => made.remove());
  return made;
}

import { expect } from 'vitest';
import { disagreements } from '../support/lint.js';

export const unit = (code) => `unit Sample;\ninterface\nimplementation\nuses Windows, Registry;\n${code}\nend.\n`;

/** Expects exactly the reports that the routines' comments name. */
export const check = (code, options, filename = 'sample.pas') =>
  expect(disagreements(unit(code), filename, options)).toEqual([]);

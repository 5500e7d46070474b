import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';

/** One test for each program, which must get exactly the reports that its comments name. */
export const checkEach = (header, programs, options) =>
  it.each(Object.entries(programs))('%s', (_, code) =>
    expect(disagreements(`${header}\n${code}\n`, 'sample.pl', options)).toEqual([]),
  );

export const API = 'use Win32API::Registry qw(:ALL);';

/** With `NODE_DEBUG=win-registry`, prints each report that a check holds back and why. That is how a miss is explained. */
import { debuglog } from 'node:util';
import type { HeldBack } from '../analysis/calls.js';
import { FAULTS, type Fault } from '../analysis/findings.js';
import { positionOf } from '../analysis/form/sites.js';

const debug = debuglog('win-registry');

function ruleOf(fault: Fault): string | undefined {
  return Object.entries<readonly Fault[]>(FAULTS).find(([, faults]) => faults.includes(fault))?.[0];
}

/** A listener for one file. Many paths give the same reason, which is printed once. */
export function heldBackPrinter(): ((held: HeldBack) => void) | undefined {
  if (!debug.enabled) return undefined;
  const printed = new Set<string>();
  return ({ site, fault, reason }) => {
    const { line, column } = positionOf(site);
    const text = `${site.source.path}:${line}:${column + 1} ${ruleOf(fault) ?? fault} is held back because ${reason}`;
    if (!printed.has(text)) debug('%s', text);
    printed.add(text);
  };
}

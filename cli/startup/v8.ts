/** V8's defaults suit a server, which has hours to earn back what it spends on compiling. The command has seconds. */
import v8 from 'node:v8';

/** A later V8 may have dropped one of the flags, and would then print a complaint. */
const NEWEST_KNOWN_V8 = 13;

const FLAGS = [
  // Optimising a grammar's lexer takes longer than all the parsing, and Node waits for it before it exits.
  '--no-wasm-tier-up',
  '--no-wasm-dynamic-tiering',
  '--wasm-lazy-validation',
  // The young generation reaches its full size at once.
  '--semi-space-growth-factor=16',
  // Less inlining saves the optimiser a third of its time, and costs the optimised code next to nothing.
  '--max-inlined-bytecode-size-cumulative=200',
];

export function tuneV8(): void {
  if (parseInt(process.versions.v8) <= NEWEST_KNOWN_V8) v8.setFlagsFromString(FLAGS.join(' '));
}

/** Differs between two processes unless one can use the other's compiled code. */
export function compilerTag(): number {
  return v8.cachedDataVersionTag();
}

/** Turns the table of common C and Windows functions into contracts. */
import type { Contract, ParameterContract } from '../../../analysis/contracts/contract.js';
import { COMMON_FUNCTIONS, FINAL_FUNCTIONS } from '../../../win32/common-functions.js';

const PARAMETERS: Readonly<Record<string, ParameterContract>> = {
  s: { memory: 'scans' },
  r: { memory: 'reads' },
  w: { memory: 'writes', discards: true },
  l: { status: 'logs' },
};

let contracts: Map<string, Contract> | undefined;

function* rows(): Generator<[string, Contract]> {
  for (const [letters, names] of Object.entries(COMMON_FUNCTIONS)) {
    const parameters = Array.from(letters, (letter) => PARAMETERS[letter]);
    const contract: Contract = { returns: true, touchesRegistry: 'no', parameters };
    for (const name of names.split(/\s+/)) {
      for (const suffix of name.endsWith('#') ? ['', 'A', 'W'] : ['']) yield [name.replace('#', '') + suffix, contract];
    }
  }
  for (const name of FINAL_FUNCTIONS) yield [name, { returns: false }];
}

export function standardContract(name: string): Contract | undefined {
  return (contracts ??= new Map(rows())).get(name);
}

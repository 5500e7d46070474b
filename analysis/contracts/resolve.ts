/**
 * Decides what a callee that is not followed does. A setting or a library's model has had its turn by now. For each
 * question the answer is the first of: the body, a table or the prototype, and last a guess from the name.
 */
import { memoized } from '../memo.js';
import type { Contract, ParameterContract } from './contract.js';
import { guessFromName } from './guesses.js';

export interface Sources {
  readonly body: Contract | undefined;
  /** From a table or a prototype. */
  readonly declared: Contract | undefined;
  /** With what it is a member of, as in `logger.error`. */
  readonly name: string;
}

const guessedContract = memoized((name): Contract => {
  const { neverReturns, releases, deletes, keeps, overwrites } = guessFromName(name.slice(name.lastIndexOf('.') + 1));
  const { onlyLogs } = guessFromName(name);
  const rest: ParameterContract = {
    key: keeps || name === '' ? 'keeps' : undefined,
    discards: releases || undefined,
    status: onlyLogs ? 'logs' : undefined,
  };
  return {
    returns: neverReturns ? false : onlyLogs ? true : undefined,
    touchesRegistry: deletes ? 'deletes' : onlyLogs ? 'no' : undefined,
    parameters: overwrites ? [{ ...rest, discards: true }] : undefined,
    rest,
  };
});

function parameterOf(contract: Contract | undefined, position: number): ParameterContract | undefined {
  const listed = contract?.parameters;
  return listed && position < listed.length ? listed[position] : contract?.rest;
}

/** The result lists each of the `count` arguments. */
export function resolveContract({ body, declared, name }: Sources, count: number): Contract {
  const guessed = guessedContract(name);
  const parameters = Array.from({ length: count }, (_, position): ParameterContract => {
    const [seen, told, guess] = [body, declared, guessed].map((each) => parameterOf(each, position));
    const memory = seen?.memory ?? told?.memory;
    return {
      key: seen?.key ?? told?.key ?? guess?.key,
      memory,
      discards:
        seen?.discards ?? told?.discards ?? (memory === 'scans' || memory === 'reads' ? false : guess?.discards),
      status: seen?.status ?? told?.status ?? guess?.status,
    };
  });
  return {
    returns: body?.returns ?? declared?.returns ?? guessed.returns,
    touchesRegistry: body?.touchesRegistry ?? declared?.touchesRegistry ?? guessed.touchesRegistry,
    parameters,
  };
}

/** What a method may do to its own object, and a closure to what it captures. */
export function resolveReceiver(name: string): ParameterContract {
  return { ...guessedContract(name).rest, key: 'keeps' };
}

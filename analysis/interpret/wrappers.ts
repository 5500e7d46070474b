/** The functions that a project names in its settings. */
import { ADVAPI32 } from '../../win32/advapi32.js';
import { parameters, type ApiFunction } from '../../win32/api.js';
import { native, type Model } from '../machine.js';
import { originOf, UNDEFINED, ZERO } from '../state/values.js';
import { nativeNamed } from './calling.js';
import type { Cursor } from './cursor.js';

const OPEN: ApiFunction = {
  name: 'open',
  library: 'project',
  operation: 'open',
  parameters: parameters({}),
  failure: 'null',
  returns: 'key',
};

const opens =
  (name: string): Model =>
  (machine) =>
    machine.call({ ...native(OPEN), name }, []);

const closes =
  (name: string): Model =>
  (machine, args) => {
    const key = args.find((value) => machine.openerOf(value)) ?? args[0];
    return key && machine.call({ ...native(ADVAPI32.RegCloseKey), name }, [key]);
  };

const checks: Model = (machine, args) => {
  const status = args.find((value) => originOf(value)?.part === 'status');
  if (!status) return undefined;
  const succeeded = originOf(status)?.direct ? machine.compute('==', status, ZERO) : status;
  return machine.branch(succeeded, (holds) => (holds ? status : machine.raise(UNDEFINED)));
};

export function wrapperModel(cursor: Cursor, name: string): Model | undefined {
  const { settings } = cursor.analysis;
  if (settings.opens.includes(name)) return opens(name);
  if (settings.closes.includes(name)) return closes(name);
  if (settings.checks.includes(name)) return checks;
  const original = Object.hasOwn(settings.aliases, name) ? settings.aliases[name] : undefined;
  const aliased = original === undefined ? undefined : nativeNamed(cursor, original);
  return aliased && ((machine, args) => machine.call({ ...aliased, name }, args));
}

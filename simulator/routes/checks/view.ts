import { Right } from '../../../win32/constants.js';
import type { Call } from '../../registry/index.js';
import { sameName, type Subject } from '../../subject.js';
import type { Route } from '../route.js';

const MACHINE_GUID_KEY = String.raw`HKEY_LOCAL_MACHINE\SOFTWARE\Microsoft\Cryptography`;

/** Windows keeps MachineGuid in the 64-bit view alone. */
export function checkView(route: Route, call: Call, { key }: Subject): void {
  if (call.api.operation !== 'open' || !sameName(key, MACHINE_GUID_KEY)) return;
  const asked = call.number('access') & Right.KEY_WOW64_RES;
  if (asked ? asked === Right.KEY_WOW64_64KEY : route.routes.registry.settings.bits === 64) return;
  route.report(
    'no-wrong-view',
    'The 32-bit view of this key has no MachineGuid. Ask for the 64-bit view, as with /reg:64.',
  );
}

/** Every check, in the order in which they hear of an event. */
import type { Subscriber } from '../interpret/events.js';
import { accessRightsCheck } from './access-rights.js';
import { argumentsCheck } from './arguments.js';
import { bindingsCheck } from './bindings.js';
import { closedKeysCheck } from './closed-keys.js';
import { entriesFoundCheck } from './entries-found.js';
import { enumerationCheck } from './enumeration.js';
import { leaksCheck } from './leaks.js';
import { listedNamesCheck } from './listed-names.js';
import { missingEntriesCheck } from './missing-entries.js';
import { notificationsCheck } from './notifications.js';
import { pathDamageCheck } from './path-damage.js';
import { robustnessCheck } from './robustness.js';
import { staleSizeCheck } from './stale-size.js';
import { statusTestsCheck } from './status-tests.js';
import { stringsReadCheck } from './strings-read.js';
import { stringsWrittenCheck } from './strings-written.js';
import { typesAssumedCheck } from './types-assumed.js';
import { uncheckedStatusCheck } from './unchecked-status.js';
import { unquotedCommandCheck } from './unquoted-command.js';
import { valuesReadCheck } from './values-read.js';
import { valuesWrittenCheck } from './values-written.js';
import { wrongSizeCheck } from './wrong-size.js';

export const CHECKS: readonly Subscriber[] = [
  entriesFoundCheck,
  bindingsCheck,
  closedKeysCheck,
  argumentsCheck,
  listedNamesCheck,
  accessRightsCheck,
  robustnessCheck,
  // A stale size is not also a wrong one.
  staleSizeCheck,
  wrongSizeCheck,
  valuesWrittenCheck,
  stringsWrittenCheck,
  pathDamageCheck,
  unquotedCommandCheck,
  valuesReadCheck,
  stringsReadCheck,
  enumerationCheck,
  notificationsCheck,
  leaksCheck,
  uncheckedStatusCheck,
  statusTestsCheck,
  missingEntriesCheck,
  typesAssumedCheck,
];

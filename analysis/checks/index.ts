/** Every check, in the order in which they hear of an event. */
import type { Subscriber } from '../interpret/events.js';
import { accessRightsCheck } from './access-rights.js';
import { argumentsCheck } from './arguments.js';
import { bindingsCheck } from './bindings.js';
import { closedKeysCheck } from './closed-keys.js';
import { commandsCheck } from './commands.js';
import { dwordFormsCheck } from './dword-forms.js';
import { entriesFoundCheck } from './entries-found.js';
import { enumerationCheck } from './enumeration.js';
import { excessRightsCheck } from './excess-rights.js';
import { futileTestsCheck } from './futile-tests.js';
import { keyPathsCheck } from './key-paths.js';
import { leaksCheck } from './leaks.js';
import { listedItemsCheck } from './listed-items.js';
import { listedNamesCheck } from './listed-names.js';
import { localizedMatchCheck } from './localized-match.js';
import { lossyDecodingCheck } from './lossy-decoding.js';
import { missingEntriesCheck } from './missing-entries.js';
import { notificationsCheck } from './notifications.js';
import { packageArgumentsCheck } from './package-arguments.js';
import { pathDamageCheck } from './path-damage.js';
import { robustnessCheck } from './robustness.js';
import { shellQuotingCheck } from './shell-quoting.js';
import { staleSizeCheck } from './stale-size.js';
import { statusTestsCheck } from './status-tests.js';
import { stringsReadCheck } from './strings-read.js';
import { stringsWrittenCheck } from './strings-written.js';
import { typesAssumedCheck } from './types-assumed.js';
import { uncheckedStatusCheck } from './unchecked-status.js';
import { unquotedCommandCheck } from './unquoted-command.js';
import { valuesReadCheck } from './values-read.js';
import { valuesWrittenCheck } from './values-written.js';
import { viewsCheck } from './views.js';
import { wrongSizeCheck } from './wrong-size.js';

export const CHECKS: readonly Subscriber[] = [
  entriesFoundCheck,
  bindingsCheck,
  closedKeysCheck,
  argumentsCheck,
  listedNamesCheck,
  accessRightsCheck,
  excessRightsCheck,
  viewsCheck,
  robustnessCheck,
  // A stale size is not also a wrong one.
  staleSizeCheck,
  wrongSizeCheck,
  valuesWrittenCheck,
  stringsWrittenCheck,
  // What a shell has garbled is not judged any further.
  shellQuotingCheck,
  keyPathsCheck,
  commandsCheck,
  packageArgumentsCheck,
  dwordFormsCheck,
  listedItemsCheck,
  localizedMatchCheck,
  lossyDecodingCheck,
  pathDamageCheck,
  unquotedCommandCheck,
  valuesReadCheck,
  stringsReadCheck,
  enumerationCheck,
  notificationsCheck,
  leaksCheck,
  uncheckedStatusCheck,
  statusTestsCheck,
  futileTestsCheck,
  missingEntriesCheck,
  typesAssumedCheck,
];

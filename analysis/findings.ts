/** What the analysis hands to the rules: plain data, with the path that leads to each fault. */
import type { Site } from './form/program.js';

/** Every kind of fault, under the rule that reports it. A fault's name is its message's id. */
export const FAULTS = {
  'no-stale-size': [
    'staleSize',
    'staleSizeInLoop',
    'staleSizeOverruns',
    'staleNameSizeOnRetry',
    'sizeClearedByFailure',
  ],
  'no-wrong-size': [
    'sizeNeverSet',
    'sizeZero',
    'sizeExceedsBuffer',
    'sizeNotFromBuffer',
    'sizeOfPointer',
    'bytesForCharacters',
    'charactersForBytes',
    'noRoomForTerminator',
    'returnedBytesAsCharacters',
    'returnedCharactersAsBytes',
    'sizesSwapped',
    'capacityFromText',
    'oddSize',
    'fixedSizeForText',
    'sizeOfOtherText',
    'sizeForAddress',
    'probeSizeNotZero',
  ],
  'no-unchecked-status': [
    'uncheckedOutput',
    'outputUsedAfterFailure',
    'uncheckedNull',
    'neededSizeAsIndex',
    'unreadableType',
  ],
  'no-ignored-status': ['ignoredStatus'],
  'no-status-misuse': [
    'statusAsBoolean',
    'statusAsHresult',
    'assignedForCompared',
    'lastError',
    'impossibleStatus',
    'testAfterRejection',
    'testAfterThrow',
  ],
  'no-leaked-key': ['leakedKey'],
  'no-closed-key': ['useAfterClose', 'doubleClose', 'closeUnopened', 'closeUnbound', 'closeHandleOnKey'],
  'require-access-rights': ['missingRight'],
  'no-broken-enumeration': [
    'indexStuck',
    'indexStartsAtOne',
    'indexSkipsRetry',
    'indexRisesWhileDeleting',
    'endlessOnError',
    'nameSizeNeverGrows',
  ],
  'require-terminator': [
    'scanWithoutTerminator',
    'blindCut',
    'writeWithoutTerminator',
    'listWithoutTerminator',
    'terminatorNotCounted',
  ],
  'no-value-mismatch': [
    'wrongDataSize',
    'firstByteOfNumber',
    'numberNotStored',
    'terminatorKept',
    'wrongEncodingWritten',
    'wrongEncodingRead',
    'wrongEncodingOfName',
    'castNeverFits',
    'castAgainstDefault',
    'dwordIsText',
    'dwordIsNumber',
    'dwordWantedAsText',
    'dwordNotNumeric',
  ],
  'no-invalid-argument': [
    'reservedNotZero',
    'bufferWithoutSize',
    'bothViews',
    'maskAsOptions',
    'maskWithoutRights',
    'leadingBackslash',
    'nullRoot',
    'cellForKey',
    'argumentCount',
    'nameTooLong',
    'relativeOpenInLoop',
    'valueOpenedAsKey',
    'lostBackslash',
    'unknownRoot',
    'rootInSubKey',
    'missingBackslash',
    'refusedArgument',
    'unansweredQuestion',
    'notAmongChoices',
    'missingCallback',
  ],
  'no-notify-misuse': ['asynchronousWithoutEvent', 'remoteKey', 'armedOnce', 'armedWhilePending', 'filterChanged'],
  'valid-binding': [
    'parameterCount',
    'narrowHandle',
    'narrowHandleCell',
    'wrongStringType',
    'lostData',
    'wrongConstant',
  ],
  'no-path-damage': ['pathAsPlainText', 'pathCut', 'pathNotExpanded'],
  'require-quoted-command': ['unquotedProgram'],
  'no-unquoted-argument': [
    'pathOutsideQuotes',
    'spaceOutsideQuotes',
    'quotesInQuotes',
    'escapedQuote',
    'spaceForWinreg',
    'unknownTextInShell',
  ],
  'no-localized-match': ['englishLabel', 'englishError'],
  'no-lossy-decoding': ['writtenBack', 'usedAsFilePath'],
  'no-unanalyzed-code': ['unanalyzed'],
  'require-type-check': ['typeNotChecked', 'typeAssumed'],
  'handle-more-data': ['noRetry'],
  'handle-missing-entry': ['deleteThrows', 'readThrows', 'openOutsideTry', 'neverCreated', 'missingItem'],
  'no-excess-rights': ['excessRights'],
  'no-wrong-view': ['deleteInOtherView', 'childInOtherView', 'nodeSpelledOut', 'machineGuid'],
} as const;

export type RuleName = keyof typeof FAULTS;
export type FaultOf<Rule extends RuleName> = (typeof FAULTS)[Rule][number];
export type Fault = FaultOf<RuleName>;

/** One stop on the path to a fault. */
export interface Step {
  readonly site: Site;
  readonly text: string;
}

/** What a fix needs to know. The sites may lie in a helper, even one in another file. */
export interface Evidence {
  /** The registry call concerned. */
  readonly call?: Site;
  /** The argument at fault: the size, the key cell of a leak, the mask of the open that lacks a right. */
  readonly argument?: Site;
  /** The call that opened the key. */
  readonly open?: Site;
  /** The buffer that the size describes. */
  readonly buffer?: Site;
  /**
   * What a stale size should be reset to, in its own unit, where that is certain on every path.
   * `unit` is bytes per counted item, and `whole` says that `value * unit` is all of the buffer.
   */
  readonly capacity?: { readonly value: number; readonly unit: number; readonly whole: boolean };
  /** The call takes a key's path and no handle, so its result is no Windows status. */
  readonly route?: 'command' | 'package';
  /** The name of the missing right. */
  readonly right?: string;
  /** The position of the declared parameter at fault, and the direction that it needs. */
  readonly parameter?: { readonly index: number; readonly flow: 'out' | 'inout' };
}

export interface Finding {
  readonly fault: Fault;
  readonly site: Site;
  /** The message's placeholders. */
  readonly data: Readonly<Record<string, string>>;
  /** Reported only when the rule's option of this name is on. */
  readonly option?: 'pedantic' | 'collected' | 'counted' | 'repeated' | 'repaired' | 'lasting' | 'unlikely';
  readonly evidence: Evidence;
  path(): Step[];
}

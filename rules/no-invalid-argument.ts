import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-invalid-argument',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow arguments that the registry rejects' },
    hasSuggestions: true,
    schema: [],
    messages: {
      reservedNotZero: 'The parameter {{parameter}} of {{function}} is reserved. Pass 0 or {{null}}.',
      bufferWithoutSize:
        '{{buffer}} is passed without its size, so {{function}} fails with ERROR_INVALID_PARAMETER. Pass its capacity by reference.',
      bothViews:
        '{{function}} is asked for both the 32-bit and the 64-bit view, and fails with ERROR_INVALID_PARAMETER. Open each view by itself.',
      maskAsOptions:
        '{{options}} is an access mask, but {{function}} takes options in this position and grants none of it. Pass 0 here and the mask as the access argument.',
      maskWithoutRights:
        'The access mask holds no right, so {{function}} is denied or gives a key that can do nothing. Add one, such as KEY_READ.',
      leadingBackslash: 'The subkey begins with a backslash, so {{function}} fails with ERROR_BAD_PATHNAME. Remove it.',
      nullRoot:
        '{{function}} is given {{null}} for its key, and fails with ERROR_INVALID_HANDLE. Pass an open or predefined key.',
      cellForKey:
        '{{cell}} is the memory that holds the key, not the key, so {{function}} fails with ERROR_INVALID_HANDLE. Pass the handle that is stored in it.',
      argumentCount: '{{function}} takes {{expected}} arguments, but is given {{count}}.',
      nameTooLong: 'A {{kind}} name is at most {{limit}} characters, so {{function}} fails. Shorten it.',
      valueOpenedAsKey:
        '{{function}} is given the name of a value, which {{listing}} listed on {{line}}, and looks for a subkey of that name. List the subkeys instead.',
      relativeOpenInLoop:
        'The key from the last time round is still open, so {{function}} looks for this relative path under it. Call CloseKey first, or begin the path with a backslash.',
      lostBackslash:
        'The string literal takes `{{escape}}` for an escape, so {{function}} gets the path without that backslash and never finds what is meant. Double it.',
      unknownRoot: '{{function}} does not take {{root}} for a root, and fails. It wants {{wanted}}.',
      rootInSubKey:
        '{{function}} takes the root by itself, so it never finds a subkey that begins with one. Leave it out of the path.',
      missingBackslash:
        '{{function}} joins the root and the key with nothing between them, so every call on this key fails. Begin the key with a backslash.',
      refusedArgument:
        '{{function}} has no use for `{{word}}`, and fails with "Invalid syntax". Give each switch and each value as one argument, spelled as `reg /?` shows.',
      unansweredQuestion:
        '{{function}} asks for confirmation before it {{when}}, and nothing answers, so it hangs or gives up. Add `/f`.',
      notAmongChoices: "{{function}} throws for the {{parameter}} '{{given}}'. It takes {{choices}}.",
      missingCallback:
        '{{function}} throws without a callback, and gives no promise. Pass one, or wrap the method with `promisify`.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});

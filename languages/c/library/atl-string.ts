/** The `CString` of ATL and MFC. It holds its text, but for the time from `GetBuffer` to `ReleaseBuffer`. */
import type { Model } from '../../../analysis/machine.js';
import { constant, numberOf, originOf, stringOf, ZERO, ZEROED } from '../../../analysis/state/values.js';
import { builtin } from '../../shared/build.js';
import { term, valueOf } from '../lower/terms.js';
import { pointerTo, SIZE } from '../types.js';
import type { LibraryClass } from './classes.js';
import { bytesFor, callMethod, construct, shapeOf, store } from './containers.js';
import { printed } from './formats.js';

/** The methods that do what one of `std::string` does. */
const STANDARD_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    GetString: 'c_str',
    IsEmpty: 'empty',
    Empty: 'clear',
    Append: 'append',
    AppendChar: 'push_back',
    SetString: 'assign',
    Truncate: 'resize',
    GetAt: 'at',
    Compare: 'compare',
    CompareNoCase: 'compare',
    Find: 'find',
    Mid: 'substr',
  }),
);

/** The text stays in the buffer, which is at least as long as that. */
function lend(width: 1 | 2): Model {
  return (machine, [held = ZERO, wanted = ZERO]) => {
    const known = stringOf(held)?.length ?? 0;
    const length = known > (numberOf(wanted) ?? Infinity) ? constant(known) : wanted;
    const bytes = bytesFor(machine, length, { width, spare: 1 });
    if (held.kind === 'pointer') return machine.view(held, { bytes });
    const isFresh = stringOf(held) === '' || originOf(held)?.invalid;
    return machine.allocate({
      bytes,
      width,
      holding: isFresh ? ZEROED : { kind: 'contents', fill: 'text', text: held, width },
    });
  };
}

/** Without a length, the terminator is looked for within the buffer. */
function release(width: 1 | 2): Model {
  return (machine, [held = ZERO, length]) => {
    if (held.kind !== 'pointer') return machine.derive(held);
    const isGiven = length !== undefined && numberOf(length) !== -1;
    return machine.decode(held, {
      width,
      bytes: isGiven ? bytesFor(machine, length, { width, spare: 0 }) : held.bytes,
    });
  };
}

const length: Model = (machine, [held = ZERO]) => machine.lengthOf(held);

const callOwnMethod: LibraryClass['call'] = (call, self, type) => {
  const { name, args, site } = call;
  const { width } = shapeOf(type);
  const [first, ...rest] = args;
  switch (name) {
    case 'GetBuffer':
    case 'GetBufferSetLength':
      if (!first || (first.code.kind === 'literal' && !first.code.value))
        return callMethod({ ...call, name: 'data' }, self, type);
      return { ...store(self, builtin(lend(width), site, self.code, valueOf(first)), site), type: pointerTo(type.of) };
    case 'ReleaseBuffer':
    case 'ReleaseBufferSetLength':
      return store(self, builtin(release(width), site, self.code, ...args.map(valueOf)), site);
    case 'GetLength':
      return term(builtin(length, site, self.code), site, SIZE);
    case 'Format':
      return first && store(self, printed(first, rest, site), site);
    default:
      return callMethod({ ...call, name: STANDARD_NAMES.get(name) ?? '' }, self, type);
  }
};

export const ATL_STRING: LibraryClass = { isText: true, construct, call: callOwnMethod };

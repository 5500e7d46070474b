/** The classes of C++ libraries that hold a buffer or a key. An object's variable holds just that. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { LoweredCall } from '../lower/calls.js';
import type { LoweringContext } from '../lower/context.js';
import { typeOf } from '../lower/declarators.js';
import { lowerName, lowerValue } from '../lower/expressions.js';
import type { Initializer } from '../lower/initializers.js';
import type { Term } from '../lower/terms.js';
import { bytesOf, CHAR, characterWidth, KEY, means, OPAQUE, WCHAR, type CType } from '../types.js';
import { ATL_STRING } from './atl-string.js';
import { STRING, VECTOR } from './containers.js';
import { ATL_MEMORY, MEMORY_HOLDER, REG_KEY, SHARED_KEY, UNIQUE_KEY } from './holders.js';

export type ObjectType = CType & { readonly kind: 'object' };

export interface Construction {
  readonly cx: LoweringContext;
  readonly type: ObjectType;
  readonly args: readonly Term[];
  readonly site: Site;
  readonly form?: Initializer['form'];
}

export interface LibraryClass {
  /** Operators on it read the other side as a string. */
  readonly isText?: boolean;
  /** It has a `size()`. */
  readonly hasSize?: boolean;
  /** It is little more than a pointer to its memory, which `sizeof` does not measure. */
  readonly isSmartPointer?: boolean;
  construct(construction: Construction): Expression;
  destroy?(self: Term): Expression;
  /** A method that is not answered for is unseen code. */
  call(call: LoweredCall, self: Term, type: ObjectType): Term | undefined;
  /** What it converts to, if not just what its variable holds. */
  read?(self: Term): Expression;
  field?(self: Term, name: string): Term | undefined;
  /** Its own `operator&`. */
  addressOf?(self: Term): Term;
}

const object = (model: LibraryClass, of: CType): CType => ({ kind: 'object', model, of });

function smartPointer(cx: LoweringContext, name: string, [target, deleter]: readonly Syntax[]): CType {
  const type = typeOf(cx, target);
  const holdsKey = means(type, 'key') || /\bremove_pointer(_t)? < HKEY >/.test(target?.text ?? '');
  if (holdsKey) return object(name === 'unique_ptr' ? UNIQUE_KEY : SHARED_KEY, KEY);
  return deleter || type.kind !== 'array' ? OPAQUE : object(MEMORY_HOLDER, type.of);
}

/** A lone name among template arguments parses as a type. */
function lengthIn(cx: LoweringContext, node: Syntax): Expression {
  return node.type === 'type_descriptor' ? lowerName(cx, node.text, cx.site(node)).code : lowerValue(cx, node);
}

export function libraryType(cx: LoweringContext, name: string, args: readonly Syntax[]): CType | undefined {
  if (!cx.file.isCpp) return undefined;
  const [first, second] = args;
  switch (name) {
    case 'string':
    case 'string_view':
    case 'QByteArray':
      return object(STRING, CHAR);
    case 'wstring':
    case 'wstring_view':
    case 'u16string':
      return object(STRING, WCHAR);
    case 'CStringA':
    case 'CAtlStringA':
      return object(ATL_STRING, CHAR);
    case 'CStringW':
    case 'CAtlStringW':
      return object(ATL_STRING, WCHAR);
    case 'CString':
    case 'CAtlString':
      return object(ATL_STRING, cx.file.tchar);
    case 'basic_string': {
      const of = typeOf(cx, first);
      return object(of.kind === 'scalar' && !characterWidth(of) ? VECTOR : STRING, of);
    }
    case 'vector': {
      const of = typeOf(cx, first);
      return (bytesOf(of) ?? 8) <= 2 && !means(of, 'bool') ? object(VECTOR, of) : undefined;
    }
    case 'array':
      return first && second && { kind: 'array', of: typeOf(cx, first), length: lengthIn(cx, second) };
    case 'unique_ptr':
    case 'shared_ptr':
      return smartPointer(cx, name, args);
    case 'CHeapPtr':
    case 'CAutoVectorPtr':
    case 'CTempBuffer':
      return object(ATL_MEMORY, typeOf(cx, first));
    case 'unique_hkey':
      return object(UNIQUE_KEY, KEY);
    case 'shared_hkey':
      return object(SHARED_KEY, KEY);
    case 'CRegKey':
      return object(REG_KEY, KEY);
    default:
      return undefined;
  }
}

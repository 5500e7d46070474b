/** What can be told of a name without its declaration. */

const wordsOf = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const TYPE_KEYWORDS = wordsOf(
  'void char short int long float double signed unsigned bool wchar_t const volatile struct union enum typename',
);

/** The typedefs that the grammar takes for keywords. */
export function isBuiltInType(word: string): boolean {
  return /^(u?int(8|16|32|64|ptr)|s?size|ptrdiff|char(8|16|32|64|ptr)|nullptr|max_align)_t$/.test(word);
}

/** After one of these, a name begins an expression or a statement and is not being declared. */
export const STATEMENT_KEYWORDS = wordsOf(
  `return else do case goto throw new delete if while for switch sizeof catch try default break continue co_return
  co_await co_yield __try __except __finally __leave decltype alignof typeid noexcept operator using namespace`,
);

const ANNOTATION = new RegExp(
  `^(${[
    '_(In|Out|Inout|Outptr|Outref|Ret|Deref|Reserved|Success|Check|Must|Use|Post|Pre|When|At|Field|Null|NullNull)_(\\w*_)?',
    '_(Printf|Scanf|Frees|COM|Analysis|Requires|Acquires|Releases|Guarded|IRQL|Function|Return|Maybenull|Notnull)_(\\w*_)?',
    '__(in|out|inout|deref|reserved|success|checkReturn|nullterminated|nullnullterminated|drv|format|RPC)(_\\w*)?',
    '__(cdecl|stdcall|fastcall|declspec|attribute__|pragma|restrict|restrict__|forceinline|inline|inline__|unaligned)',
    '__(extension__|fallthrough|analysis_assume|ptr32|ptr64|override)|_Pragma|_cdecl|_stdcall|alignas|register',
    'WINAPIV?|APIENTRY|CALLBACK|NTAPI|PASCAL|STDMETHODCALLTYPE|STDAPICALLTYPE|JNICALL|UNALIGNED|FAR|NEAR|WINADVAPI|WINBASEAPI|WINUSERAPI|NTSYSAPI',
    'DECLSPEC_[A-Z_]+|g_autofree|_cleanup_\\w+_',
  ].join('|')})$`,
);

/** SAL, calling conventions and attributes: noise to the grammar, with or without arguments. */
export function isAnnotation(word: string): boolean {
  return ANNOTATION.test(word);
}

/** Spelled as macros and constants are: `MAX_NAME`, `Py_BEGIN_ALLOW_THREADS`. */
export function isUpperCase(word: string): boolean {
  return /^(?:[A-Za-z][a-z]{0,2}_)?_*[A-Z][A-Z\d_]+$|^_[A-Z]$/.test(word);
}

/** A class that holds a key, and whose methods have a model. */
export function isKeyHolder(word: string): boolean {
  return word === 'CRegKey' || word.endsWith('_hkey');
}

const KEY_TYPES = wordsOf('HKEY PHKEY LPHKEY HKEY__ HUSKEY PHUSKEY ORHKEY PORHKEY');

export function isKeyType(word: string): boolean {
  return KEY_TYPES.has(word) || isKeyHolder(word);
}

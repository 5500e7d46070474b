/** The shape of a row in the API table. */

/** What each kind of parameter is for, with its type in the C prototype and the way its data flows. */
export const ROLES = {
  key: { type: 'handle' },
  /** A second key that is used, such as the target of a copy. */
  otherKey: { type: 'handle' },
  newKey: { type: 'handle*', flow: 'out' },
  subKey: { type: 'string' },
  valueName: { type: 'string' },
  machine: { type: 'string' },
  /** Any other string: a file name, a class, a new name. */
  text: { type: 'string' },
  reserved: { type: 'dword' },
  reservedPointer: { type: 'pointer' },
  options: { type: 'dword' },
  access: { type: 'dword' },
  /** An access mask of which only the WOW64 flags count. */
  view: { type: 'dword' },
  /** RegGetValue's RRF_ flags. */
  restriction: { type: 'dword' },
  index: { type: 'dword' },
  /** A device, and which of its properties is meant. */
  device: { type: 'dword' },
  property: { type: 'dword' },
  /** The native API's OBJECT_ATTRIBUTES, which hold a key and a subkey, and its UNICODE_STRING for a value's name. */
  attributes: { type: 'pointer' },
  countedName: { type: 'pointer' },
  /** The type, data and size of a value being written. */
  type: { type: 'dword' },
  data: { type: 'pointer' },
  dataSize: { type: 'dword' },
  /** The type and data of a write through a wrapper, which does the encoding and the sizing. */
  valueType: { type: 'dword' },
  value: { type: 'pointer' },
  /** A root, or a path that begins with one, just as the program gave it to a package or a tool. */
  hive: { type: 'string' },
  keyPath: { type: 'string' },
  /** The function that a package calls when it is done. */
  callback: { type: 'pointer' },
  /** What a tool prints, its errors included. */
  printed: { type: 'pointer' },
  /** The type, data and size of a value being read. */
  typeOut: { type: 'dword*', flow: 'out' },
  buffer: { type: 'pointer', flow: 'out' },
  bufferSize: { type: 'dword*', flow: 'inout' },
  /** A data buffer's capacity passed by value, and where the call says how much it needs. */
  bufferCapacity: { type: 'dword' },
  sizeNeeded: { type: 'dword*', flow: 'out' },
  nameBuffer: { type: 'characters', flow: 'out' },
  nameSize: { type: 'dword*', flow: 'inout' },
  /** A name buffer's capacity, passed by value. */
  nameCapacity: { type: 'dword' },
  classBuffer: { type: 'characters', flow: 'out' },
  classSize: { type: 'dword*', flow: 'inout' },
  count: { type: 'dword*', flow: 'out' },
  /** In characters, without the terminator. */
  longestName: { type: 'dword*', flow: 'out' },
  longestData: { type: 'dword*', flow: 'out' },
  numberOut: { type: 'dword*', flow: 'out' },
  structOut: { type: 'pointer', flow: 'out' },
  /** Data that a read returns when the value is missing. */
  fallback: { type: 'pointer' },
  subtree: { type: 'dword' },
  filter: { type: 'dword' },
  event: { type: 'pointer' },
  asynchronous: { type: 'dword' },
  number: { type: 'dword' },
  pointer: { type: 'pointer' },
} as const satisfies Record<string, RoleFacts>;

export type Role = keyof typeof ROLES;
export type NativeType = 'handle' | 'handle*' | 'dword' | 'dword*' | 'string' | 'characters' | 'pointer';

export interface RoleFacts {
  readonly type: NativeType;
  readonly flow?: 'out' | 'inout';
}

/** Each size with the buffer that it describes. Data sizes count bytes; the others count characters. */
export const SIZED_BUFFERS = [
  { buffer: 'nameBuffer', size: 'nameSize' },
  { buffer: 'classBuffer', size: 'classSize' },
  { buffer: 'buffer', size: 'bufferSize' },
] as const;

/** The same for the sizes that are passed by value. */
export const BUFFER_CAPACITIES = [
  { buffer: 'nameBuffer', size: 'nameCapacity' },
  { buffer: 'buffer', size: 'bufferCapacity' },
] as const;

export interface Parameter {
  readonly name: string;
  readonly role: Role;
  /** What a wrapper passes when the argument is left out. */
  readonly default?: number | null;
  /** The only strings that a package takes here. */
  readonly choices?: readonly string[];
}

export type Operation = 'open' | 'close' | 'read' | 'enumerate' | 'describe' | 'write' | 'delete' | 'notify' | 'other';

/** The form in which a read hands over what it found. */
export interface Reading {
  /** REG_EXPAND_SZ comes with its references. */
  readonly unexpanded?: true;
  /** Its labels and errors are in the language of Windows. */
  readonly translated?: true;
  /** Its text is in a code page, and is decoded as UTF-8 unless the program sees to that. */
  readonly codePage?: true;
  /** A DWORD comes as a number, or as text such as `0x1`. */
  readonly dword?: 'number' | 'text';
  /** The field of an item that holds its data. Without one, the result is the data. */
  readonly dataField?: string;
  /** The result is a list of items, or has them by name: in itself, or in this field. */
  readonly items?: 'list' | 'named' | { readonly field: string };
}

/** How a package or a tool wants its arguments. */
export interface Spelling {
  /** A root is `HKCU`, `HKEY_CURRENT_USER`, either of them, or its number. */
  readonly hives: 'short' | 'long' | 'any' | 'number';
  /** The subkey is appended to the root with nothing between them. */
  readonly leadingBackslash?: true;
  /** The data of a DWORD is given as text. */
  readonly dataAsText?: true;
  /** The name and the data go to a shell without quotes. */
  readonly unquoted?: true;
}

export interface ApiFunction {
  /** Without the A or W suffix. Messages use it, so a wrapper's row spells it as its users do. */
  readonly name: string;
  /** The DLL, or for a wrapper its family. */
  readonly library: string;
  readonly operation: Operation;
  readonly parameters: readonly Parameter[];
  /** `suffixed` comes as A and W; `wide` has one spelling and takes UTF-16. Absent where no text is passed. */
  readonly text?: 'suffixed' | 'wide';
  /** How the caller learns of a failure. By default from the status that is returned. */
  readonly failure?: 'throws' | 'null' | 'false' | 'invalid-handle' | 'never';
  /** The kind of its status, if not that of a `Reg` function. `statuses.ts` describes each. */
  readonly status?: 'win32' | 'hresult' | 'ntstatus' | 'configret';
  /** It leaves the status of a failure as the thread's last error. */
  readonly setsLastError?: true;
  /** What a successful call returns in place of a status or a truth value. */
  readonly returns?: 'key' | 'value' | 'name';
  /** The right that the key must have been opened with. Absent where the sources disagree. */
  readonly needs?: number;
  /** The call alters the registry or arms a notification, so its status matters even without outputs. */
  readonly changes?: true;
  /** What is enumerated, deleted or, by an open, created. */
  readonly entries?: 'subkeys' | 'values';
  /** Its result is a list of the names of entries. */
  readonly listsNames?: true;

  /** The rights of a key opened by a function that takes no mask. */
  readonly grants?: number;
  /** Who closes the key: the program (by default), the garbage collector, or a destructor. */
  readonly ownership?: 'collected' | 'scoped';
  /** The function that closes the key, if not RegCloseKey. */
  readonly closedBy?: string;
  /** An HUSKEY is not an HKEY. */
  readonly handle?: 'HUSKEY';
  /** With a NULL or empty subkey the result is the parent's own handle: always, or if that is predefined. */
  readonly aliasesParent?: 'always' | 'predefined';
  /** Windows CE ignores access masks. */
  readonly ignoresAccess?: true;
  /** The wrapper wants `needs` of the key that it is called on, even to reach a subkey. */
  readonly checksParent?: true;
  readonly allowsLeadingBackslash?: true;
  /** Closing a key again does no harm. */
  readonly idempotent?: true;
  /** The parent is whichever key the wrapper opened last, so a second relative open goes a level deeper. */
  readonly chains?: true;
  /** For messages: how users of a wrapper close its key, ask for more or fewer rights and store REG_EXPAND_SZ, and what is leaked if not a key. */
  readonly advice?: {
    readonly close?: string;
    readonly access?: string;
    readonly readOnly?: string;
    readonly leak?: string;
    readonly expand?: string;
    /** How to allow for a missing entry, and how to create a key. */
    readonly missing?: string;
    readonly create?: string;
    /** How to ask for each WOW64 view, if not with a flag. */
    readonly view32?: string;
    readonly view64?: string;
    /** What stands for a missing entry, if not the language's null. */
    readonly absent?: string;
    /** What an output holds after a failure, as a clause that begins with "which". */
    readonly unfilled?: string;
  };
  /** A missing entry makes it throw, although that is an ordinary thing to meet and the wrapper has a way to allow for it. */
  readonly throwsIfMissing?: true;
  /** The one type that a read accepts. A value of another makes it throw. */
  readonly reads?: number;
  /** It tells the type of a value. */
  readonly tellsType?: true;
  /** A value of type REG_NONE or REG_LINK reads as a missing one. */
  readonly skipsSomeTypes?: true;
  /** The type that a write stores when the call gives none. */
  readonly writes?: number;
  /** Longer data is cut to this many characters, and the call succeeds. */
  readonly cutsAt?: number;
  readonly reading?: Reading;
  readonly spelling?: Spelling;
  /** The function that starts the tool throws when the tool fails, so its result never tells of a failure. */
  readonly rejects?: true;
  /** It only looks at its arguments, as the constructor of a package's key does. */
  readonly inert?: true;
  /** It gives the null of a missing value for an empty one too. */
  readonly skipsEmpty?: true;
  /** It gives the null of a missing key when access is denied too. */
  readonly nullIfDenied?: true;

  /** String data always comes back terminated. */
  readonly terminates?: true;
  /** Without a buffer the call answers ERROR_MORE_DATA and wants a size of 0. */
  readonly probeFails?: true;
  /** A buffer that is too small is filled as far as it goes. */
  readonly fillsWhatFits?: true;
  /** Every failure sets the data size to 0. */
  readonly clearsSize?: true;
  /** The data size counts characters. */
  readonly countsCharacters?: true;
  /** The wrapper sizes and grows buffers itself, so sizes and terminators are not the program's concern. */
  readonly managesBuffers?: true;
  /** The function reads or writes one type, or does not deal in typed values. */
  readonly fixedType?: true;
}

/** Builds a parameter list from `{ name: role }`, in order. A pair gives a role with its default. */
export function parameters(roles: Readonly<Record<string, Role | readonly [Role, number | null]>>): Parameter[] {
  return Object.entries(roles).map(([name, role]) =>
    typeof role === 'string' ? { name, role } : { name, role: role[0], default: role[1] },
  );
}

export type Row = Omit<ApiFunction, 'name' | 'library'>;

/** Builds the rows of one library. `shared` holds what they have in common. */
export function family<Name extends string>(
  library: string,
  rows: Readonly<Record<Name, Row>>,
  shared: Partial<Row> = {},
): Readonly<Record<Name, ApiFunction>> {
  const entries = Object.entries<Row>(rows).map(([name, row]) => [name, { name, library, ...shared, ...row }]);
  return Object.fromEntries(entries) as Record<Name, ApiFunction>;
}

export function flowOf(role: Role): RoleFacts['flow'] {
  const facts: RoleFacts = ROLES[role];
  return facts.flow;
}

export function countsBytes(api: ApiFunction, buffer: Role): boolean {
  return buffer === 'buffer' && !api.countsCharacters;
}

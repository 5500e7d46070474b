/** Suggestions that change the arguments of one call. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { insertAt, replace } from '../../shared/fix/layout.js';
import { addRight, keepReadRights } from '../../shared/fix/masks.js';
import { suggestion, writeExpandable } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { nameOf } from '../declarations.js';
import type { CSharpFile } from '../file.js';
import { callAt, type WrittenCall } from './tree.js';

const READ_ONLY = /^false$|\.(ReadSubTree|Default)$/;
const WRITABLE = /^true$|\.ReadWriteSubTree$/;

/** An argument without its name. */
const valueOf = (argument: Syntax): Syntax => argument.children.at(-1) ?? argument;

function append({ args }: WrittenCall, text: string): Edit[] {
  const last = args.at(-1);
  return last ? [insertAt(last.end, `, ${text}`)] : [];
}

/** The second of two arguments, if it is written as `pattern` says. */
function modeOf({ args: [first, second, third] }: WrittenCall, pattern: RegExp): Syntax | undefined {
  return first && second && !third && pattern.test(valueOf(second).text) ? second : undefined;
}

function dropMode(call: WrittenCall): Edit[] {
  const [[name], mode] = [call.args, modeOf(call, WRITABLE)];
  return name && mode ? [replace({ start: name.end, end: mode.end }, '')] : [];
}

function makeWritable(call: WrittenCall): Edit[] {
  if (call.args.length === 1) return append(call, 'writable: true');
  const [mode, rights] = [modeOf(call, READ_ONLY), modeOf(call, /^RegistryRights\.(FullControl|WriteKey)$/)];
  if (rights && !nameOf(rights)) return [insertAt(rights.start, 'RegistryKeyPermissionCheck.ReadWriteSubTree, ')];
  const value = mode && valueOf(mode);
  return value
    ? [replace(value, value.text === 'false' ? 'true' : value.text.replace(/\w+$/, 'ReadWriteSubTree'))]
    : [];
}

export function addMissingRight(file: CSharpFile, { evidence: { open, argument, right = '' } }: Finding): Fix[] {
  const call = callAt(file, open);
  if (call?.name.text.endsWith('SubKey')) return suggestion('Open the key as writable', makeWritable(call));
  return argument?.source === file.source && /\bKEY_/.test(call?.node.text ?? '') ? addRight(argument, right) : [];
}

export function dropExcessRights(file: CSharpFile, { evidence: { open, argument } }: Finding): Fix[] {
  const call = callAt(file, open);
  if (call?.name.text === 'OpenSubKey') return suggestion('Open the key read-only', dropMode(call));
  return argument?.source === file.source ? keepReadRights(argument) : [];
}

export function tolerateMissing(file: CSharpFile, { site }: Finding): Fix[] {
  const call = callAt(file, site);
  if (!call || !/^Delete(Value|SubKey(Tree)?)$/.test(call.name.text)) return [];
  const parameter = call.name.text === 'DeleteValue' ? 'throwOnMissingValue' : 'throwOnMissingSubKey';
  const given = modeOf(call, /^true$/);
  const edits =
    call.args.length === 1 ? append(call, `${parameter}: false`) : given ? [replace(valueOf(given), 'false')] : [];
  return suggestion('Do nothing if it is missing', edits);
}

export function createKey(file: CSharpFile, { site }: Finding): Fix[] {
  const call = callAt(file, site);
  const edits = call?.name.text === 'OpenSubKey' ? dropMode(call) : [];
  return suggestion(
    'Create the key if it is missing',
    call && edits[0] ? [replace(call.name, 'CreateSubKey'), edits[0]] : [],
  );
}

export function expandPath(file: CSharpFile, { site, data }: Finding): Fix[] {
  const call = callAt(file, site);
  if (call?.name.text !== 'SetValue') return [];
  const kind = call.args[data.function === 'SetValue' ? 2 : 3];
  if (!kind) return writeExpandable(append(call, 'RegistryValueKind.ExpandString'));
  return writeExpandable(kind.text.endsWith('.String') ? [insertAt(kind.end - 'String'.length, 'Expand')] : []);
}

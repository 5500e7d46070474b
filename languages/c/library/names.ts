/** The names whose meaning the language, its library or Windows gives. */
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { isAnnotation, STATEMENT_KEYWORDS, TYPE_KEYWORDS } from '../syntax/words.js';
import { CHAR, standardType } from '../types.js';
import { standardContract } from './contracts.js';
import { CONSTANTS, isLibraryFunction } from './index.js';

const SPECIFIERS = /^(static|extern|inline|virtual|class|typedef|auto|this|template|constexpr|assert|NULL|HKEY__)$/;
/** The classes that have a model, or that a project's class of the same name would be mistaken for. */
const CLASSES =
  /^((w|u16)?string(_view)?|basic_string|vector|array|(unique|shared)_(ptr|hkey)|CRegKey|CHeapPtr|CAutoVectorPtr|CTempBuffer|C(Atl)?String[AW]?)$/;

export function isStandardName(name: string): boolean {
  return (
    [TYPE_KEYWORDS, STATEMENT_KEYWORDS, WINDOWS_CONSTANTS, CONSTANTS].some((names) => names.has(name)) ||
    SPECIFIERS.test(name) ||
    CLASSES.test(name) ||
    isLibraryFunction(name) ||
    isAnnotation(name) ||
    (standardContract(name) ?? standardType(name, CHAR)) !== undefined
  );
}

/** Reads the JSON files that a project keeps for the command. */
import fs from 'node:fs';
import { decode } from '../../project/encoding.js';
import { reasonOf } from '../files/read.js';
import { displayPath } from '../paths.js';
import { UsageError } from '../usage-error.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = reasonOf(error).replace(/\s+/g, ' ');
    const [, problem = reason, offset] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(reason) ?? [];
    const place = offset ? ` on line ${String(text.slice(0, Number(offset)).split('\n').length)}` : '';
    throw new UsageError(`not valid JSON${place}: ${problem}`);
  }
}

function readText(file: string): string {
  try {
    return decode(fs.readFileSync(file)).text;
  } catch (error) {
    throw new UsageError(`cannot be read: ${reasonOf(error)}`);
  }
}

/** Puts the name of a file or a flag before whatever mistake `read` finds in it. */
export function within<Value>(origin: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${origin}: ${error.message}`) : error;
  }
}

export function readJsonFile<Value>(file: string, validate: (content: Record<string, unknown>) => Value): Value {
  return within(displayPath(file, process.cwd()), () => {
    const content = parse(readText(file));
    if (!isRecord(content)) throw new UsageError('must hold a JSON object');
    return validate(content);
  });
}

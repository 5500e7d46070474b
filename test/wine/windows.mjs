// Runs under Windows Node: performs the sequences in one file on the real DLLs and writes the results to another.
import fs from 'node:fs';
import koffi from 'koffi';
import { NO_SUCH_HANDLE, Session } from './session.mjs';

const [input, output] = process.argv.slice(2);
const libraries = { Reg: koffi.load('advapi32.dll'), SH: koffi.load('shlwapi.dll') };
const kernel32 = koffi.load('kernel32.dll');
const CreateEventW = kernel32.func('uintptr_t CreateEventW(void *, int, int, void *)');
const WaitForSingleObject = kernel32.func('uint32 WaitForSingleObject(uintptr_t, uint32)');
const RtlAdjustPrivilege = koffi.load('ntdll.dll').func('int RtlAdjustPrivilege(uint32, uint8, uint8, void *)');

const SE_BACKUP_PRIVILEGE = 17;
const SE_RESTORE_PRIVILEGE = 18;
for (const privilege of [SE_BACKUP_PRIVILEGE, SE_RESTORE_PRIVILEGE])
  RtlAdjustPrivilege(privilege, 1, 0, Buffer.alloc(4));

const declared = new Map();

/** On x64 every argument is one 64-bit word, so the prototype follows from the arguments. */
function callExport(name, args) {
  const types = args.map((arg) => (ArrayBuffer.isView(arg) ? 'void *' : 'uint64'));
  const signature = `${name}(${types})`;
  if (!declared.has(signature))
    declared.set(signature, libraries[/^(Reg|SH)/.exec(name)[0]].func(name, 'uint32', types));
  return declared.get(signature)(...args.map((arg) => arg ?? 0));
}

const VALENT_SIZE = 32;

function queryMultipleValues(name, [key, entries, count, buffer, size]) {
  const list = Buffer.alloc(VALENT_SIZE * entries.length + 1);
  const addressOf = (memory) => BigInt(koffi.address(memory));
  entries.forEach((entry, index) => list.writeBigUInt64LE(addressOf(entry.ve_valuename), VALENT_SIZE * index));
  const status = callExport(name, [key, list, count, buffer, size]);
  entries.forEach((entry, index) => {
    const valent = list.subarray(VALENT_SIZE * index);
    entry.ve_valuelen = valent.readUInt32LE(8);
    entry.ve_valueptr = buffer && Number(valent.readBigUInt64LE(16) - addressOf(buffer));
    entry.ve_type = valent.readUInt32LE(24);
  });
  return status;
}

const backend = {
  call(name, args) {
    // An HUSKEY is a pointer. One that failed to open is a mismatch already, which a crash would hide.
    if (name.includes('US') && args[0] === NO_SUCH_HANDLE) return -1;
    return name.startsWith('RegQueryMultipleValues') ? queryMultipleValues(name, args) : callExport(name, args);
  },
  createEvent() {
    const handle = CreateEventW(null, 1, 0, null);
    return {
      handle,
      get signaled() {
        return WaitForSingleObject(handle, 0) === 0;
      },
    };
  },
};

// A line for each step, written at once, so that a crash shows where it happened.
const results = fs.openSync(output, 'w');
for (const steps of JSON.parse(fs.readFileSync(input, 'utf8'))) {
  const session = new Session(backend);
  for (const step of steps) fs.writeSync(results, `${JSON.stringify(session.perform(step))}\n`);
}

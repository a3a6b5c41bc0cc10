import {
  applyJsonPatch,
  applyMergePatch,
  type Change,
  DeepError,
  equal,
  format,
  invert,
  type JsonPatchOperation,
  patch,
} from 'deepsmith';
import { isNumber, Numeral, readSpelt, toNative } from '../data/numbers.js';
import { mapChanges, readChanges } from '../data/stored.js';
import { isFields, pathText } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { encodeText } from '../files/encoding.js';
import { checkOneInput, type DataFile, parseFile, readFiles, readText, startsAsJson } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import { type FormatName, formatNameOf, loadFormat } from '../formats/choose.js';
import { STATUS, Trouble } from '../trouble.js';

/** What `--format` takes. */
export const PATCH_FORMATS = ['changes', 'json-patch', 'merge-patch'] as const;

/** The options of `deepsmith patch`. */
export interface PatchFlags extends OutputOptions {
  format?: (typeof PATCH_FORMATS)[number];
  reverse?: boolean;
  force?: boolean;
  input?: FormatName;
}

function hasKey(value: unknown, key: string): boolean {
  return isFields(value) && Object.hasOwn(value, key);
}

/** The format that a patch has the shape of. */
function formatByShape({ root: { value }, name }: DataFile): PatchFlags['format'] {
  if (isFields(value)) {
    const isChanges =
      isNumber(value.version) && Array.isArray(value.changes) && value.changes.every((item) => hasKey(item, 'kind'));
    return isChanges ? 'changes' : 'merge-patch';
  }
  if (Array.isArray(value) && value.every((item) => hasKey(item, 'kind'))) return 'changes';
  if (Array.isArray(value) && value.some((item) => hasKey(item, 'op'))) return 'json-patch';
  throw new Trouble(
    `${name} has the shape of no patch; to replace the whole document by it, give --format merge-patch`,
  );
}

function applyChanges(document: unknown, changes: Change[], force: boolean | undefined): unknown {
  try {
    return patch(document, changes, { force });
  } catch (error) {
    if (!(error instanceof DeepError && error.code === 'CONFLICT')) throw error;
    const misfits = changes.filter(({ path }) => equal(path, error.path));
    const shown = format(
      mapChanges(misfits, (leaf) => (leaf instanceof Numeral ? toNative(leaf) : leaf)),
      { color: false },
    );
    throw new Trouble(
      `the file is not as this change expects; diff again, or pass --force\n${shown}`,
      STATUS.different,
    );
  }
}

function applyOperations(document: unknown, operations: JsonPatchOperation[], force: boolean | undefined): unknown {
  try {
    return applyJsonPatch(
      document,
      force && Array.isArray(operations) ? operations.filter((each) => each?.op !== 'test') : operations,
    );
  } catch (error) {
    if (!(error instanceof DeepError && error.message.includes(', and tests for '))) throw error;
    throw new Trouble(
      `the patch tests for another value at ${pathText(error.path)}; diff again, or pass --force`,
      STATUS.different,
    );
  }
}

function apply(
  document: unknown,
  patchFile: DataFile,
  { format: name = formatByShape(patchFile), reverse, force }: PatchFlags,
): unknown {
  const { value } = patchFile.root;
  if (name === 'changes') {
    const changes = readChanges(value);
    return applyChanges(document, reverse ? invert(changes) : changes, force);
  }
  if (reverse) throw new Trouble(`a ${name} does not hold the old values, so only changes can be reversed`);
  if (name === 'merge-patch') return applyMergePatch(document, value);
  return applyOperations(document, value as JsonPatchOperation[], force);
}

/** Writes a file with a patch applied. */
export async function patchCommand([path, patchPath]: string[], flags: PatchFlags): Promise<number> {
  const destination = destinationOf(flags, path);
  checkOneInput([path, patchPath]);
  const [file] = await readFiles([path], flags.input, { number: readSpelt });
  const patchText = await readText(patchPath);
  const patchFormat = await loadFormat(formatNameOf(patchPath) ?? (startsAsJson(patchText) ? 'json' : 'yaml'));
  const patchFile = parseFile(patchText, patchFormat, { number: readSpelt, valuesOnly: true });
  const { text, encoding } = edit(file, apply(file.root.value, patchFile, flags));
  deliver(destination, encodeText(text, encoding));
  return STATUS.same;
}

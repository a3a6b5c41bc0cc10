import { isNumber, readSpelt } from '../data/numbers.js';
import { isFields } from '../data/values.js';
import { encodeText } from '../files/encoding.js';
import { checkOneInput, type DataFile, parseFile, readSources } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { withChanges } from '../patches/changes.js';
import { withJsonPatch, withMergePatch } from '../patches/standard.js';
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

function apply(file: DataFile, patchFile: DataFile, flags: PatchFlags): DataFile {
  const { format: name = formatByShape(patchFile), reverse, force } = flags;
  if (name === 'changes') return withChanges(file, patchFile.root.value, flags);
  if (reverse) throw new Trouble(`a ${name} does not hold the old values, so only changes can be reversed`);
  return name === 'merge-patch' ? withMergePatch(file, patchFile) : withJsonPatch(file, patchFile, force);
}

/** Writes a file with a patch applied. */
export async function patchCommand([path, patchPath]: string[], flags: PatchFlags): Promise<number> {
  const destination = destinationOf(flags, path);
  checkOneInput([path, patchPath]);
  const [[source], [patchSource]] = [await readSources([path], flags.input), await readSources([patchPath], undefined)];
  const parsing = { number: readSpelt, keepsBare: source.format.isYaml };
  const file = parseFile(source, source.format, parsing);
  const { text, encoding } = apply(
    file,
    parseFile(patchSource, patchSource.format, { ...parsing, valuesOnly: true }),
    flags,
  );
  deliver(destination, encodeText(text, encoding));
  return STATUS.same;
}

import { applyJsonPatch, applyMergePatch, DeepError, type JsonPatchOperation } from 'deepsmith';
import { copySpellings } from '../data/key-spelling.js';
import { isFields, pathText } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { movesOfPatch } from '../edit/moves.js';
import { asYaml12, underYaml12 } from '../edit/respell.js';
import type { DataFile } from '../files/read.js';
import { STATUS, Trouble } from '../trouble.js';

function applyOperations(document: unknown, operations: unknown): unknown {
  try {
    return applyJsonPatch(document, operations as JsonPatchOperation[]);
  } catch (error) {
    if (!(error instanceof DeepError && error.issues[0].detail?.reason === 'failed-test')) throw error;
    throw new Trouble(
      `the patch tests for another value at ${pathText(error.path)}; diff again, or pass --force`,
      STATUS.different,
    );
  }
}

/** A file with an RFC 6902 patch applied. Its `test`s see what YAML 1.2 reads, and what it moves keeps its text. */
export function withJsonPatch(
  file: DataFile,
  { root: { value: given } }: DataFile,
  force: boolean | undefined,
): DataFile {
  const { value } = file.root;
  const edits = Array.isArray(given) ? given.filter((operation) => operation?.op !== 'test') : given;
  const testsApart =
    file.format.isYaml && !force && Array.isArray(given) && given.some((operation) => operation?.op === 'test');
  if (testsApart) applyOperations(asYaml12(value), asYaml12(given));
  const operations = force || testsApart ? edits : given;
  const result = applyOperations(value, operations);
  return edit(file, result, undefined, { moves: movesOfPatch(file.root, operations as JsonPatchOperation[]) });
}

/** Gives the objects of a result the spellings of their keys in the patch. */
function spellKeys(result: unknown, patch: unknown): unknown {
  if (!isFields(result) || !isFields(patch)) return result;
  const entries = Object.entries(result).map(([key, part]) => [
    key,
    Object.hasOwn(patch, key) ? spellKeys(part, patch[key]) : part,
  ]);
  return copySpellings(patch, copySpellings(result, Object.fromEntries(entries)));
}

/** A file with an RFC 7386 patch applied. */
export function withMergePatch(file: DataFile, { root, format }: DataFile): DataFile {
  const apply = (value: unknown): unknown => applyMergePatch(value, root.value);
  if (!file.format.isYaml) return edit(file, apply(file.root.value));
  return edit(
    file,
    format.isYaml ? spellKeys(apply(file.root.value), root.value) : underYaml12(file.root.value, apply),
  );
}

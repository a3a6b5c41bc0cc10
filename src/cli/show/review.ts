import { aligned, changesOf, type FileComparison } from '../compare/comparison.js';
import { conditionOf, type Located, locate, valueAt } from '../compare/locate.js';
import { namesOf, pairManifests } from '../compare/manifests.js';
import { spellingsOfChange } from '../compare/respelt-keys.js';
import { withoutSecrets } from '../compare/secrets.js';
import { closeTags } from '../compare/tags.js';
import { REDACTED } from '../data/bare.js';
import { isListOfDocuments } from '../data/documents.js';
import { keyOf } from '../data/item-keys.js';
import { type DataPath, isFields, mapLeaves, Tagged, untagged } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { hunksOf } from '../merge/hunks.js';
import { type ReviewedChange, renderReview } from './review-text.js';
import { locationFinder, type SourceLocation } from './source.js';

/** One file under review. */
interface ReviewedFile {
  file: DataFile;
  /** Its value, without its secrets. */
  shown: unknown;
  locationOf(path: DataPath): SourceLocation;
}

/** How far a path leads before it enters a secret; `undefined` if it enters none. */
function secretDepth(shown: unknown, path: DataPath | undefined): number | undefined {
  let value = shown;
  for (const [depth, key] of [...(path ?? []), ''].entries()) {
    if (value === REDACTED) return depth;
    value = valueAt(value, [key]);
  }
  return undefined;
}

function word(file: DataFile, value: unknown): string {
  if (Array.isArray(value)) return value.map((part) => word(file, part)).join(',');
  const isOneWord = typeof value === 'string' && /^[^\s"[\],]+$/.test(value);
  return isOneWord ? value : file.format.print(closeTags(value), true);
}

/** A path in the syntax of patterns. An item goes by its key, unless that is a secret, or else by its index. */
function pathText({ file, shown }: ReviewedFile, path: DataPath, steps: unknown[], from: number): string {
  const texts = path.map((key, depth) => {
    if (typeof key === 'string') return /^[\p{L}\p{N}_$@/:+-]+$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
    const [name] = conditionOf(steps[depth]) ?? [];
    const itemKey = name === undefined ? undefined : keyOf(valueAt(shown, path.slice(0, depth + 1)), name);
    return itemKey === undefined || [itemKey].flat().includes(REDACTED)
      ? `[${key}]`
      : `[${name}=${word(file, itemKey)}]`;
  });
  return texts.slice(from).join('').replace(/^\./, '');
}

/** A manifest's name for a reader, such as `Service default/web`. */
function titleOf(document: unknown, print: (value: unknown) => string): string {
  const hidesName = document === REDACTED || (isFields(document) && document.metadata === REDACTED);
  const [kind = REDACTED, namespace, name] = namesOf(document);
  return `${print(kind)} ${hidesName ? print(REDACTED) : (namespace === undefined ? '' : `${print(namespace)}/`) + print(name)}`;
}

function holdsSecret(value: unknown): boolean {
  let found = false;
  mapLeaves(value, (leaf) => {
    found ||= leaf === REDACTED || (leaf instanceof Tagged && holdsSecret(leaf.value));
  });
  return found;
}

/** A value in its file's own words. Beside a secret it is printed from the data, since a comment may repeat that. */
function linesOf({ file, shown, locationOf }: ReviewedFile, path: DataPath): string[] {
  const value = closeTags(valueAt(shown, path));
  const source = holdsSecret(value) ? undefined : locationOf(path).text();
  return (source ?? file.format.print(value)).split(/\r\n|\r|\n/);
}

/** The lines that differ in two versions of a long text; `undefined` for other values. */
function changedLines(values: unknown[]): ReviewedChange['lines'] | undefined {
  const [old, now] = values.map(untagged);
  const [oldTag, newTag] = values.map((value) => value instanceof Tagged && value.tag);
  const areTexts = typeof old === 'string' && typeof now === 'string' && oldTag === newTag;
  if (!areTexts || ![old, now].every((text) => text.trimEnd().includes('\n'))) return undefined;
  const [before, after] = [old, now].map((text) =>
    text.split('\n').map((line) => (/^$|\s$/.test(line) ? JSON.stringify(line) : line)),
  );
  return hunksOf(before, after).flatMap(({ start, end, items }): ReviewedChange['lines'] => [
    [' ', `line ${start + 1} of the text`],
    ...before.slice(start, end).map((line): ReviewedChange['lines'][0] => ['-', line]),
    ...items.map((line): ReviewedChange['lines'][0] => ['+', line]),
  ]);
}

function placeOf({ file, locationOf }: ReviewedFile, path: DataPath): string {
  return `${file.name}:${locationOf(path).line}`;
}

function bodyOf({ change, paths }: Located, sides: ReviewedFile[], isSecret: boolean): ReviewedChange['lines'] {
  const [old, now] = paths as DataPath[];
  if (change.kind === 'moved' && !isSecret)
    return [['~', `moved from [${old.at(-1)}] (${placeOf(sides[0], old)}) to [${now.at(-1)}]`]];
  const spellings = spellingsOfChange(change);
  const shown = sides.map((side, index) => paths[index] && valueAt(side.shown, paths[index]));
  const inText = isSecret || spellings.length ? undefined : changedLines(shown);
  const linesOn = (side: number, path: DataPath): string[] => {
    if (isSecret) return [REDACTED.spelling];
    return spellings.length ? [`${spellings[side].spelling}:`] : linesOf(sides[side], path);
  };
  return (
    inText ??
    paths.flatMap((path, side) =>
      (path ? linesOn(side, path) : []).map((line): ReviewedChange['lines'][0] => [side ? '+' : '-', line]),
    )
  );
}

function reviewedChangeOf(located: Located, sides: ReviewedFile[], titles: number | undefined): ReviewedChange {
  const depths = sides.map(
    ({ shown }, side) => (located.paths[side] ? secretDepth(shown, located.paths[side]) : undefined) ?? Infinity,
  );
  const depth = Math.min(...depths);
  const main = located.paths[1] ? 1 : 0;
  const side = sides[main];
  const whole = located.paths[main] as DataPath;
  // The keys inside a secret are part of it.
  const path = whole.slice(0, depth);
  const isSecret = depth !== Infinity;
  const paths = path.length < whole.length ? [path, path] : located.paths;
  return {
    title:
      titles === undefined
        ? ''
        : titleOf(valueAt(side.shown, whole.slice(0, titles)), (value) => word(side.file, value)),
    path: pathText(side, path, located.change.path, titles ?? 0),
    place: placeOf(side, path),
    lines: bodyOf({ ...located, paths }, sides, isSecret),
  };
}

/** The changes between two files of manifests, whose documents are paired by their names, and their lists by `name`. */
function amongManifests(comparison: FileComparison, isList: boolean): Located[] | undefined {
  const { values, options } = comparison;
  const pairs = pairManifests(values.map((value) => (isList ? (value as unknown[]) : [value])));
  if (!pairs) return undefined;
  const paired = pairs.map((indexes, side) =>
    Object.fromEntries(
      indexes.flatMap((index, pair) => (index === undefined ? [] : [[pair, (values[side] as unknown[])[index]]])),
    ),
  );
  const compared = isList ? paired : values;
  const changes = changesOf({
    ...comparison,
    values: compared,
    options: { ...options, key: [...(options.key ?? []), 'name'] },
  });
  const inFile = (path: DataPath | undefined, side: number): DataPath | undefined =>
    path?.with(0, pairs[side][Number(path[0])] as number);
  return locate(changes, compared).map((located) =>
    isList ? { ...located, paths: located.paths.map(inFile) } : located,
  );
}

/** Each change under its path and its line, in the file's own syntax. Nothing is cut short. */
export function review(given: FileComparison, color: boolean): string {
  const comparison = aligned(given);
  const { files, values, redact } = comparison;
  const isList = files.some(isListOfDocuments);
  const manifests = amongManifests(comparison, isList);
  const changes = manifests ?? locate(changesOf(comparison), values);
  if (!changes.length) return '';
  const sides = files.map(
    (file, side): ReviewedFile => ({
      file,
      shown: withoutSecrets(values[side], redact),
      locationOf: locationFinder(file),
    }),
  );
  return renderReview(
    changes.map((located) => reviewedChangeOf(located, sides, manifests && Number(isList))),
    color,
  );
}

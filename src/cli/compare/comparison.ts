import { type Change, type CompareOptions, type Comparer, diff } from 'deepsmith';
import { asVersions } from '../data/documents.js';
import { addJoinedKeys } from '../data/item-keys.js';
import { isNumber, type NumberReader, Numeral, readNative, readSpelt, toNumeral } from '../data/numbers.js';
import { type DataPath, mapLeaves, Tagged } from '../data/values.js';
import { type DataFile, parseFile, type SourceFile } from '../files/read.js';
import { aliasedSecrets, patternOf } from './aliased-secrets.js';
import { matchesIn, widened } from './patterns.js';
import { disputedSpellings, type KeySpelling, spellingsOfChange, withSpellingFields } from './respelt-keys.js';
import { openTags } from './tags.js';

/** The flags that say what is compared, and what is kept secret. */
export interface CompareFlags extends Pick<CompareOptions, 'arrays'> {
  tolerance?: number;
  key?: string[];
  ignore?: string[];
  only?: string[];
  redact?: string[];
}

/** Two files, ready for the library. */
export interface FileComparison {
  files: DataFile[];
  /** Their values in one shape, with their tags open to patterns. */
  values: unknown[];
  options: CompareOptions & { key?: string[] };
  redact: string[] | undefined;
  /** The paths that `redact` has only because they repeat a secret through an alias. */
  aliased: DataPath[];
  /** The keys that may have changed their spelling. */
  spellings: KeySpelling[];
}

/**
 * The library is fastest on native numbers. So only one that JavaScript would spell otherwise is a `Numeral`, and then
 * every number of its value must be one, to be equal to it.
 */
function readKeepingSpellings(sources: SourceFile[], valuesOnly: boolean): [files: DataFile[], hasNumerals: boolean] {
  const spelt = new Set<unknown>();
  const number: NumberReader = (spelling, decimal) => {
    if (`${Number(spelling)}` === spelling) return Number(spelling);
    spelt.add(readNative(spelling, decimal));
    return readSpelt(spelling, decimal);
  };
  const keepsBare = sources.every(({ format }) => format.isYaml);
  const files = asVersions(
    sources.map((source) => parseFile(source, source.format, { number, valuesOnly, keepsBare })),
  );
  if (!spelt.size) return [files, false];
  const alike = (leaf: unknown): unknown => {
    if (leaf instanceof Tagged) return new Tagged(leaf.tag, mapLeaves(leaf.value, alike, true));
    return spelt.has(leaf) ? toNumeral(leaf as number) : leaf;
  };
  return [
    files.map((file) => ({ ...file, root: { ...file.root, value: mapLeaves(file.root.value, alike, true) } })),
    true,
  ];
}

function within(tolerance: number): Comparer {
  const native = (value: unknown): number => Number(value instanceof Numeral ? value.exact : value);
  return {
    match: (a, b) => isNumber(a) && isNumber(b) && (a instanceof Numeral || b instanceof Numeral),
    equal: (a, b) => Object.is(native(a), native(b)) || Math.abs(native(a) - native(b)) <= tolerance,
  };
}

/** Parses two files for a comparison. Unless `valuesOnly`, their trees say where each value stands. */
export function comparisonOf(sources: SourceFile[], flags: CompareFlags, valuesOnly: boolean): FileComparison {
  const { key, arrays, tolerance } = flags;
  const [files, hasNumerals] = readKeepingSpellings(sources, valuesOnly);
  const values = files.map(({ root, format }) => (format.isYaml ? openTags(root.value) : root.value));
  addJoinedKeys(values, key);
  const [ignore, only, secrets] = (['ignore', 'only', 'redact'] as const).map(
    (flag) => flags[flag] && widened(flag, flags[flag], files),
  );
  const aliased = secrets ? files.flatMap((file, side) => aliasedSecrets(file, values[side], secrets)) : [];
  const redact = secrets && [...new Set([...secrets, ...aliased.map((path) => patternOf(path))])];
  const comparers = tolerance && hasNumerals ? [within(tolerance)] : undefined;
  const options = { key, ignore, only, arrays, tolerance, comparers, symbols: false };
  return {
    files,
    values,
    options,
    redact,
    aliased,
    spellings: files[0].parsing.keepsBare ? disputedSpellings(values) : [],
  };
}

/** The comparison as people see it: unless `--arrays` says otherwise, items are paired as a text diff pairs lines. */
export function aligned(comparison: FileComparison): FileComparison {
  return { ...comparison, options: { ...comparison.options, arrays: comparison.options.arrays ?? 'align' } };
}

/** A warning for each pattern that hides or selects nothing, as a misspelt one does. */
export function idlePatterns({ files, values }: FileComparison, flags: CompareFlags): string[] {
  return (['redact', 'only'] as const).flatMap((flag) =>
    (flags[flag] ?? [])
      .filter((pattern) => !values.some((value) => matchesIn(value, widened(flag, [pattern], files))))
      .map((pattern) => `--${flag} ${JSON.stringify(pattern)} matches nothing in either file`),
  );
}

/** The changes, with paths that name the items of keyed lists. A key with another spelling is one whose values are `KeySpelling`s. */
export function changesOf({ values: [before, after], options, spellings }: FileComparison): Change[] {
  const changes = withSpellingFields(spellings, () => diff(before, after, { ...options, keyedPaths: true }));
  return spellings.length ? changes.filter((change) => spellingsOfChange(change).length !== 1) : changes;
}

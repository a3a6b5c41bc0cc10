import { type Change, invert } from 'deepsmith';
import { asYaml12 } from '../edit/respell.js';
import { Bare } from './bare.js';
import { markOf } from './key-spelling.js';
import { readSpelt } from './numbers.js';
import { toIndex } from './stored.js';
import type { Format } from './tree.js';
import { isFields, isSameData, partsOf, untagged } from './values.js';

// Stored changes hold values as YAML 1.2 reads them, so that any reader of format 2 applies them. Where the spelling matters,
// a change also has that part as YAML text, in its field `yaml`.

const PARTS = ['path', 'from', 'value', 'oldValue'] as const;

/** The parts of a change as YAML, and how the last key of its path is and was spelt. */
export type Spellings = Partial<Record<(typeof PARTS)[number] | 'key' | 'oldKey', string>>;

type SpeltChange = Change & { yaml?: Spellings };

function needsSpelling(value: unknown): boolean {
  const inner = untagged(value);
  const hasSpeltKeys = isFields(inner) && Object.getOwnPropertySymbols(inner).length > 0;
  return inner instanceof Bare || hasSpeltKeys || !!partsOf(inner)?.some(([, part]) => needsSpelling(part));
}

/** A change between two YAML files, as it is stored. */
export function withSpellings(change: Change, keys: Spellings, format: Format): SpeltChange {
  const stored: Record<string, unknown> = { ...change };
  const yaml: Spellings = Object.fromEntries(Object.entries(keys).filter(([, spelling]) => spelling));
  for (const part of PARTS.filter((name) => needsSpelling(stored[name]))) {
    yaml[part] = format.print(stored[part], true);
    stored[part] = asYaml12(stored[part]);
  }
  return Object.keys(yaml).length ? ({ ...stored, yaml } as SpeltChange) : change;
}

/** True for changes that say how their scalars are spelt. */
export function haveSpellings(changes: SpeltChange[]): boolean {
  return changes.some((change) => isFields(change?.yaml));
}

/** True for changes that spell a key in another way. */
export function respellKeys(changes: SpeltChange[]): boolean {
  return changes.some((change) => change?.yaml?.key && change.yaml.oldKey);
}

function withIndexes(path: unknown): unknown {
  if (!Array.isArray(path)) return path;
  return path.map((step) => (isFields(step) ? { ...step, index: toIndex(step.index) } : toIndex(step)));
}

/** A stored change as the changes for a YAML file. A spelling that no longer says what its part holds is left out. */
export function fromSpellings({ yaml = {}, ...change }: SpeltChange, format: Format, reverse = false): Change[] {
  const spelt: Record<string, unknown> = { ...change };
  for (const part of PARTS) {
    const text = yaml[part];
    if (typeof text !== 'string') continue;
    const { value } = format.parse(text, { number: readSpelt, keepsBare: true, valuesOnly: true }).root;
    const read = part === 'path' || part === 'from' ? withIndexes(value) : value;
    if (isSameData(asYaml12(read), spelt[part])) spelt[part] = read;
  }
  const { path } = spelt as Change;
  const key = path?.at(-1) as string;
  const isSpellingOfKey = (text: unknown): text is string => [key, `'${key}'`, `"${key}"`].includes(text as string);
  const pathOf = (spelling: string): unknown[] => [...path.slice(0, -1), markOf(key, spelling)];
  const changes = reverse ? invert([spelt as Change]) : [spelt as Change];
  const [old, now] = reverse ? [yaml.key, yaml.oldKey] : [yaml.oldKey, yaml.key];
  if (!key || !isSpellingOfKey(now)) return changes;
  if (isSpellingOfKey(old)) changes.push({ kind: 'removed', path: pathOf(old), oldValue: old });
  return [...changes, { kind: 'added', path: pathOf(now), value: now }];
}

import { type Advice, editDistance, unknownWord } from '../core/options.js';
import { type Override, SLICE_GIVEN } from './strategies.js';

/** In the order of their bits. The first word of a group is its default and has no bit. */
const GROUPS = [
  ['byname', 'byordinal'],
  ['noomit', 'omitnil', 'omitzero', 'omitempty'],
  ['noomittarget', 'omitniltarget', 'omitzerotarget', 'omitemptytarget'],
  ['slicemerge', 'slicecopy', 'slicecopyappend', 'sliceindex', 'slicesync'],
  ['mapmerge', 'mapcopy'],
] as const;
const SWITCHES = ['cleareq', 'keepneq', 'clearinvalid', 'clearmissed', 'must', 'shallow', '-'] as const;

/**
 * How `copy` and `merge` join two values.
 *
 * @example
 * const strategies: Strategy[] = ['omitempty', 'slicecopy'];
 */
export type Strategy = (typeof GROUPS)[number][number] | (typeof SWITCHES)[number] | 'std' | 'ignore';

/**
 * Strategy words, in an array or joined by commas.
 *
 * @example
 * const strategies: Strategies = 'omitempty,slicecopy';
 */
export type Strategies = Strategy | (string & {}) | readonly (Strategy | (string & {}))[];

function tabulate(): Map<string, Override> {
  const table = new Map<string, Override>([['std', { mask: -1, bits: 0 }]]);
  let bit = 1;
  for (const [standard, ...words] of [...GROUPS, ...SWITCHES.map((word) => ['', word])]) {
    const mask = bit * (2 ** words.length - 1);
    if (standard) table.set(standard, { mask, bits: 0 });
    for (const word of words) {
      table.set(word, { mask, bits: bit });
      bit *= 2;
    }
  }
  for (const word of GROUPS[3]) {
    const { mask, bits } = table.get(word) as Override;
    table.set(word, { mask: mask | SLICE_GIVEN, bits: bits | SLICE_GIVEN });
  }
  return table;
}

const WORDS = /* @__PURE__ */ tabulate();

/** True for a strategy word, and for what is probably a slip for one and not a field's name. */
export function resemblesStrategy(word: string): boolean {
  if (WORDS.has(word)) return true;
  const folded = word.toLowerCase();
  // `list`, `cost`, `id` and `allow` are all near a short word, so short words get less room.
  const isSlip = (valid: string): boolean =>
    valid.length > 4
      ? editDistance(folded, valid) <= (valid.length > 8 ? 2 : 1)
      : valid === 'must' && /^(must|msut|muts|umst|mustt|musst|muust|mmust)$/.test(folded);
  return word.length < 20 && [...WORDS.keys()].some(isSlip);
}

const ADVICE: Advice = {
  replace: 'slicecopy replaces arrays, mapcopy objects, and presets.replace both',
  append: 'slicecopyappend concatenates arrays',
  concat: 'slicecopyappend concatenates arrays',
  union: 'slicemerge, the default, unites arrays',
};

/** Reads strategy words. Within a group the last one wins; `std` comes before all others. */
export function parseStrategies(strategies: Strategies): Override {
  const override = { mask: 0, bits: 0 };
  for (const part of [strategies].flat().join().split(',')) {
    const word = part.trim() === 'ignore' ? '-' : part.trim();
    if (!word) continue;
    const { mask, bits } = WORDS.get(word) ?? unknownWord('strategy', word, [...WORDS.keys()], ADVICE);
    override.mask |= mask;
    if (word !== 'std') override.bits = (override.bits & ~mask) | bits;
  }
  return override;
}

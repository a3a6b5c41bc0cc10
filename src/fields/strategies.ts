// A set of strategies is a number with one bit for each word that is not a default. Releases share rules through the
// registry, so a bit never moves.

/** Pair the nth field with the nth. */
export const BY_ORDINAL = 1;
/** Keep the target where the source is nil. */
export const OMIT_NIL = 2;
/** Keep the target where the source is empty. */
export const OMIT_EMPTY = 8;
/** Any of the three `omit…` words. The bit between the two above is `omitzero`. */
export const OMIT_SOURCE = 14;
/** The `omit…target` words are the `omit…` words, this many bits up. */
export const TARGET_SHIFT = 3;
/** Replace the items. */
export const SLICE_COPY = 128;
/** Append the items. */
export const SLICE_APPEND = 256;
/** Merge the items position by position. */
export const SLICE_INDEX = 512;
/** End with the source's items, each merged into the target's item of its key. */
export const SLICE_SYNC = 1024;
/** End with the source's keys only. */
export const MAP_COPY = 2048;
/** Zero a leaf that equals its source. */
export const CLEAR_EQUAL = 4096;
/** Keep a leaf that differs from its source. */
export const KEEP_UNEQUAL = 8192;
/** Zero what cannot be converted. */
export const CLEAR_INVALID = 16384;
/** Zero a field that has no source. */
export const CLEAR_MISSED = 32768;
/** Require a source. */
export const MUST = 65536;
/** Assign the reference. */
export const SHALLOW = 131072;
/** Leave the field alone. */
export const IGNORE = 262144;

// No word has the bits from here on.

/** One of the words for lists was given, if only the default. */
export const SLICE_GIVEN = 1 << 24;
/** The place lies below the type `'any'`. */
export const BELOW_ANY = 1 << 25;
/** The place lies in an item that is made only to read its key, where the rule `-` does not hold. */
export const UNGUARDED = 1 << 26;

/** A change to a set of strategies: the groups in `mask` are replaced by `bits`. */
export interface Override {
  mask: number;
  bits: number;
}

/** The strategies that hold once `override` is applied. */
export function overridden(strategies: number, override: Override | undefined): number {
  return override ? (strategies & ~override.mask) | override.bits : strategies;
}

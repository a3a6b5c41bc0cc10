/**
 * Ready-made options. Spread one to add to it.
 *
 * @example
 * merge(saved, form, { ...presets.omitEmpty, unknown: 'error' });
 */
export const presets = /* @__PURE__ */ Object.freeze({
  /** Clears the target's fields that equal the source's, and keeps the others. Prefer `changeset`. */
  ormDiff: /* @__PURE__ */ Object.freeze({ strategies: 'cleareq,keepneq,clearinvalid' }),
  /** Keeps the target's value where the source has `null`, `0`, `''`, `false` or an empty list or object. */
  omitEmpty: /* @__PURE__ */ Object.freeze({ strategies: 'omitempty' }),
  /** Replaces lists, and removes the keys that the source lacks. */
  replace: /* @__PURE__ */ Object.freeze({ strategies: 'slicecopy,mapcopy' }),
  /** Pairs the nth source field with the nth target field. */
  byOrdinal: /* @__PURE__ */ Object.freeze({ strategies: 'byordinal' }),
});

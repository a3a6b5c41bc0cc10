/**
 * Ready-made options. Spread one to add to it.
 *
 * @example
 * merge(saved, form, { ...presets.omitEmpty, unknown: 'error' });
 */
export const presets = /* @__PURE__ */ Object.freeze({
  /** Leaves in the target only what differs from the source. */
  ormDiff: /* @__PURE__ */ Object.freeze({ strategies: 'cleareq,keepneq,clearinvalid' }),
  /** An empty source value keeps the target's. */
  omitEmpty: /* @__PURE__ */ Object.freeze({ strategies: 'omitempty' }),
  /** Arrays, Sets, plain objects and Maps end with the source's content only. */
  replace: /* @__PURE__ */ Object.freeze({ strategies: 'slicecopy,mapcopy' }),
  /** Pairs the nth source field with the nth target field. */
  byOrdinal: /* @__PURE__ */ Object.freeze({ strategies: 'byordinal' }),
});

// What each job is given, and how its result is checked before it is timed.
import { isDeepStrictEqual } from 'node:util';
import { DOCUMENTS, edit, records } from './documents.js';
import { MAPPING_JOBS } from './mapping.js';
import { OPTION_JOBS } from './options.js';

function edited(text) {
  const document = JSON.parse(text);
  return [document, edit(document)];
}

function sharesNothing(a, b) {
  return (
    typeof a !== 'object' || a === null || (a !== b && Object.keys(a).every((key) => sharesNothing(a[key], b?.[key])))
  );
}

/** A plain merge to check against. The peers differ in how they join arrays, so either way is right. */
function expectedMerge(base, update, append) {
  if (typeof base !== 'object' || typeof update !== 'object' || !base || !update) return update;
  if (append && Array.isArray(base)) return [...base, ...update];
  const result = Array.isArray(base) ? [...base] : { ...base };
  for (const key of Object.keys(update)) result[key] = expectedMerge(base[key], update[key], append);
  return result;
}

const overDocuments = (prepare) =>
  Object.fromEntries(Object.entries(DOCUMENTS).map(([name, load]) => [name, () => prepare(load())]));

/** For each job and document: the arguments of a call, and a check of a contender. */
export const JOBS = {
  ...MAPPING_JOBS,
  ...OPTION_JOBS,
  clone: overDocuments((text) => {
    const value = JSON.parse(text);
    return [[value], (clone) => isDeepStrictEqual(clone(value), value) && sharesNothing(clone(value), value)];
  }),
  equal: overDocuments((text) => {
    const [a, b] = [JSON.parse(text), JSON.parse(text)];
    return [[a, b], (equal) => equal(a, b) && !equal(a, edited(text)[0])];
  }),
  diff: overDocuments((text) => {
    const [before, [after, count]] = [JSON.parse(text), edited(text)];
    return [[before, after], (diff) => diff(before, after).length === count];
  }),
  merge: overDocuments((text) => {
    const [base, update] = [{ data: JSON.parse(text) }, { data: edited(text)[0] }];
    const isRight = (result) =>
      [true, false].some((append) => isDeepStrictEqual(result, expectedMerge(base, update, append)));
    return [[base, update], (merge) => isRight(merge(base, update)) && sharesNothing(merge(base, update), base)];
  }),
  convert: {
    '1,000 records': () => {
      const rows = JSON.parse(DOCUMENTS['1,000 records']());
      const isTyped = (item) => [item, item.address, item.orders[1]].every((part) => part.constructor !== Object);
      return [
        [rows],
        (convert) =>
          (convert.makesNoInstances || convert(rows).every(isTyped)) &&
          JSON.stringify(convert(rows)) === JSON.stringify(rows),
      ];
    },
  },
  keyed: {
    '4,000 records': () => {
      const [before, after] = [records(4000), records(4000)];
      after.splice(3900, 0, ...after.splice(100, 1));
      for (const index of [10, 2000, 3990]) after[index].name = 'edited';
      return [
        [before, after],
        (diff) => isDeepStrictEqual(diff.patch(structuredClone(before), diff(before, after)), after),
      ];
    },
  },
};

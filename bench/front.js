// What a front end does with its state, each against the library that it would use.
import { isDeepStrictEqual } from 'node:util';
import { records } from './documents.js';

const parsed = (value) => JSON.parse(JSON.stringify(value));
const EDITED = [10, 500, 990];

/** Records, and a fresh copy of them with three edits. */
function versions(size) {
  return parsed([records(size), records(size).map((row) => (EDITED.includes(row.id) ? { ...row, name: 'Bea' } : row))]);
}

function sharing(size) {
  const [previous, next] = versions(size);
  const isRight = (share) => {
    const shared = share(previous, next);
    const renewed = shared.filter((row, index) => row !== previous[index]);
    return isDeepStrictEqual([shared, renewed.map(({ id }) => id)], [next, EDITED]);
  };
  return [[previous, next], isRight];
}

const responses = { '1,000 records': () => sharing(1000), '4,000 records': () => sharing(4000) };

export const FRONT_JOBS = {
  share: responses,
  shareByKey: responses,
  litePatch: {
    '1,000 records': () => {
      const [before, after] = versions(1000);
      // Each library reads the fields that it knows.
      const changes = EDITED.map((index) => ({
        op: 'replace',
        kind: 'modified',
        path: [index, 'name'],
        value: 'Bea',
        oldValue: before[index].name,
      }));
      return [
        [before, changes],
        (patch) => isDeepStrictEqual([patch(before, changes), before], [after, records(1000)]),
      ];
    },
  },
};

const replaceEqualDeep = async () => (await import('@tanstack/query-core')).replaceEqualDeep;

export const FRONT_CONTENDERS = {
  share: { ours: async () => (await import('deepsmith/lite')).share, replaceEqualDeep },
  shareByKey: {
    ours: async () => {
      const { share } = await import('deepsmith/lite');
      return (previous, next) => share(previous, next, { key: 'id' });
    },
    replaceEqualDeep,
  },
  litePatch: {
    ours: async () => (await import('deepsmith/lite')).patch,
    "Immer's applyPatches": async () => {
      const { applyPatches, enablePatches, setAutoFreeze } = await import('immer');
      enablePatches();
      setAutoFreeze(false);
      return applyPatches;
    },
  },
};

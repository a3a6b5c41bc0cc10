import { clone, diff, equal, invert, merge, patch, report } from 'deepsmith';
import { cloneDeep, isEqual } from 'deepsmith/compat';
import { KINDS } from '../support/kinds.ts';
import { runCases } from './run-cases.js';

const { walked, values, shared, opaque } = KINDS;
const DUPLICATORS = [clone, cloneDeep, (value) => merge({}, value)];

const byContent = Object.entries({ ...walked, ...values, ...shared }).flatMap(([name, make]) => [
  [`${name} is compared`, () => [equal, isEqual].every((same) => same(make(1), make(1)) && !same(make(1), make(2)))],
  [
    `${name} is cloned`,
    () =>
      DUPLICATORS.every((duplicate) => {
        const v = make(1);
        const twin = duplicate({ v }).v;
        return (twin === v) === name in shared && equal(twin, v);
      }),
  ],
  [
    `${name} is diffed, patched and reported`,
    () => {
      const [before, after] = [{ v: make(1) }, { v: make(2) }];
      const changes = diff(before, after);
      const applies = equal(patch(before, changes), after) && equal(patch(after, invert(changes)), before);
      return applies && /^- (.*)\n\+ (?!\1$)/m.test(report(before, after, { color: false }));
    },
  ],
]);

const byIdentity = Object.entries(opaque).map(([name, make]) => [
  `${name} is shared, and compared by identity`,
  () => {
    const v = make();
    return DUPLICATORS.every((duplicate) => duplicate({ v }).v === v) && !equal({ v }, { v: make() });
  },
]);

runCases([...byContent, ...byIdentity]);

import {
  clone,
  convert,
  diff,
  equal,
  invert,
  merge,
  parseChanges,
  patch,
  report,
  stringifyChanges,
  update,
} from 'deepsmith';
import { cloneDeep, isEqual } from 'deepsmith/compat';
import { clone as cloneLite } from 'deepsmith/lite';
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

const throughText = (before, after) => patch(before, parseChanges(stringifyChanges(diff(before, after))));

const TEMPORAL_TEXTS = {
  Instant: '2024-03-05T10:00:00.000000001Z',
  PlainDate: '2024-03-05',
  ZonedDateTime: '2024-03-05T10:00:00+01:00[Europe/Oslo]',
  Duration: 'PT90M',
};
const nativeTemporal = Object.entries(globalThis.Temporal ? TEMPORAL_TEXTS : {}).map(([name, text]) => [
  `a native Temporal.${name} is converted, shared and stored`,
  () => {
    const v = convert(text, Temporal[name]);
    const coerced = merge({ v }, { v: text }, { coerce: true }).v;
    return (
      clone({ v }).v === v &&
      [v, coerced, throughText({}, { v }).v].every((each) => each instanceof Temporal[name] && `${each}` === text)
    );
  },
]);

const rawJson = [
  'JSON.rawJSON is shared, compared and stored',
  () => {
    const [before, after] = ['1.0', '2.00'].map((text) => ({ v: JSON.rawJSON(text) }));
    const results = [
      clone(after),
      cloneLite(after),
      merge(before, after),
      update(before, after),
      throughText(before, after),
    ];
    const byKeys = patch(before, [{ kind: 'modified', path: ['v', 'rawJSON'], oldValue: '1.0', value: '3' }]);
    const isCompared = equal(before, { v: JSON.rawJSON('1.0') }) && !equal(before, after);
    return isCompared && byKeys.v.rawJSON === '3' && results.every((result) => JSON.stringify(result) === '{"v":2.00}');
  },
];

const whole = [
  "instances: 'whole' shares an instance",
  () => {
    const v = walked.instance(2);
    return merge({ v: walked.instance(1) }, { v }, { instances: 'whole' }).v === v;
  },
];

runCases([...byContent, ...byIdentity, ...nativeTemporal, ...(JSON.rawJSON ? [rawJson] : []), whole]);

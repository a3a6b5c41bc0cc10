// Runs in the page, under its content security policy, and leaves what it found for the test to read.
import {
  clone,
  copy,
  createClone,
  createConvert,
  createEqual,
  diff,
  equal,
  merge,
  patch,
  report,
} from '/dist/index.js';
import * as lite from '/dist/lite.js';

function forbidsCodeGeneration() {
  try {
    return !new Function('return 1');
  } catch {
    return true;
  }
}

const frame = document.querySelector('iframe').contentWindow;
const data = (realm, n) =>
  Object.assign(new realm.Object(), {
    list: realm.Array.of(n),
    at: new realm.Date(n),
    map: new realm.Map([['n', n]]),
    bytes: realm.Uint8Array.of(n),
    url: new realm.URL(`https://a.test/${n}`),
    headers: new realm.Headers({ n }),
    error: new realm.RangeError(`${n}`),
    node: document.body,
  });
const foreign = data(frame, 1);
const twin = clone(foreign);
const changes = diff(foreign, data(window, 2));

class Row {
  id = 0;
}
const rows = createConvert([Row])(Array.from({ length: 100 }, (_, id) => ({ id: `${id}` })));

window.results = {
  strict: forbidsCodeGeneration(),
  foreign: foreign.list.constructor !== Array,
  clone: twin.map !== foreign.map && twin.url !== foreign.url && twin.node === document.body && equal(twin, foreign),
  equal: equal(foreign, data(window, 1)) && !equal(foreign, data(window, 2)),
  diff: changes.length === 7 && equal(patch(foreign, changes), data(window, 2)),
  merge:
    equal(merge(data(window, 2), foreign), { ...foreign, list: [2, 1] }) && copy(foreign, { at: 0 }).at.getTime() === 1,
  createConvert: rows.every((row, id) => row instanceof Row && row.id === id),
  sample: createEqual({ sample: { a: 1 } })(createClone({ sample: { a: 1 } })({ a: 2 }), { a: 2 }),
};

const plain = (realm, n) => Object.assign(data(realm, n), { headers: null, error: null, node: null });
window.liteResults = {
  clone:
    lite.clone(plain(frame, 1)).url.href === 'https://a.test/1' && equal(lite.clone(plain(frame, 1)), plain(window, 1)),
  equal: lite.equal(plain(frame, 1), plain(window, 1)) && !lite.equal(document.head, document.body),
  diff: lite.diff(plain(frame, 1), plain(window, 2)).length === 5,
};

const hostile = '</pre></style><img src=x onerror="window.hacked=1"><script>window.hacked=1</script>&amp;';
const before = { a: hostile, b: 1, c: 1, d: 1, e: 1 };
document.querySelector('main').innerHTML = report(
  before,
  { ...before, e: hostile, [hostile.slice(0, 40)]: 1 },
  { style: 'html' },
);

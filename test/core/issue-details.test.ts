import { applyJsonPatch, convert, parseChanges, patch, recordOf, toMergePatch } from 'deepsmith';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Home {
  city = '';
}
const stored = {
  version: 2,
  changes: [{ kind: 'added', path: ['a'], value: { $type: 'value', name: 'Money', value: 1 } }],
};

test.each([
  ['failed-test', 'PATCH', () => applyJsonPatch({ a: 1 }, [{ op: 'test', path: '/a', value: 2 }]), undefined],
  ['no-such-place', 'PATCH', () => patch({}, [{ kind: 'added', path: ['a', 'b'], value: 1 }]), undefined],
  ['null-in-merge-patch', 'PATCH', () => toMergePatch({ a: { b: 1 } }, { a: { b: null } }), undefined],
  ['unknown-class', 'PATCH', () => parseChanges(JSON.stringify(stored)), 'Money'],
  ['not-an-object', 'CONVERT', () => convert({ home: 7 }, recordOf(Home)), 7],
])('an issue below the root tells the reason %s, but not in its JSON', (reason, code, call, found) => {
  const [issue] = refuses(code, call).issues;
  expect([issue.path.length > 0, issue.detail]).toEqual([true, { reason, found }]);
  expect(Object.keys(issue)).toEqual(['code', 'path', 'message']);
});

test('another fault of a patch has no reason', () => {
  expect(
    refuses('PATCH', () => applyJsonPatch({}, [{ op: 'test', path: '/a', value: 2 }])).issues[0].detail,
  ).toBeUndefined();
});

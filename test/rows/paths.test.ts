import { merge, paths } from 'deepsmith';
import { expect, test } from 'vitest';

test('paths returns its arguments, as patterns for an option', () => {
  const guarded = paths()('role', 'home.zip');
  expect(guarded).toEqual(['role', 'home.zip']);
  const user = { role: 'member', home: { zip: 1 } };
  expect(merge(user, { role: 'admin', home: { zip: 2 } }, { ignore: guarded })).toEqual(user);
});

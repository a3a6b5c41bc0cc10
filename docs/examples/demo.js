// The four jobs on two published releases of MDN's browser compatibility data. Run it with `npm run demo`.
import { createRequire } from 'node:module';
import { clone, diff, equal, format, invert, merge, patch } from 'deepsmith';

const require = createRequire(import.meta.url);
const older = require('bcd-older');
const newer = require('@mdn/browser-compat-data');

function check(claim, holds) {
  console.log(`${holds ? 'ok' : 'FAILED'}: ${claim}`);
  if (!holds) process.exitCode = 1;
}

console.log(`@mdn/browser-compat-data ${older.__meta.version} and ${newer.__meta.version}\n`);

const copy = clone(older);
check('the clone equals the older release', equal(copy, older) && copy.api !== older.api);

const changes = diff(copy, newer, { arrays: 'align' });
console.log();
for (const kind of ['added', 'modified', 'removed']) {
  const some = changes.filter((change) => change.kind === kind);
  console.log(`${some.length} ${kind}, such as\n${format(some.slice(0, 2)).replace(/^/gm, '  ')}`);
}
console.log();
check('equal agrees that the releases differ', changes.length > 0 && !equal(copy, newer));

const stored = JSON.parse(JSON.stringify(changes));
const patched = patch(copy, stored);
check('the changes, stored as JSON, turn the older release into the newer', equal(patched, newer));
check('their inverse turns it back', equal(patch(patched, invert(stored)), older));

const firefox = copy.browsers.firefox;
const updated = merge(firefox, { releases: { 1: { status: 'current' } } });
console.log(`\n${format(diff(firefox, updated))}`);
check('the partial update is in the record', equal(updated.releases[1], { ...firefox.releases[1], status: 'current' }));
check('the rest of the record is as it was', equal(updated, firefox, { ignore: 'releases.1.status' }));
check('no input was changed', equal(copy, older));

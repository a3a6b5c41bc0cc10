import { assignOwn, refusalOf } from '../copy/journal/journal.js';
import { KEPT } from '../copy/plan/places.js';
import { type DeepError, joinErrors, relocate } from '../core/errors.js';
import type { Dictionary } from '../core/objects.js';
import { literal } from './compile.js';

// Generated code holds back the simple fields of a new instance as one write. A write for each would outlive the young
// generation in a long list, and collecting those would take most of the time.

/** Such a write. A field that is to stay has `KEPT` for its value. */
interface Batch {
  object: Dictionary;
  keys: string[];
  values: unknown[];
}

/** Goes on after the field at `index` has thrown `error`, and makes one error of all that the instance refuses. */
export function refusalsFrom({ object, keys, values }: Batch, index: number, error: unknown): DeepError {
  const errors = [relocate(refusalOf(error, object, keys[index]), [keys[index]])];
  for (let next = index + 1; next < keys.length; next++) {
    try {
      if (values[next] !== KEPT) assignOwn(object, keys[next], values[next]);
    } catch (thrown) {
      errors.push(relocate(thrown, [keys[next]]));
    }
  }
  return joinErrors(errors);
}

/** Code that declares what a batch of these keys is made of. A failed call drops the instance, so nothing is undone. */
export function batchCode(keys: string[]): string {
  const stores = keys.map(
    (key, index) => `if (values[index = ${index}] !== KEPT) object[${literal(key)}] = values[${index}];`,
  );
  return `const keys = [${keys.map(literal)}], undo = () => {}, prepare = () => undo;
    function perform() {
      const { object, values } = this;
      let index;
      try { ${stores.join('\n')} } catch (error) { throw refusalsFrom(this, index, error); }
    }`;
}

// Prints how much heap stays in use after many bodies and options that are all different.
import { convert, copy, createConvert, merge } from 'deepsmith';

class User {
  name = '';
  settings = {};
}

const toUser = createConvert(User);

function heapAfter(start, end) {
  for (let n = start; n < end; n++) {
    const body = { name: 'Ann', [`key${n}`]: n, settings: { [`setting${n}`]: n } };
    if (n % 100 === 0) merge({}, body, { ignore: `key${n}` });
    else if (n % 3 === 0) copy(body, new User());
    // These keep one shape long enough to earn a generated function.
    else if (n % 3 === 1) toUser({ name: 'Ann', [`key${n >> 6}`]: n });
    else convert(body, User);
  }
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

const counts = [10_000, 100_000, 1_000_000];
console.log(JSON.stringify(counts.map((count, index) => [count, heapAfter(counts[index - 1] ?? 0, count)])));

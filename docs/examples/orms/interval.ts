// The `pg` driver makes its intervals with the package `postgres-interval`. Declared, one replaces another.
import { defineValue, merge } from 'deepsmith';
import parseInterval, { type IPostgresInterval } from 'postgres-interval';

// The function is also the class, which its types do not say.
const Interval = parseInterval as unknown as new (text: string) => IPostgresInterval;
defineValue(Interval, { name: 'Interval', encode: (interval) => interval.toPostgres() });

merge({ wait: parseInterval('1 day') }, { wait: parseInterval('02:00:00') }).wait.toPostgres(); // => '2 hours'

import { inspect, types } from 'node:util';
import { counter } from './mappings.ts';

/** A copier that matches nothing rules the lane out, and changes nothing else. */
export const inEngine = (options) => ({ ...options, copiers: [{ match: () => false, copy() {} }] });

/** Gives each object that a value reaches a label, so that a result tells which of them it holds. */
function label(root, prefix, labels = new Map()) {
  const walk = (value) => {
    if (typeof value !== 'object' || !value || labels.has(value)) return;
    labels.set(value, `${prefix}${labels.size}`);
    for (const key of Reflect.ownKeys(value)) walk(Object.getOwnPropertyDescriptor(value, key).value);
  };
  walk(root);
  return labels;
}

/** A value as text, with its classes, the order of its keys, its aliases, and the labels of the objects that have one. */
export function portrait(value, labels, met = new Map(), depth = 0) {
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : `${typeof value} ${String(value)}`;
  // A getter that hands out copies of a cycle has no end.
  if (depth > 8) return '…';
  if (met.has(value)) return `#${met.get(value)}`;
  met.set(value, met.size);
  const name = `${labels.get(value) ?? ''} ${Object.getPrototypeOf(value)?.constructor.name}`;
  const content = types.isDate(value) ? Number(value) : value[Symbol.iterator] ? [...value].length : '';
  const parts = Reflect.ownKeys(value).map((key) => `${String(key)}: ${portrait(value[key], labels, met, depth + 1)}`);
  return `${name}(${content}) { ${parts.join(', ')} }`;
}

/** All that a call leaves behind: its result or its issues, its inputs, and how many constructors ran. */
export function effectOf(call, inputs) {
  const labels = label(inputs, 'input');
  counter.made = 0;
  try {
    return `${portrait([call(...inputs), inputs], labels)} after ${counter.made}`;
  } catch (error) {
    return `${inspect(error.issues ?? error, { depth: 3 })} ${portrait(inputs, labels)}`;
  }
}

import { cached, type Dictionary, isObject } from '../core/objects.js';
import { hasMarker } from '../core/values/markers.js';
import { kindOf } from '../core/values/traits.js';

/** The shape of a plain object or an array. A child is the number of its own shape, or -1 when it has none. */
export interface Shape {
  /** `undefined` for an array, whose one child is the shape of its items. */
  keys: string[] | undefined;
  children: number[];
}

/** Past these limits a sample is a dictionary or a tree, which straight-line code does not help. */
const MAX_KEYS = 100;
const MAX_NODES = 500;
const MAX_LEVELS = 12;

/** The shapes in a sample, children first, so that the last is the sample's own. Empty when it has none. */
export function shapesOf(sample: unknown): Shape[] {
  const shapes: Shape[] = [];
  const numbers = new Map<string, number>();
  let nodes = 0;
  const learn = (value: unknown, level: number): number => {
    const kind = kindOf(value);
    if ((kind !== 'Array' && kind !== 'plain') || level > MAX_LEVELS || nodes++ > MAX_NODES) return -1;
    const object = value as Dictionary;
    const keys = kind === 'plain' ? Object.keys(object) : undefined;
    // In an object literal `__proto__` sets the prototype, and a marked object has rules of its own.
    if (keys && (keys.length > MAX_KEYS || keys.includes('__proto__') || hasMarker(object))) return -1;
    const parts = keys ? keys.map((key) => object[key]) : [[object[0], object[1], object[2]].find(isObject)];
    const shape = { keys, children: parts.map((part) => learn(part, level + 1)) };
    return cached(numbers, JSON.stringify(shape), () => shapes.push(shape) - 1);
  };
  return learn(sample, 0) < 0 ? [] : shapes;
}

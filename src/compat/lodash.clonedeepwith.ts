import { type Customizer, cloneDeepWith as cloneWithCustomizer } from './clone-deep.js';

/** A customizer whose key and parent have the types that lodash gives them. */
type LodashCustomizer<Value> = {
  call(value: unknown, key: number | string | undefined, parent: Value | undefined, stack: unknown): unknown;
}['call'];

/**
 * A drop-in for the package `lodash.clonedeepwith`.
 *
 * @example
 * cloneDeepWith({ pin: '1234' }, (_, key) => (key === 'pin' ? '****' : undefined)); // { pin: '****' }
 */
export default function cloneDeepWith<Value>(value: Value, customizer?: LodashCustomizer<Value>): Value {
  return cloneWithCustomizer(value, customizer as Customizer | undefined);
}

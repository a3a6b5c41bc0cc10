import type { Dictionary } from '../objects.js';

/**
 * Where the instances of a class keep their fields.
 *
 * @example
 * const settings: ModelDefinition<Settings> = { keys: (model) => model.names(), get: (model, key) => model.get(key) };
 */
export interface ModelDefinition<Model = unknown> {
  keys(model: Model): Iterable<string>;
  /** `undefined` is an absent field. */
  get(model: Model, key: string): unknown;
  /** Without it, a write is `READONLY`. `undefined` takes the field out. */
  set?(model: Model, key: string, value: unknown): unknown;
  /** It may be shallow: the values that it shares are cloned and set. */
  clone?(model: Model): Model;
}

/** One way to some fields. */
export interface Access {
  keys(model: Dictionary): PropertyKey[];
  get(model: Dictionary, key: PropertyKey): unknown;
  /** False when the model refuses. */
  set?(model: Dictionary, key: PropertyKey, value: unknown): boolean;
}

/** Where a model that was recognised by its store keeps its data. */
export interface Store {
  /** The own keys that hold it. There are none when it is spread over keys that nothing lists. */
  keys: PropertyKey[];
  /** True for any other own key that is no field. */
  isBookkeeping(model: Dictionary, key: PropertyKey): boolean;
  /** It is made from a schema, so all of its bookkeeping is known. */
  hasSchema?: boolean;
  /** The accessors that can show nothing but what the store holds. */
  generated?: string[];
  /** A Proxy serves the fields, so only the constructor makes an instance that works. */
  isProxied?: boolean;
  /** The names that the model's schema has, where no accessor tells them. */
  columns?(model: Dictionary): PropertyKey[];
}

/** A `ModelDefinition` as the engines use it. Recognition makes the same, with what it knows besides. */
export interface Adapter extends Access {
  /** From `defineModel`; from `only`; recognised with a store; recognised as an ORM's entity; or only suspected. */
  origin: 'declared' | 'listed' | 'store' | 'entity' | 'suspected';
  clone?(model: Dictionary): unknown;
  /** True when the data lies where a copy of the model's keys would share it. */
  keepsDataOutside?(model: Dictionary): boolean;
  /** The fields that can be set, whether or not they have a value. Default: `keys`. */
  columns?(model: Dictionary): PropertyKey[];
  /** True for a property that is no field. Without this, none is: the fields have nothing to do with properties. */
  hides?(model: Dictionary, key: PropertyKey): boolean;
  /** False for a name that data cannot write. */
  takes?(model: Dictionary, key: PropertyKey): boolean;
  /** The values as they are kept, past the getters that mask and the setters that hash. */
  raw?: Required<Access>;
  store?: Store;
}

import type { DeepError } from '../errors.js';
import type { Dictionary } from '../objects.js';

/**
 * Where the instances of a class keep their fields.
 *
 * @example
 * const settings: ModelDefinition<Settings> = { keys: (model) => model.names(), get: (model, key) => model.get(key) };
 */
export interface ModelDefinition<Model = unknown> {
  /** Lists the names of the fields. */
  keys(model: Model): Iterable<string>;
  /** Reads a field. `undefined` says that it is absent. */
  get(model: Model, key: string): unknown;
  /** Writes a field, or takes it out for `undefined`. Without it, a write throws `READONLY`. */
  set?(model: Model, key: string, value: unknown): unknown;
  /** Copies a model. A shallow copy is enough: the values that it shares are then cloned and set. */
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

/**
 * A `ModelDefinition` as the engines use it. Recognition makes the same, with what it knows besides. No engine asks where
 * an adapter came from: what it must know is one of these members.
 */
export interface Adapter extends Access {
  /** The fields are properties, so their descriptors say how they are written. Otherwise only `set` does. */
  byProperties?: boolean;
  /** The fields are all that there is to the model: no own key is data, or a place to guard. */
  ignoresKeys?: boolean;
  /** The fields are a guess. The own keys may hold more, and nothing tells how a field is written. */
  isGuess?: boolean;
  /** It stands for a row that others hold on to, so `rollback` restores it in place. */
  hasIdentity?: boolean;
  /** A copy, which may share its values. It is preferred to the class's own `clone()`. */
  clone?(model: Dictionary): unknown;
  /** The same, for a class that has no `clone()` of its own. */
  fallbackClone?(model: Dictionary): unknown;
  /** True for a model that an ORM would insert again if it met a copy of it. */
  isManaged?(model: Dictionary): boolean;
  /** True for a model of which only the key is known so far. */
  isUnloaded?(model: Dictionary): boolean;
  /** Puts back an earlier value that `set` has refused. `undefined` takes the field out. */
  restore?(model: Dictionary, key: PropertyKey, value: unknown): boolean;
  /** Why `set` has refused a field, where the model is not simply read-only. */
  refusal?(model: Dictionary, key: PropertyKey): DeepError | undefined;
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

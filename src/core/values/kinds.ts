/**
 * What a value is. The capitalised kinds are named after their built-in class. An `instance` is a record of
 * its own keys, a `model` a record whose fields are other than its keys, and a `value`
 * stands for one thing, like a decimal. `immutable` is a collection that is read whole: one of Immutable.js, or
 * of MikroORM where it stands apart from its entity. `whole` is an instance or model under the option `instances`.
 */
export type Kind =
  | 'primitive'
  | 'plain'
  | 'instance'
  | 'model'
  | 'value'
  | 'whole'
  | 'immutable'
  | 'Array'
  | 'Map'
  | 'Set'
  | 'Date'
  | 'RegExp'
  | 'URL'
  | 'URLSearchParams'
  | 'Headers'
  | 'Error'
  | 'ArrayBuffer'
  | 'DataView'
  | 'typed'
  | 'boxed'
  | 'temporal'
  | 'rawJSON'
  | 'element'
  | 'opaque';

/** The option that says what an instance is below the root. */
export interface InstanceOptions {
  /** `'whole'` shares or replaces each nested instance as one thing, and never goes by its fields. Default `'fields'`. */
  instances?: 'fields' | 'whole';
}

/** True for the records that have a class. */
export function isInstance(kind: Kind): boolean {
  return kind === 'instance' || kind === 'model';
}

/** True for plain objects and class instances. */
export function isRecord(kind: Kind): boolean {
  return kind === 'plain' || isInstance(kind);
}

/** True for Arrays, Maps and Sets. */
export function isCollection(kind: Kind): boolean {
  return kind === 'Array' || kind === 'Map' || kind === 'Set';
}

/** True for the kinds that a path can lead into. */
export function isContainer(kind: Kind): boolean {
  return isRecord(kind) || isCollection(kind);
}

/** True for the kinds that a clone shares with its source. */
export function isKeptByReference(kind: Kind): boolean {
  return ['opaque', 'whole', 'element', 'temporal', 'rawJSON', 'immutable'].includes(kind);
}

/** True for ArrayBuffers and every view of one. */
export function isBinary(kind: Kind): boolean {
  return kind === 'typed' || kind === 'ArrayBuffer' || kind === 'DataView';
}

/** True for the kinds that copy into one another field by field. */
export function isKeyed(kind: Kind): boolean {
  return isRecord(kind) || kind === 'Map';
}

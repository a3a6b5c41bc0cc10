import { readerFor } from '../../convert/scalar.js';
import { isClass } from '../../core/type-check.js';
import { spellings } from './names.js';
import type { Container, Field } from './types.js';

/** What `reflect-metadata` adds to `Reflect`, where a program has loaded it. */
interface Metadata {
  getMetadata?(key: string, target: object, name: string): unknown;
}

/**
 * A target's fields, with what `emitDecoratorMetadata` says of them. Nothing lists the properties that have metadata,
 * so it is asked about the source's names, in each usual spelling.
 */
export function withMetadata({ object, kind }: Container, fields: Field[], offered: Field[]): Field[] {
  const reflect = Reflect as Metadata;
  if (kind !== 'instance' || !reflect.getMetadata) return fields;
  const typeOfField = (key: unknown): unknown =>
    typeof key === 'string' && reflect.getMetadata?.('design:type', object, key);
  const names = offered.flatMap(({ key }) => (typeof key === 'string' ? [key, ...spellings(key)] : []));
  const known = new Set(fields.map(({ key }) => key));
  const declared = [...new Set(names)].filter((key) => !known.has(key) && !(key in object) && typeOfField(key));
  return [...fields, ...declared.map((key): Field => ({ key }))].map((field) => {
    const declaredType = typeOfField(field.key);
    // Fake timers may have replaced Date since the class was declared.
    const nilType = [Number, String, Boolean, Date].find(
      (type) => isClass(declaredType) && readerFor(type) === readerFor(declaredType),
    );
    return nilType ? { ...field, nilType } : field;
  });
}

import { isSettable } from '../../core/models/fields.js';
import { cached, isObject } from '../../core/objects.js';
import { fold } from '../../core/text.js';
import { isInstance } from '../../core/values/kinds.js';
import { isMethodName } from './fields.js';
import { looseName, type NameIndex } from './names.js';
import type { Container, Field } from './types.js';

/** How a source field came to a target field. The lowest that has a value wins. */
export const RANK = { call: 0, targetRule: 1, sourceRule: 2, name: 3, looseName: 4 } as const;

/** A target field, and the source fields that could fill it, best first. */
export interface FieldLink {
  target: Field;
  sources: [source: Field, rank: number][];
  /** The target does not have this field yet. */
  isNew?: boolean;
}

/** A source field that goes nowhere, with the target fields that it could equally mean. */
export type UnmatchedField = [source: Field, rivals?: Field[]];

function isSamePlace(first: Container | undefined, second: Container): boolean {
  let a = first?.place.at;
  let b = second.place.at;
  while (a && b && a.key === b.key) [a, b] = [a.up, b.up];
  return a === b;
}

/** Data never hides a method, and reaches no part of a model that is not a field. */
function canAdd({ object, kind }: Container, key: unknown): boolean {
  if (!isInstance(kind)) return true;
  return !isObject(key) && !isMethodName(object, key) && isSettable(object, key as string);
}

/** Collects the links of one record. Each method returns whether it has dealt with the source field. */
export class Linker {
  readonly links = new Map<Field, FieldLink>();
  readonly unmatchedFields: UnmatchedField[] = [];
  readonly added = new Map<unknown, Field>();

  constructor(
    readonly target: Container,
    readonly index: NameIndex,
    /** The target takes keys that it lacks. */
    readonly adds: boolean,
  ) {}

  /** The link of a target field. */
  linkOf(target: Field, isNew?: boolean): FieldLink {
    return cached(this.links, target, () => ({ target, sources: [], isNew }));
  }

  /** The link of a field that the target does not have yet. */
  newLink(key: unknown): FieldLink {
    return this.linkOf(
      cached(this.added, key, () => ({ key })),
      true,
    );
  }

  toAll(from: Field, fields: Field[] | undefined, rank: number): boolean {
    for (const field of fields ?? []) this.linkOf(field).sources.push([from, rank]);
    return !!fields?.length;
  }

  /** Several fields are rivals, unless, under `flatten`, one has the very path of the source. */
  toOne(from: Field, fields: Field[] | undefined, rank: number): boolean {
    if (!fields || fields.length === 1) return this.toAll(from, fields, rank);
    const samePlace = fields.filter((field) => from.container && isSamePlace(field.container, from.container));
    if (samePlace.length === 1 && rank < RANK.looseName) return this.toAll(from, samePlace, rank);
    this.unmatchedFields.push([from, fields]);
    return true;
  }

  /** To the field of that exact name, or else of that name loosely. */
  toName(from: Field, name: unknown, rank: number): boolean {
    const { byKey, loose } = this.index;
    return (
      this.toOne(from, byKey.get(name), rank) ||
      this.toOne(from, loose?.get(looseName(name)) ?? loose?.get(fold(name)), RANK.looseName)
    );
  }

  /** To a new field, if the target takes it or the call declares it. */
  toNew(from: Field, key: unknown, rank: number, declared?: boolean): boolean {
    const isWanted = declared || (this.adds && !from.onDemand);
    const allowed = isWanted && canAdd(this.target, key);
    if (allowed) this.newLink(key).sources.push([from, rank]);
    return allowed;
  }
}

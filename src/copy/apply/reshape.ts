import { byFormIndex, holdsTypedText } from '../../convert/form.js';
import { unconvertible } from '../../convert/parsing.js';
import { readerFor } from '../../convert/scalar.js';
import { asKeyed, asList, commonType, typeOf } from '../../convert/shapes.js';
import { entriesOf } from '../../core/containers.js';
import { detailed, relocate } from '../../core/errors.js';
import { type Dictionary, isObject, withoutHoles } from '../../core/objects.js';
import { visible } from '../../core/text.js';
import type { Type } from '../../core/types.js';
import { isContainer, isInstance, isKeyed, type Kind } from '../../core/values/kinds.js';
import { kindAsRoot, kindAt, kindOf } from '../../core/values/traits.js';
import { BY_ORDINAL } from '../../fields/strategies.js';
import { guardsKey } from '../../guards/guards.js';
import { withoutBannedHeaders } from '../../guards/named-entries.js';
import { hasBannedPart, isOnBannedPath, pathsBannedBelow } from '../../guards/reach.js';
import type { Place, Terms } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { cloneTaken } from './jobs.js';

// A source is put into the shape of the container that it goes into.

/** Up to this many items, their type is looked for anew at each merge into a container. */
const FEW_ITEMS = 32;

/** The type that `coerce` converts a list's new items or a Map's new keys to. */
export function coercedType(run: CopyRun, container: object, { at, terms, type }: Place): Type | undefined {
  // The root's terms coerce only so that a source takes its shape.
  if (!(at ? terms.coerce : run.options.coerce) || type === 'any') return undefined;
  if (run.commonTypes?.has(container)) return run.commonTypes.get(container);
  const items = Array.isArray(container) ? withoutHoles(container) : [...(container as Set<unknown>).keys()];
  const found = commonType(items);
  if (items.length > FEW_ITEMS) run.commonTypes = (run.commonTypes ?? new Map()).set(container, found);
  return found;
}

/** The keys of a source for a Map, converted to the type of that Map's own. */
export function withCoercedKeys(run: CopyRun, source: object, map: object, place: Place): object {
  const type = coercedType(run, map, place);
  const read = type && readerFor(type);
  const kind = kindOf(source);
  if (!read || kind === 'Array' || isInstance(kind)) return source;
  const entries = entriesOf(source as Dictionary, kind, false);
  if (entries.every(([key]) => typeOf(key) === type)) return source;
  const convertKey = (key: unknown): unknown => {
    try {
      return read(key, run.conversion);
    } catch (error) {
      throw relocate(error, [key]);
    }
  };
  const counted = entries.filter(([key]) => !guardsKey(place.terms.cursor, key));
  return new Map(counted.map(([key, value]) => [convertKey(key), value]));
}

/** Refuses a flag or a number for a list of records with a guarded part. It is no item, and must not replace them. */
export function checkListSource(source: unknown, present: Dictionary, kind: Kind, { cursor }: Terms): void {
  if (!cursor || isKeyed(kind) || !['boolean', 'number', 'bigint'].includes(typeof source)) return;
  const holdsRecords = entriesOf(present, kind, false).some(([, item]) => isKeyed(kindOf(item)));
  if (holdsRecords && isOnBannedPath(present, kind, cursor))
    throw unconvertible(source, 'a list of records', 'give one, or null');
}

/** Refuses to clear the store in which an instance keeps a guarded field. */
export function checkClearing(present: unknown, { cursor }: Terms): void {
  if (cursor?.live.some(({ isCover }) => isCover) && hasBannedPart(present, cursor)) {
    throw unconvertible(null, 'an object', 'it holds an ignored field, so leave it out of the source');
  }
}

/** True for a source that a container of `kind` takes as it is. */
export function hasShape(sourceKind: Kind, kind: Kind): boolean {
  return sourceKind === kind || (isKeyed(kind) && isKeyed(sourceKind));
}

/** A source in the shape that a container of `kind` takes: as a list, or as something with fields. */
export function reshape(run: CopyRun, given: unknown, kind: Kind, name: string, place: Place, itemType?: Type): object {
  const { at, container, terms } = place;
  const givenKind = kindAt(given, at);
  const isList = kind === 'Array' || kind === 'Set';
  const numbered = !isList && !isInstance(kind) && byFormIndex(given);
  if (numbered) return numbered;
  if (hasShape(givenKind, kind)) return given as object;
  // Patterns also hold for the path that a value has in the source, before it is put into a list or taken out of one.
  const hasOwnPaths = isContainer(givenKind) && pathsBannedBelow(terms.cursor).length > 0 && !terms.cursor?.pending;
  const source =
    hasOwnPaths && !(terms.strategies & BY_ORDINAL)
      ? cloneTaken(run, given, place)
      : withoutBannedHeaders(given, terms.cursor);
  if (isList)
    return source !== '' && holdsTypedText(container?.source) && !isObject(source)
      ? [source]
      : asList(source, itemType);
  const keyed = givenKind === 'value' ? undefined : asKeyed(source, !isInstance(kind), itemType);
  const isRow = Array.isArray(keyed) && terms.strategies & BY_ORDINAL;
  if (keyed && (isRow || isKeyed(kindAsRoot(keyed)))) return keyed;
  const refused = unconvertible(given, visible(name), 'give an object, a Map or JSON text, or add a converter');
  throw detailed(refused, { reason: 'not-an-object', found: given });
}

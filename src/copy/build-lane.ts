import { mayBeValue } from '../convert/value.js';
import { type Dictionary, isObject, isSparse } from '../core/objects.js';
import { hasMarker } from '../core/opaque.js';
import { extend, type Trail } from '../core/path.js';
import { kindOf } from '../core/readings.js';
import { isSchema } from '../core/type-check.js';
import type { Type } from '../core/types.js';
import { fill, openPair } from './apply/descent.js';
import { copyField } from './apply/setters.js';
import { isUserClass } from './apply/shapes.js';
import { Descent, resolved } from './descent.js';
import { addRecipe, findRecipe, type Instruction, type Recipe, recipeBook } from './recipe.js';
import { type CopyRun, fail, type Place, placeBelow, type Target } from './run.js';

/** The lane recurses, so below this depth the general code takes over. */
const DEPTH = 32;

const { getPrototypeOf } = Object;

/** One new value being built in the fast lane. */
interface Lane {
  run: CopyRun;
  book: WeakMap<object, Recipe[]>;
  /** The sources being walked, each followed by its target. The general code learns of them only when it is needed. */
  open: object[];
}

function placeAt(at: Trail): Place {
  return { at, cursor: undefined, strategies: 0, coerce: true, rule: undefined, type: undefined };
}

/** Runs general code, with the open pairs known to it, so that a reference back to a source finds its target. */
function handOver({ run, open }: Lane, value: unknown, work: () => unknown): unknown {
  const closers: (() => void)[] = [];
  for (let index = 0; isObject(value) && index < open.length; index += 2)
    closers.push(openPair(run, open[index], open[index + 1]));
  try {
    return resolved(work());
  } finally {
    for (const close of closers.reverse()) close();
  }
}

/** A new instance or list for a source that has not been met before, or `undefined` to leave it to the general code. */
function create(lane: Lane, source: Dictionary, type: Type, at: Trail): object | undefined {
  const { seen } = lane.run;
  const isList = Array.isArray(type);
  if (isList ? !Array.isArray(source) : getPrototypeOf(source) !== Object.prototype || !isUserClass(type))
    return undefined;
  if (!isList && mayBeValue(type as new () => object)) return undefined;
  if (seen.has(source) || (at?.depth ?? 0) >= DEPTH || (!isList && hasMarker(source))) return undefined;
  const object = isList ? [] : new (type as new () => Dictionary)();
  seen.set(source, { note: { value: object, strategies: 0 }, second: type, third: undefined, others: undefined });
  const itemType = isList ? type[0] : undefined;
  if (!fillInLane(lane, source, object, at, itemType)) {
    handOver(lane, source, () => fill(lane.run, source, object, placeAt(at), itemType));
  }
  return object;
}

function fillItems(lane: Lane, source: unknown[], list: unknown[], at: Trail, type: Type | undefined): void {
  const { run } = lane;
  for (let index = 0; index < source.length; index++) {
    try {
      const item = source[index];
      const isReady = typeof item !== 'object' && (type === undefined || (type === String && typeof item === 'string'));
      const made = isReady ? item : type && isObject(item) && create(lane, item, type, extend(at, index));
      if (isReady || made) {
        if (item !== undefined || index in source) list[index] = made;
        continue;
      }
      const place = { ...placeBelow(placeAt(at), index, undefined, undefined, type), coerce: false };
      if (index in source) list[index] = handOver(lane, item, () => run.engine.produce(run, item, undefined, place));
    } catch (error) {
      fail(run, error, extend(at, index));
    }
  }
  if (list.length < source.length) list.length = source.length;
}

/** Copies one field, unless it needs the general code. */
function fillField(lane: Lane, value: unknown, object: Dictionary, { key, type }: Instruction, at: Trail): boolean {
  const present = object[key];
  if (typeof value !== 'object' || value === null) {
    // With nothing to convert, this is all that the general code would do.
    const isReady =
      value === null
        ? typeof present !== 'function'
        : !type && (typeof value === typeof present || present === null || present === undefined);
    if (isReady) object[key] = value;
    return isReady;
  }
  const trail = extend(at, key);
  if (present === null || present === undefined) {
    const made = type && create(lane, value as Dictionary, type, trail);
    if (made) object[key] = made;
    return !!made;
  }
  if (typeof present !== 'object' || trail.depth >= DEPTH) return false;
  if (Array.isArray(present))
    return (!type || Array.isArray(type)) && fillInLane(lane, value, present, trail, (type as Type[])?.[0]);
  return (
    (!type || getPrototypeOf(present) === (type as { prototype?: object }).prototype) &&
    !isSchema(type) &&
    fillInLane(lane, value, present, trail, undefined)
  );
}

function fillFields(
  lane: Lane,
  source: Dictionary,
  object: Dictionary,
  at: Trail,
  instructions: (Instruction | undefined)[],
): void {
  const { run } = lane;
  let count = 0;
  for (const name in source) {
    const instruction = instructions[count++];
    if (instruction === undefined) continue;
    try {
      const value = source[name];
      if (instruction.simple && (value === undefined || fillField(lane, value, object, instruction, at))) continue;
      const { field } = instruction;
      const holder = { object, kind: 'instance' as const, place: placeAt(at) };
      handOver(lane, value, () => {
        const rest = copyField(run, value, holder, field, placeBelow(holder.place, field.key, undefined, field.rule));
        return rest && new Descent(rest);
      });
    } catch (error) {
      fail(run, error, extend(at, instruction.key));
    }
  }
}

function instructionsFor(lane: Lane, source: Dictionary, object: Dictionary, at: Trail): Recipe['instructions'] {
  const prototype = getPrototypeOf(object);
  if (getPrototypeOf(source) !== Object.prototype || !prototype) return undefined;
  let known = lane.book.get(prototype);
  if (!known) {
    if (kindOf(object) !== 'instance') return undefined;
    known = [];
    lane.book.set(prototype, known);
  }
  const found = findRecipe(known, source, object);
  if (found || kindOf(source) !== 'plain' || hasMarker(source)) return found?.instructions;
  const target: Target = { object, kind: 'instance', place: placeAt(at), itemType: undefined, blank: false };
  return addRecipe(lane.run, known, source, target).instructions;
}

/** Fills an empty list from an array, or an instance from a plain object. Returns `false`, having done nothing, for any other pair. */
function fillInLane(lane: Lane, source: object, object: object, at: Trail, itemType: Type | undefined): boolean {
  const isList = Array.isArray(object);
  if (isList && !(Array.isArray(source) && object.length === 0 && !isSparse(source) && Object.isExtensible(object)))
    return false;
  const instructions = isList ? undefined : instructionsFor(lane, source as Dictionary, object as Dictionary, at);
  if (!isList && !instructions) return false;
  lane.open.push(source, object);
  if (instructions) fillFields(lane, source as Dictionary, object as Dictionary, at, instructions);
  else fillItems(lane, source as unknown[], object as unknown[], at, itemType);
  lane.open.pop();
  lane.open.pop();
  return true;
}

/**
 * The fast lane of `convert`: builds instances and lists of them from plain rows, when no option or pattern
 * has a say. Every other value goes to the general code. Returns `undefined` when it cannot start.
 */
export function buildInLane(run: CopyRun, source: unknown, type: Type): object | undefined {
  const { settings, converters, copiers, cloning } = run;
  const isHarmless = (name: string): boolean =>
    /^(epoch|dateOrder|stringify|tag|references|symbols|privateState)$/.test(name);
  if (!settings.given.every(isHarmless) || converters || copiers || cloning.laneDepth < 0 || !isObject(source))
    return undefined;
  return create({ run, book: recipeBook(run), open: [] }, source, type, undefined);
}

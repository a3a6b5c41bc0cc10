import { addEntry, emptyLike, entriesOf, propertyKeys } from '../core/containers.js';
import { cycle, refusal, relocate, tooDeep } from '../core/errors.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import type { Adapter, Store } from '../core/models/adapter.js';
import { adapterOf } from '../core/models/fields.js';
import { isViewOfStore } from '../core/models/store-adapter.js';
import { cached, type Dictionary, isFunction, isNil, isObject, put, shows } from '../core/objects.js';
import { callbackPath, extend, pathOf, type Trail } from '../core/path.js';
import { type Cursor, step } from '../core/patterns.js';
import { peek } from '../core/reflection.js';
import { className } from '../core/text.js';
import { classOf } from '../core/values/classes.js';
import { isCollection, isKeptByReference, type Kind } from '../core/values/kinds.js';
import { conceals, kindOf, needsConstructor, readingOf } from '../core/values/readings.js';
import { ignoresField, rulesUnder } from '../fields/lookup.js';
import { IGNORE, type Override, overridden, SHALLOW } from '../fields/strategies.js';
import { cloneByAdapter, cloneByClass } from './by-class.js';
import { cloneInLane } from './lane.js';
import { cloneBookkeeping, constructed, needsCheck, readsAlike } from './models.js';
import { type CloneRun, isRemoval, noteHeavyBranch } from './run.js';
import { shellOf } from './shell.js';

/** A shell that waits to be filled. */
interface Job {
  source: Dictionary;
  copy: Dictionary;
  kind: Kind;
  cursor: Cursor | undefined;
  at: Trail;
  /** The model whose store this is, and whose rules hold in it. */
  model?: Dictionary;
  /** The copy is a working model already, whose fields are still the original's. */
  refills?: Adapter;
  /** The run's work when filling began. The job stays on the stack until all below it is done. */
  start: number;
}

/** One hand-over to the general code. Its own stack of jobs lets it take any depth. */
interface Walk {
  run: CloneRun;
  /** What to add to a trail's depth to get the depth from the root. */
  depth: number;
  jobs: Job[];
  ancestors: Map<unknown, unknown> | undefined;
  /** Copies made while patterns can still match: the same object may lose other keys elsewhere. */
  partial: Map<Cursor, Map<unknown, unknown>> | undefined;
  at: Trail;
}

function copiesFor(walk: Walk, cursor: Cursor | undefined): Map<unknown, unknown> | undefined {
  if (!cursor || !walk.run.copies) return walk.run.copies;
  walk.partial ??= new Map();
  return cached(walk.partial, cursor, () => new Map());
}

function copyInProgress({ ancestors, run }: Walk, value: unknown): unknown {
  return ancestors?.get(value) ?? run.copies?.get(value);
}

/** Returns the clone of `value`, which may be a shell that a job fills later. */
function visit(walk: Walk, value: unknown, cursor: Cursor | undefined, at: Trail, askCloners = true): unknown {
  const { run } = walk;
  if (isNil(value) || !(isObject(value) || run.cloners)) return value;
  walk.at = at;
  const copies = isObject(value) ? copiesFor(walk, cursor) : undefined;
  const known = copies?.get(value) ?? walk.ancestors?.get(value);
  if (known && !copies) throw cycle();
  if (known) run.aliased = true;
  const copy = known ?? make(walk, value, cursor, at, askCloners);
  copies?.set(value, copy);
  if (copy === value) run.shared?.add(value);
  return copy;
}

function make(walk: Walk, value: unknown, cursor: Cursor | undefined, at: Trail, askCloners: boolean): unknown {
  const { run } = walk;
  const cloner = askCloners && run.cloners?.find((each) => each.match(value));
  if (cloner) {
    const clone = <Value>(part: Value): Value => complete(walk, part, cursor, at, part !== value) as Value;
    return cloner.clone(value, { path: callbackPath(at), clone });
  }
  const kind = kindOf(value);
  if (!isObject(value)) return value;
  const { definition, model, asList } = readingOf(value);
  if (asList) return complete(walk, asList(value), cursor, at);
  if (isKeptByReference(kind)) return value;
  if (definition) {
    // What `encode` returns may be the instance's own list.
    return definition.decode ? definition.decode(complete(walk, definition.encode(value), undefined, at)) : value;
  }
  if (walk.depth + (at?.depth ?? 0) >= run.maxDepth) throw tooDeep(run.maxDepth);
  // No pattern reaches into a value below the root.
  const job: Job = {
    source: value,
    copy: value,
    kind,
    cursor: kind === 'value' && at ? undefined : cursor,
    at,
    start: -1,
  };
  const copy = model && needsCheck(model) ? cloneChecked(walk, job, model) : cloneUsually(walk, job);
  if (copy || run.settings.sharePrivate) return copy ?? value;
  const remedy = "give it a clone() method or a cloner, or use privateState: 'share'";
  throw refusal('PRIVATE_STATE', `${className(value)} has private state that a copy would lack; ${remedy}`);
}

/** The clone that the class makes, or else a shell that waits to be filled; `undefined` when neither would work. */
function cloneUsually(walk: Walk, job: Job): Dictionary | undefined {
  const { source, kind, cursor } = job;
  // A subdocument's own clone would know nothing of the copy that is being made of its parent.
  const hasCopiedParent = kind === 'model' && !!copyInProgress(walk, peek(source, '$__parent'));
  const made = kind === 'plain' || hasCopiedParent ? undefined : cloneByClass(walk.run, source, cursor, kind);
  if (made || needsConstructor(source)) return made;
  const copy = adapterOf(source)?.store?.isProxied ? constructed(source) : shellOf(source, kind, walk.run.copies);
  if (copy) walk.jobs.push({ ...job, copy });
  return copy;
}

/** Clones a model whose keys may not hold its fields, and sees that the copy reads as the original. */
function cloneChecked(walk: Walk, job: Job, model: Adapter): Dictionary | undefined {
  const { run, jobs } = walk;
  const { source, cursor } = job;
  let copy = cloneByAdapter(run, source, model);
  if (!copy) {
    const floor = jobs.length;
    const { kind } = classOf(source);
    copy = isKeptByReference(kind)
      ? undefined
      : cloneUsually(walk, { ...job, kind: kind === 'instance' ? job.kind : kind });
    if (!copy || (jobs.length > floor && model.keepsDataOutside?.(source))) return void jobs.splice(floor);
    // What a suspected class makes itself may have a serial number of its own.
    if (jobs.length === floor && model.origin === 'suspected') return copy;
    copiesFor(walk, cursor)?.set(source, copy);
    drain(walk, floor);
    walk.at = job.at;
    if (!readsAlike(model, source, copy, (key) => isDropped(run, job, key))) return undefined;
  }
  if (copy !== source && (model.clone || model.origin === 'declared')) jobs.push({ ...job, copy, refills: model });
  return copy;
}

/** Gives the copy of a model clones of the values that it shares, and takes out what is ignored. */
function refill(walk: Walk, job: Job, { keys, get, set, raw }: Adapter): void {
  const { source, copy, cursor, at } = job;
  const write = raw?.set ?? set;
  for (const key of keys(source)) {
    const value = get(source, key);
    const below = step(cursor, key);
    const isShared = isObject(value) && (raw || below || get(copy, key) === value);
    const isShallow = strategiesAt(below, rulesUnder(source, walk.run.settings.tag)?.get(key)?.bits) & SHALLOW;
    if (isDropped(walk.run, job, key)) {
      if (!write?.(copy, key, undefined))
        throw refusal('READONLY', 'a field cannot be left out; give defineModel a set');
    } else if (isShared && !isShallow && write) {
      // A user's `set` may look into what it is given, so that must be whole by then.
      write(copy, key, (raw ? child : complete)(walk, value, below, extend(at, key)));
    } else if (isShared) {
      walk.run.shared?.add(value);
    }
  }
}

function child(walk: Walk, value: unknown, cursor: Cursor | undefined, at: NonNullable<Trail>): unknown {
  const depth = walk.depth + at.depth;
  // Once patterns are in play, cycles are closed through `ancestors`, which the lane cannot see.
  if (depth > walk.run.laneDepth || !isObject(value) || cursor || walk.partial) return visit(walk, value, cursor, at);
  walk.at = at;
  return cloneInLane(walk.run, value, depth);
}

/** The copier's cursors carry the rules of its call. */
function strategiesAt(cursor: Cursor | undefined, byClass = 0): number {
  return ((cursor?.rules ?? []) as Override[]).reduce(overridden, byClass);
}

function isLeftOut({ settings }: CloneRun, model: object, key: unknown): boolean {
  return !settings.whole && ignoresField(rulesUnder(model, settings.tag), key);
}

function isDropped(run: CloneRun, { source, cursor }: Job, key: unknown): boolean {
  return !!step(cursor, key)?.ignored || isLeftOut(run, source, key);
}

/** A store is no step of a path: patterns and rules name what it holds as fields of the model. */
function cloneStore(walk: Walk, { source: model, cursor, at }: Job, source: unknown): unknown {
  if (!isObject(source)) return source;
  const kind = kindOf(source);
  const copy = emptyLike(source, kind);
  walk.jobs.push({ source, copy, kind, cursor, at, model, start: -1 });
  return copy;
}

function fillEntries(walk: Walk, { source, copy, kind, cursor, at, model }: Job): void {
  if (kind === 'Array') copy.length = source.length;
  // An observable collection copies what it is given, so that must be whole by then.
  const cloneEntry = readingOf(source).standIn ? complete : child;
  for (const [key, value] of entriesOf(source, kind, false)) {
    if (isRemoval(walk.run, value)) {
      if (kind === 'Array') (copy.length as number)--;
      continue;
    }
    const below = step(cursor, key);
    if (below?.ignored || (model && isLeftOut(walk.run, model, key))) continue;
    const trail = extend(at, key);
    const sameKey = kind === 'Array' ? (key as number) - (source.length as number) + (copy.length as number) : key;
    const newKey = kind === 'Map' && isObject(key) ? cloneEntry(walk, key, undefined, trail) : sameKey;
    const isShallow = strategiesAt(below) & SHALLOW;
    if (isShallow) walk.run.shared?.add(value);
    addEntry(copy, kind, newKey, isShallow ? value : cloneEntry(walk, value, below, trail));
    walk.run.work++;
  }
}

/** Clones a model's store and bookkeeping, and returns its other keys. */
function fillInternals(walk: Walk, job: Job, store: Store): PropertyKey[] {
  const { run } = walk;
  const { source, copy } = job;
  const copyOf = (model: unknown): unknown => (model === source ? copy : (copyInProgress(walk, model) ?? model));
  return Reflect.ownKeys(source).filter((key) => {
    const enumerable = shows(source, key);
    const isStore = store.keys.includes(key);
    // The constructor behind a Proxy may have given the field a default.
    if (isDropped(run, job, key) && !isStore) delete copy[key];
    if (!isStore && !store.isBookkeeping(source, key)) return enumerable || run.settings.descriptors;
    // A listener that the constructor has bound belongs to its instance.
    if (isFunction(peek(copy, key))) return false;
    const value = isStore
      ? cloneStore(walk, job, source[key])
      : cloneBookkeeping(source[key], (name) => isDropped(run, job, name), copyOf, store.isProxied ? 0 : undefined);
    Reflect.defineProperty(copy, key, { value, writable: true, enumerable, configurable: true });
    return false;
  });
}

/** True when the properties that are not enumerable count too: an Error's message, or all that a snapshot can see. */
function takesEveryKey({ settings, accepts }: CloneRun, source: object, kind: Kind): boolean {
  if (kind === 'Error' || (accepts && conceals(source, kind, true))) return true;
  return settings.descriptors && kind !== 'typed' && !readingOf(source).standIn;
}

/** Some engines keep an Error's stack behind a getter of its class. */
function everyKeyOf(source: Dictionary, kind: Kind): PropertyKey[] {
  const keys = Reflect.ownKeys(source);
  return kind === 'Error' && !keys.includes('stack') && source.stack ? ['stack', ...keys] : keys;
}

function fillProperties(walk: Walk, job: Job): void {
  const { source, copy, kind, cursor, at, model } = job;
  const { run } = walk;
  const { descriptors, whole } = run.settings;
  const rules = kind === 'plain' && !model ? undefined : rulesUnder(model ?? source, run.settings.tag);
  const store = isViewOfStore(source) ? undefined : adapterOf(source)?.store;
  const everyKey = takesEveryKey(run, source, kind);
  const listKeys = (): PropertyKey[] => (everyKey ? everyKeyOf(source, kind) : propertyKeys(source, kind, run.symbols));
  for (const key of store ? fillInternals(walk, job, store) : listKeys()) {
    const below = step(cursor, key);
    const bits = strategiesAt(below, rules?.get(key)?.bits);
    if (below?.ignored || (bits & IGNORE && !whole) || (typeof key === 'symbol' && !run.symbols)) continue;
    const trail = extend(at, key);
    walk.at = trail;
    run.work++;
    // Newer engines make a stack an accessor, which would read the copy's own.
    const descriptor: PropertyDescriptor | undefined =
      descriptors && !(kind === 'Error' && key === 'stack')
        ? Object.getOwnPropertyDescriptor(source, key)
        : { value: source[key], writable: true, enumerable: !everyKey || shows(source, key), configurable: true };
    if (descriptor && isRemoval(run, descriptor.value)) {
      if (kind === 'plain') continue;
      descriptor.value = null;
    }
    if (descriptor && 'value' in descriptor) {
      if (bits & SHALLOW) run.shared?.add(descriptor.value);
      else descriptor.value = child(walk, descriptor.value, below, trail);
    }
    if (everyKey || kind === 'boxed' || store) Reflect.defineProperty(copy, key, descriptor as PropertyDescriptor);
    else put(copy, key, descriptor?.value);
  }
  if (descriptors && !Object.isExtensible(source)) Object.preventExtensions(copy);
}

/** Clones `value` and fills every shell below it. */
function complete(walk: Walk, value: unknown, cursor: Cursor | undefined, at: Trail, askCloners?: boolean): unknown {
  const floor = walk.jobs.length;
  const result = visit(walk, value, cursor, at, askCloners);
  drain(walk, floor);
  walk.at = at;
  return result;
}

/** Does the jobs above `floor`, and those that they make. */
function drain(walk: Walk, floor: number): void {
  const { run, jobs } = walk;
  while (jobs.length > floor) {
    const job = jobs[jobs.length - 1];
    walk.at = job.at;
    if (job.start < 0) {
      job.start = run.work;
      walk.ancestors?.set(job.source, job.copy);
      if (isCollection(job.kind) && !(job.kind === 'Array' && run.settings.descriptors)) fillEntries(walk, job);
      if (job.refills) refill(walk, job, job.refills);
      else fillProperties(walk, job);
    } else {
      jobs.pop();
      walk.ancestors?.delete(job.source);
      if (run.work - job.start > HEAVY_BRANCH && !run.copies) noteHeavyBranch(run, job.source, job.start);
    }
  }
}

/** The general code: clones a value of any kind and depth. Error paths are relative to `value`. */
export function cloneAnything(run: CloneRun, value: unknown, depth: number, cursor?: Cursor, at?: Trail): unknown {
  const skipped = at?.depth ?? 0;
  const ancestors = cursor || !run.copies ? new Map() : undefined;
  const walk: Walk = { run, depth: depth - skipped, jobs: [], ancestors, partial: undefined, at };
  try {
    return complete(walk, value, cursor, at);
  } catch (error) {
    throw relocate(error, pathOf(walk.at).slice(skipped));
  }
}

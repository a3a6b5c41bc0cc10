import { addEntry, entriesOf, propertyKeys } from '../core/containers.js';
import { cycle, refusal, relocate, tooDeep } from '../core/errors.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { adapterOf, mayOutgrowKeys } from '../core/models/fields.js';
import { isViewOfStore } from '../core/models/mongoose.js';
import { type Dictionary, isIndex, isNil, isObject, put, shows } from '../core/objects.js';
import { callbackPath, extend, pathOf, type Trail } from '../core/path.js';
import { type Cursor, step, stepIn } from '../core/patterns.js';
import { checkNoReplacement } from '../core/remove.js';
import { className } from '../core/text.js';
import { isCollection, isContainer, isInstance, isKeptByReference, type Kind } from '../core/values/kinds.js';
import { conceals, kindBelow, kindOf, sharedTraitsOf } from '../core/values/traits.js';
import { rulesUnder } from '../fields/lookup.js';
import { SHALLOW } from '../fields/strategies.js';
import { hasNamedEntries, withoutGuardedEntries } from '../guards/named-entries.js';
import { cloneUsually } from './by-class.js';
import { cloneChecked, refill } from './checked.js';
import { type CloneJob, copiesFor, type Handover, isLeftOut, strategiesAt } from './job.js';
import { cloneInLane } from './lane.js';
import { fillInternals } from './models.js';
import { type CloneRun, isRemoval, noteHeavyBranch } from './run.js';

/** Returns the clone of `value`, which may be a shell that a job fills later. */
function visit(walk: Handover, value: unknown, cursor: Cursor | undefined, at: Trail, askCloners = true): unknown {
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

function make(walk: Handover, value: unknown, cursor: Cursor | undefined, at: Trail, askCloners: boolean): unknown {
  const { run } = walk;
  if (run.removes) checkNoReplacement(value);
  const cloner = askCloners && run.cloners?.find((each) => each.match(value));
  if (cloner) {
    const clone = <Value>(part: Value): Value => complete(walk, part, cursor, at, part !== value) as Value;
    return cloner.clone(value, { path: callbackPath(at), clone });
  }
  const isRoot = !at && !walk.depth;
  const kind = isRoot ? kindOf(value) : kindBelow(value, run.settings);
  if (!isObject(value)) return value;
  const sifted = run.settings.whole ? value : withoutGuardedEntries(value, cursor);
  if (sifted !== value) return sifted;
  const { definition, asList } = sharedTraitsOf(value);
  if (asList) return complete(walk, asList(value), cursor, at);
  if (isKeptByReference(kind)) return value;
  if (definition) {
    // What `encode` returns may be the instance's own list.
    return definition.decode ? definition.decode(complete(walk, definition.encode(value), undefined, at)) : value;
  }
  if (walk.depth + (at?.depth ?? 0) >= run.maxDepth) throw tooDeep(run.maxDepth);
  const adapter = adapterOf(value, kind);
  // No pattern reaches into a value below the root.
  const job: CloneJob = {
    source: value,
    copy: value,
    kind,
    cursor: kind === 'value' && at ? undefined : cursor,
    at,
    adapter,
    start: -1,
  };
  if (run.covering) job.cursor = run.covering(value, job.cursor, rulesUnder(value, run.settings.tag));
  const copy = adapter && mayOutgrowKeys(adapter) ? cloneChecked(walk, job, adapter, drain) : cloneUsually(walk, job);
  if (copy || run.settings.sharePrivate) return copy ?? value;
  const sharing = `privateState: 'share'${isRoot || !isInstance(kind) ? '' : " or instances: 'whole'"}`;
  const remedy = `give it a clone() method or a cloner, or use ${sharing}`;
  throw refusal('PRIVATE_STATE', `${className(value)} has private state that a copy would lack; ${remedy}`);
}

function child(walk: Handover, value: unknown, cursor: Cursor | undefined, at: NonNullable<Trail>): unknown {
  const depth = walk.depth + at.depth;
  // Once patterns are in play, cycles are closed through `ancestors`, which the lane cannot see.
  if (depth > walk.run.laneDepth || !isObject(value) || cursor || walk.partial) return visit(walk, value, cursor, at);
  walk.at = at;
  return cloneInLane(walk.run, value, depth);
}

/** Above the matches of `only`, what has no parts holds none of them. */
function holdsNoMatch({ settings }: CloneRun, cursor: Cursor | undefined, value: unknown): boolean {
  return (
    !!cursor?.pending &&
    !isContainer(kindBelow(value, settings)) &&
    kindOf(value) !== 'Error' &&
    !hasNamedEntries(value)
  );
}

function fillEntries(walk: Handover, { source, copy, kind, cursor, at, model }: CloneJob): void {
  if (kind === 'Array') copy.length = source.length;
  const rules = model && rulesUnder(model, walk.run.settings.tag);
  // An observable collection copies what it is given, so that must be whole by then.
  const cloneEntry = sharedTraitsOf(source).standIn ? complete : child;
  for (const [key, value] of entriesOf(source, kind, false)) {
    if (isRemoval(walk.run, value)) {
      if (kind === 'Array') (copy.length as number)--;
      continue;
    }
    const below = stepIn(kind, cursor, key);
    if (isLeftOut(walk.run, below, rules?.get(key)) || holdsNoMatch(walk.run, below, value)) continue;
    const trail = extend(at, key);
    const sameKey = kind === 'Array' ? (key as number) - (source.length as number) + (copy.length as number) : key;
    const newKey = kind === 'Map' && isObject(key) ? cloneEntry(walk, key, undefined, trail) : sameKey;
    const isShallow = strategiesAt(below) & SHALLOW;
    if (isShallow) walk.run.shared?.add(value);
    addEntry(copy, kind, newKey, isShallow ? value : cloneEntry(walk, value, below, trail));
    walk.run.work++;
  }
}

/** True when the properties that are not enumerable count too: an Error's message, or all that a snapshot can see. */
function takesEveryKey({ settings, accepts }: CloneRun, source: object, kind: Kind): boolean {
  if (kind === 'Error' || (accepts && conceals(source, kind, true))) return true;
  return settings.descriptors && kind !== 'typed' && !sharedTraitsOf(source).standIn;
}

/** Some engines keep an Error's stack behind a getter of its class. */
function everyKeyOf(source: Dictionary, kind: Kind): PropertyKey[] {
  const keys = Reflect.ownKeys(source);
  return kind === 'Error' && !keys.includes('stack') && source.stack ? ['stack', ...keys] : keys;
}

function fillProperties(walk: Handover, job: CloneJob): void {
  const { source, copy, kind, cursor, at, model } = job;
  const { run } = walk;
  const { descriptors } = run.settings;
  const rules = kind === 'plain' && !model ? undefined : rulesUnder(model ?? source, run.settings.tag);
  const store = job.adapter && !isViewOfStore(source) ? job.adapter.store : undefined;
  const everyKey = takesEveryKey(run, source, kind);
  const listKeys = (): PropertyKey[] => (everyKey ? everyKeyOf(source, kind) : propertyKeys(source, kind, run.symbols));
  for (const key of store ? fillInternals(walk, job, store) : listKeys()) {
    const below = cursor && isIndex(key) ? stepIn(kind, cursor, key) : step(cursor, key);
    const rule = rules?.get(key);
    if (isLeftOut(run, below, rule) || (typeof key === 'symbol' && !run.symbols)) continue;
    const trail = extend(at, key);
    walk.at = trail;
    run.work++;
    // Newer engines make a stack an accessor, which would read the copy's own.
    const descriptor: PropertyDescriptor | undefined =
      descriptors && !(kind === 'Error' && key === 'stack')
        ? Object.getOwnPropertyDescriptor(source, key)
        : { value: source[key], writable: true, enumerable: !everyKey || shows(source, key), configurable: true };
    if (holdsNoMatch(run, below, descriptor?.value)) continue;
    if (descriptor && isRemoval(run, descriptor.value)) {
      if (kind === 'plain') continue;
      descriptor.value = null;
    }
    if (descriptor && 'value' in descriptor) {
      if (strategiesAt(below, rule?.bits) & SHALLOW) run.shared?.add(descriptor.value);
      else descriptor.value = child(walk, descriptor.value, below, trail);
    }
    if (everyKey || kind === 'boxed' || store?.isProxied)
      Reflect.defineProperty(copy, key, descriptor as PropertyDescriptor);
    else put(copy, key, descriptor?.value);
  }
  if (descriptors && !Object.isExtensible(source)) Object.preventExtensions(copy);
}

/** Clones `value` and fills every shell below it. */
function complete(
  walk: Handover,
  value: unknown,
  cursor: Cursor | undefined,
  at: Trail,
  askCloners?: boolean,
): unknown {
  const floor = walk.jobs.length;
  const result = visit(walk, value, cursor, at, askCloners);
  drain(walk, floor);
  walk.at = at;
  return result;
}

/** Does the jobs above `floor`, and those that they make. */
function drain(walk: Handover, floor: number): void {
  const { run, jobs } = walk;
  while (jobs.length > floor) {
    const job = jobs[jobs.length - 1];
    walk.at = job.at;
    if (job.start < 0) {
      job.start = run.work;
      walk.ancestors?.set(job.source, job.copy);
      if (isCollection(job.kind) && !(job.kind === 'Array' && run.settings.descriptors)) fillEntries(walk, job);
      // A user's `set` may look into what it is given, so that must be whole by then.
      if (job.refills) refill(walk, job, job.refills, job.refills.raw ? child : complete);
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
  const walk: Handover = { run, depth: depth - skipped, jobs: [], ancestors, partial: undefined, at };
  try {
    return complete(walk, value, cursor, at);
  } catch (error) {
    throw relocate(error, pathOf(walk.at).slice(skipped));
  }
}

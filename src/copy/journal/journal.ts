import { refusedWrite } from '../../core/models/fields.js';
import { cached, type Dictionary } from '../../core/objects.js';
import type { Trail } from '../../core/path.js';
import { findMember } from '../../core/reflection.js';
import type { Undo } from '../../core/saved-state.js';

/** A change that runs a user's code or concerns a whole list. `prepare` is called first, and returns what undoes it. */
export interface Action {
  at: Trail;
  prepare(saved: Set<unknown>): Undo;
  perform(): void;
  undo?: Undo;
}

/** Stands for the old value of a key that the target lacks. */
export const NO_KEY: unique symbol = /* @__PURE__ */ Symbol();

/** A change to a data property. Most changes are such, and need no closures. */
export interface Assignment {
  object: Dictionary;
  /** Where the object stands. */
  within: Trail;
  key: string;
  value: unknown;
  old: unknown;
}

/** A write that waits until every field is known to be good. */
export type Write = Action | Assignment;

/** The writes of a `copy`, in their order. */
export interface Journal {
  entries: Write[];
  /** Done last, since undoing a removal would not bring back the order of keys. */
  removals: Action[];
  /** What each field will hold, by object and key. It is kept up only once a second path leads to some object. */
  overlay: Map<object, Map<unknown, unknown>> | undefined;
}

/** A journal with nothing in it. */
export function newJournal(): Journal {
  return { entries: [], removals: [], overlay: undefined };
}

function noteInOverlay({ overlay }: Journal, entry: Write): void {
  if (overlay && 'object' in entry) cached(overlay, entry.object, () => new Map()).set(entry.key, entry.value);
}

/** Lets a second path to an object see what the first one decided. */
export function startOverlay(journal: Journal): void {
  if (journal.overlay) return;
  journal.overlay = new Map();
  for (const entry of journal.entries) noteInOverlay(journal, entry);
}

/** Holds a change back. An action that gives a field its value has the properties of an assignment too. */
export function hold(journal: Journal, entry: Write): void {
  journal.entries.push(entry);
  noteInOverlay(journal, entry);
}

/** Holds an action back, or performs it now where there is no journal. */
export function submit(journal: Journal | undefined, action: Action): void {
  if (journal) hold(journal, action);
  else action.perform();
}

/** What an assignment threw: the target's refusal, or else the error of a user's code. */
export function refusalOf(error: unknown, object: object, key: PropertyKey): unknown {
  const member = findMember(object, key);
  const isLocked = member ? !member.writable : !Object.isExtensible(object);
  const isProxyRefusal = error instanceof TypeError && /proxy/i.test(error.message);
  return !member?.set && (isLocked || isProxyRefusal) ? refusedWrite(object) : error;
}

/** Writes an own property. Plain assignment is several times as fast as `Reflect.set`. */
export function assignOwn(object: Dictionary, key: string, value: unknown): void {
  try {
    object[key] = value;
  } catch (error) {
    throw refusalOf(error, object, key);
  }
}

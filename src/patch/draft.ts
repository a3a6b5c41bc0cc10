import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { entriesOf } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import { isHiddenKey } from '../core/models/fields.js';
import { type Dictionary, shows } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { classOf } from '../core/values/classes.js';
import { isContainer, type Kind } from '../core/values/kinds.js';
import { kindAsRoot, kindOf, needsConstructor } from '../core/values/traits.js';
import type { Origin } from './edit-model.js';
import { Owned } from './owned.js';

/** What a value is to a list of changes. A stored one may lead into the keys of a value or a model, and must apply. */
function kindByKeys(value: unknown, next: unknown): Kind {
  const kind = kindOf(value);
  const isInternalKey = (key: string): boolean => shows(value as object, key) && isHiddenKey(value as Dictionary, key);
  if (kind === 'model' && typeof next === 'string' && isInternalKey(next)) return 'instance';
  if (kind === 'rawJSON') return 'plain';
  const info = (kind === 'value' || kind === 'immutable') && classOf(value as object);
  return info && !info.hasPrivateMembers ? info.kind : kind;
}

/** A value being patched. It copies each container on first touch and shares the rest, so its input never changes. */
export class Draft {
  /** Holds the value under the key `value`, so that the root is a place like any other. */
  readonly #top: Owned;
  readonly #owned = new Map<unknown, Owned>();
  readonly #cloning = startFaithfulClone();
  readonly #origin: Origin;

  constructor(value: unknown, origin: Origin) {
    this.#origin = origin;
    this.#top = new Owned({ value }, 'plain', origin);
  }

  /** The container that `path` ends in, if there is one, and the key there. */
  locate(path: Readonly<Path>): [Owned | undefined, unknown] {
    let parent: Owned | undefined = this.#top;
    let key: unknown = 'value';
    for (const next of path) {
      parent &&= this.open(parent, key, next);
      key = next;
    }
    return [parent, key];
  }

  /** The container under `key`, ready to be changed. A Set's members cannot be: their place is their identity. */
  open(parent: Owned, given: unknown, next?: unknown): Owned | undefined {
    const key = parent.resolve(given);
    const value = parent.get(key) as Dictionary;
    let owned = this.#owned.get(value);
    const needsKeys = owned?.kind === 'model' && this.#origin === 'stored' && kindByKeys(value, next) === 'instance';
    if (owned && !needsKeys) return owned;
    if (owned) this.settled(value);
    const kindToInput = parent === this.#top ? kindAsRoot : kindOf;
    const kind = this.#origin === 'stored' ? kindByKeys(value, next) : kindToInput(value);
    if (parent.kind === 'Set' || !isContainer(kind) || (kind !== 'model' && needsConstructor(value))) return undefined;
    owned = new Owned(value, kind, this.#origin);
    this.#owned.set(owned.result, owned);
    parent.set(key, owned.result);
    return owned;
  }

  /** A value of the draft, fit to be read by other code. */
  settled(value: unknown): unknown {
    const owned = this.#owned.get(value);
    const reached = new Set(owned && [owned]);
    for (const each of reached) {
      each.writeItems();
      for (const [, child] of entriesOf(each.copy, each.kind, true)) {
        const inner = this.#owned.get(child);
        if (inner) reached.add(inner);
      }
    }
    for (const each of [...reached].reverse()) each.flush();
    return value;
  }

  /** A value from a list of changes, for the result to keep. Later edits to one then leave the other alone. */
  adopt(value: unknown): unknown {
    return cloneWithin(this.#cloning, value);
  }

  /** The patched value. */
  finish(): unknown {
    try {
      for (const owned of [...this.#owned.values()].reverse()) owned.flush();
    } catch (error) {
      throw relocate(error, []);
    }
    return this.#top.copy.value;
  }
}

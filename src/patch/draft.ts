import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { classOf } from '../core/classes.js';
import { entriesOf } from '../core/containers.js';
import { isContainer, type Kind } from '../core/kinds.js';
import type { Dictionary } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { kindAsRoot, kindOf, needsConstructor } from '../core/readings.js';
import { Owned } from './owned.js';

/** What an instance is to a stored change whose path leads into its keys. */
function kindByKeys(value: unknown): Kind {
  const kind = kindOf(value);
  const info = (kind === 'value' || kind === 'immutable') && classOf(value as object);
  return info && !info.hasPrivateMembers ? info.kind : kind;
}

/** A value being patched. It copies each container on first touch and shares the rest, so its input never changes. */
export class Draft {
  /** Holds the value under the key `value`, so that the root is a place like any other. */
  readonly #top: Owned;
  readonly #owned = new Map<unknown, Owned>();
  readonly #cloning = startFaithfulClone();
  readonly #entersKeys: boolean;

  /** Stored lists of changes may hold paths into the keys of a value, which only `entersKeys` follows. */
  constructor(value: unknown, entersKeys = false) {
    this.#entersKeys = entersKeys;
    this.#top = new Owned({ value }, 'plain');
  }

  /** The container that `path` ends in, if there is one, and the key there. */
  locate(path: Readonly<Path>): [Owned | undefined, unknown] {
    let parent: Owned | undefined = this.#top;
    let key: unknown = 'value';
    for (const next of path) {
      parent &&= this.open(parent, key);
      key = next;
    }
    return [parent, key];
  }

  /** The container under `key`, ready to be changed. A Set's members cannot be: their place is their identity. */
  open(parent: Owned, given: unknown): Owned | undefined {
    const key = parent.resolve(given);
    const value = parent.get(key) as Dictionary;
    let owned = this.#owned.get(value);
    if (owned) return owned;
    const kind = this.#entersKeys ? kindByKeys(value) : parent === this.#top ? kindAsRoot(value) : kindOf(value);
    if (parent.kind === 'Set' || !isContainer(kind) || needsConstructor(value)) return undefined;
    owned = new Owned(value, kind);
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
    for (const owned of [...this.#owned.values()].reverse()) owned.flush();
    return this.#top.copy.value;
  }
}

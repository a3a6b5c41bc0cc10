import { contentOf } from '../compare/content.js';
import { addEntry, emptyOf } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { pathOf } from '../core/path.js';
import { isCollection, type Kind } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import { isBanned } from '../guards/guards.js';
import { partsOf } from './parts.js';
import { inside, REDACTED, type Spot, spotOf } from './print.js';

/** A value at a position of the patterns. */
class Branch {
  /** The branches that hold this one. Each needs a copy if this one does. */
  readonly holders: Branch[] = [];
  /** Its keys and parts. Those that a pattern may still match in are branches. */
  entries: unknown[][] = [];
  copy: object | undefined;
  /** What holds its parts: itself, or the content of a library's collection. */
  readonly value: unknown;

  constructor(
    readonly original: unknown,
    readonly spot: Spot,
  ) {
    this.value = kindOf(original) === 'immutable' ? contentOf(original as Dictionary, 'immutable') : original;
  }
}

/** What a value is copied as. A class could not be trusted to take a mask, or to let go of what it hides. */
function copiedKind({ value }: Branch): Kind {
  const kind = kindOf(value);
  return isCollection(kind) ? kind : 'plain';
}

/** Every branch at and below a value, the first being its own. Cycles end, and depth needs no stack. */
function branchesOf(root: unknown, start: Spot): Branch[] {
  const known: PairTable<Branch> = new Map();
  const branches: Branch[] = [];
  const reach = (value: unknown, spot: Spot, holder?: Branch): unknown => {
    if (!spot.redact || !(isObject(value) || isBanned(spot.redact))) return value;
    const slot = slotFor(known, value, spot.redact, undefined);
    if (!slot.note) {
      slot.note = new Branch(value, spot);
      branches.push(slot.note);
    }
    if (holder) slot.note.holders.push(holder);
    return slot.note;
  };
  reach(root, start);
  for (const branch of branches) {
    if (isBanned(branch.spot.redact)) continue;
    try {
      const around = spotOf(branch.spot, branch.value);
      branch.entries = partsOf(branch.value).map(([key, part]) => {
        const spot = inside(around, key);
        // A key is not a secret, but what an object key holds may be.
        return [isObject(key) ? reach(key, spot, branch) : key, reach(part, spot, branch)];
      });
    } catch (error) {
      throw relocate(error, pathOf(branch.spot.at));
    }
  }
  return branches;
}

function resultOf(part: unknown): unknown {
  if (!(part instanceof Branch)) return part;
  return isBanned(part.spot.redact) ? REDACTED : (part.copy ?? part.original);
}

/** A value with a mask in each place that `redact` matches. What holds no mask is shared, and not copied. */
export function mask(value: unknown, spot: Spot): unknown {
  const branches = branchesOf(value, spot);
  const masked = branches.filter((branch) => isBanned(branch.spot.redact));
  const copied = new Set(masked.flatMap(({ holders }) => holders));
  for (const branch of copied) {
    branch.copy = emptyOf(copiedKind(branch));
    for (const holder of branch.holders) copied.add(holder);
  }
  for (const branch of copied) {
    const kind = copiedKind(branch);
    if (kind === 'Array') (branch.copy as unknown[]).length = (branch.value as unknown[]).length;
    for (const [key, part] of branch.entries) addEntry(branch.copy as object, kind, resultOf(key), resultOf(part));
  }
  return resultOf(branches[0] ?? value);
}

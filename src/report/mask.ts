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
import { contextOf, inside, type PrintContext, REDACTED } from './print.js';

/** A value at a position of the patterns. */
class MaskedValue {
  /** The branches that hold this one. Each needs a copy if this one does. */
  readonly holders: MaskedValue[] = [];
  /** Its keys and parts. Those that a pattern may still match in are branches. */
  entries: unknown[][] = [];
  copy: object | undefined;
  /** What holds its parts: itself, or the content of a library's collection. */
  readonly value: unknown;

  constructor(
    readonly original: unknown,
    readonly context: PrintContext,
  ) {
    this.value = kindOf(original) === 'immutable' ? contentOf(original as Dictionary, 'immutable') : original;
  }
}

/** What a value is copied as. A class could not be trusted to take a mask, or to let go of what it hides. */
function copiedKind({ value }: MaskedValue): Kind {
  const kind = kindOf(value);
  return isCollection(kind) ? kind : 'plain';
}

/** Every branch at and below a value, the first being its own. Cycles end, and depth needs no stack. */
function branchesOf(root: unknown, start: PrintContext): MaskedValue[] {
  const known: PairTable<MaskedValue> = new Map();
  const branches: MaskedValue[] = [];
  const reach = (value: unknown, context: PrintContext, holder?: MaskedValue): unknown => {
    if (!context.redact || !(isObject(value) || isBanned(context.redact))) return value;
    const slot = slotFor(known, value, context.redact, undefined);
    if (!slot.note) {
      slot.note = new MaskedValue(value, context);
      branches.push(slot.note);
    }
    if (holder) slot.note.holders.push(holder);
    return slot.note;
  };
  reach(root, start);
  for (const branch of branches) {
    if (isBanned(branch.context.redact)) continue;
    try {
      const around = contextOf(branch.context, branch.value);
      branch.entries = partsOf(branch.value).map(([key, part]) => {
        const context = inside(around, key);
        // A key is not a secret, but what an object key holds may be.
        return [isObject(key) ? reach(key, context, branch) : key, reach(part, context, branch)];
      });
    } catch (error) {
      throw relocate(error, pathOf(branch.context.at));
    }
  }
  return branches;
}

function resultOf(part: unknown): unknown {
  if (!(part instanceof MaskedValue)) return part;
  return isBanned(part.context.redact) ? REDACTED : (part.copy ?? part.original);
}

/** A value with a mask in each place that `redact` matches. What holds no mask is shared, and not copied. */
export function mask(value: unknown, context: PrintContext): unknown {
  const branches = branchesOf(value, context);
  const masked = branches.filter((branch) => isBanned(branch.context.redact));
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

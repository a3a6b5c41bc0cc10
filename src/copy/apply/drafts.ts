import { cloneWithin, startFaithfulClone } from '../../clone/clone.js';
import { shallowCopy } from '../../core/containers.js';
import { adapterOf } from '../../core/models/fields.js';
import { cached, type Dictionary, isObject } from '../../core/objects.js';
import { findMember } from '../../core/reflection.js';
import { copyOfDefault, inheritedDefault, tracksItself } from '../../core/values/defaults.js';
import { isCollection, isContainer } from '../../core/values/kinds.js';
import { kindOf, needsConstructor } from '../../core/values/traits.js';
import type { Container, Place } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { openMergeInto } from './jobs.js';

// Two kinds of value are not edited in place. Each level of them is copied to a draft, merged into, and then set:
// - What lies behind a setter. A getter may hand out a copy, and a setter may look for a difference.
// - A default on a prototype, or in an instance that the copier has constructed. All instances may share it.

/** Notes in a field's place whose setter its value lies behind. */
export function noteSetter({ object, kind }: Container, key: unknown, present: unknown, place: Place): void {
  const isInModel = kind === 'model' || place.behind === 'model';
  const name = key as string;
  const member =
    kind === 'Map' ? undefined : (Object.getOwnPropertyDescriptor(object, name) ?? findMember(object, name));
  const isOwnKey = member?.value === present && !adapterOf(object)?.ignoresKeys;
  if (member?.set || (kind === 'model' && !isOwnKey)) place.behind = isInModel ? 'model' : 'instance';
  else if (kind === 'model' || (kind === 'instance' && !isInModel)) place.behind = undefined;
}

function canBeSet({ at, container, behind }: Place): boolean {
  const { object, kind } = container as Container;
  if (isCollection(kind)) return true;
  const member = findMember(object, at?.key as string);
  return member ? !!(member.writable || member.set) : !!behind;
}

function draftOfDefault(run: CopyRun, present: Dictionary, place: Place): Dictionary | undefined {
  if (!place.container?.isConstructed || run.drafts?.get(present) === present || !canBeSet(place)) return undefined;
  // A way back to a default that is being filled is a cycle.
  for (let above: Container | undefined = place.container; above?.place.original; above = above.place.container)
    if (above.place.original === present) return above.object;
  const copy = copyOfDefault(present);
  if (copy) place.original = present;
  return copy;
}

function draftBehindSetter(run: CopyRun, present: Dictionary, place: Place): Dictionary | undefined {
  if (!place.behind) return undefined;
  const kind = kindOf(present);
  if (tracksItself(present, kind) || openMergeInto(run, present)) return undefined;
  // Outside a model, an instance has an identity that its owner expects to keep.
  const isData = kind === 'instance' ? place.behind === 'model' && !needsConstructor(present) : isContainer(kind);
  if (!isData) place.draft = present;
  run.drafts ??= new Map();
  return isData ? cached(run.drafts, present, () => shallowCopy(present, kind)) : undefined;
}

/** True for the place of a default that lies on a prototype. */
function isInherited({ at, container }: Place, present: object): boolean {
  const key = at?.key as string;
  if (container?.kind !== 'instance' || Object.hasOwn(container.object, key)) return false;
  return inheritedDefault(container.object, key) === present;
}

/** What a merge into a present value works on. Unless that is edited in place, it becomes the place's draft. */
export function workingValue(run: CopyRun, present: unknown, place: Place): unknown {
  if (!isObject(present)) return present;
  if (isInherited(place, present) && isContainer(kindOf(present))) {
    // All instances share it, and so do the instances inside it.
    place.draft = cloneWithin(startFaithfulClone(), present);
    return place.draft === present ? undefined : place.draft;
  }
  const draft = draftOfDefault(run, present, place) ?? draftBehindSetter(run, present, place);
  if (!draft) return present;
  run.drafts = (run.drafts ?? new Map()).set(draft, draft);
  place.draft = draft;
  return draft;
}

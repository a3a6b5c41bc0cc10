import { shallowCopy } from '../../core/containers.js';
import { adapterOf } from '../../core/models/fields.js';
import { cached, type Dictionary, isObject, shows } from '../../core/objects.js';
import { findMember, peek } from '../../core/reflection.js';
import { isContainer, type Kind } from '../../core/values/kinds.js';
import { classReadingOf, kindOf, needsConstructor } from '../../core/values/readings.js';
import type { Holder, Place } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { openMergeInto } from './descent.js';

// A getter may hand out a copy, and a setter may look for a difference. So what lies behind a setter is not edited
// in place: each level is copied, merged into, and then set.

/** An observable has its administration under a symbol. It sees its own changes, and its observers hold on to it. */
function tracksItself(object: object, kind: Kind): boolean {
  const isHidden = (symbol: symbol): boolean => !shows(object, symbol) && isObject(peek(object, symbol));
  if (kind === 'model' || classReadingOf(object).standIn) return true;
  return Object.getOwnPropertySymbols(object).some(isHidden);
}

/** Notes in a field's place whose setter its value lies behind. */
export function noteSetter({ object, kind }: Holder, key: unknown, present: unknown, place: Place): void {
  const isInModel = kind === 'model' || place.behind === 'model';
  const name = key as string;
  const member =
    kind === 'Map' ? undefined : (Object.getOwnPropertyDescriptor(object, name) ?? findMember(object, name));
  const isOwnKey = member?.value === present && !adapterOf(object)?.ignoresKeys;
  if (member?.set || (kind === 'model' && !isOwnKey)) place.behind = isInModel ? 'model' : 'instance';
  else if (kind === 'model' || (kind === 'instance' && !isInModel)) place.behind = undefined;
}

/** What a merge into a present value works on. Unless that is edited in place, it becomes the place's draft. */
export function workingValue(run: CopyRun, present: unknown, place: Place): unknown {
  if (!place.behind || !isObject(present)) return present;
  const kind = kindOf(present);
  if (tracksItself(present, kind) || openMergeInto(run, present)) return present;
  // Outside a model, an instance has an identity that its owner expects to keep.
  const isData = kind === 'instance' ? place.behind === 'model' && !needsConstructor(present) : isContainer(kind);
  run.drafts ??= new Map();
  place.draft = isData ? cached(run.drafts, present, () => shallowCopy(present, kind)) : present;
  if (isData) run.drafts.set(place.draft, place.draft as Dictionary);
  return place.draft;
}

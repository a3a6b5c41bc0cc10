import { DEFAULT_SCOPE } from '../../compare/scope.js';
import { EqualityTable } from '../../compare/table.js';
import { adapterOf, isSuspected } from '../../core/models/fields.js';
import { hasGetAndSet } from '../../core/models/suspected.js';
import { type Dictionary, isObject } from '../../core/objects.js';
import { step } from '../../core/patterns.js';
import { sharePrototype } from '../../core/reflection.js';
import { isInstance } from '../../core/values/kinds.js';
import { BY_ORDINAL, MUST } from '../../fields/strategies.js';
import { isBanned } from '../../guards/guards.js';
import type { CopyOptions } from '../options/types.js';
import { type FieldLink, Linker, RANK, type UnmatchedField } from './linker.js';
import { indexNames, type NameIndex, namedRules } from './names.js';
import { callRenames, linkByCall, linkBySourceRule, linkByTargetRule } from './renames.js';
import { unknownOption } from './terms.js';
import type { Container, Field } from './types.js';

/** Which field goes where. It depends on names alone. */
export interface FieldPairing {
  links: FieldLink[];
  unmatchedFields: UnmatchedField[];
  unknown: 'add' | 'skip' | 'error';
  index: NameIndex;
}

/** Both sides of a record, with their fields. */
export interface Sides {
  source: Container;
  target: Container;
  /** The target is an empty container that was made for this source, so it takes every key. */
  isBlank: boolean;
  sourceFields: Field[];
  targetFields: Field[];
}

/** For each object key of a source Map, the equal key of the target. A merge has cloned the target's. */
function equalKeys({ sourceFields, targetFields }: Sides): Map<unknown, unknown> {
  const found = new Map<unknown, unknown>();
  const offered = sourceFields.map(({ key }) => key).filter(isObject);
  if (!offered.length) return found;
  const owned = targetFields.map(({ key }) => key).filter(isObject);
  const table = new EqualityTable(DEFAULT_SCOPE);
  const firsts: Dictionary[] = [];
  for (const key of owned) firsts[table.number(key)] ??= key;
  const isOwned = new Set(owned);
  const claimed = new Set(offered);
  for (const key of offered) {
    const match = firsts[table.number(key)];
    if (!match || isOwned.has(key) || claimed.has(match)) continue;
    claimed.add(match);
    found.set(key, match);
  }
  return found;
}

function isLeftOut(field: Field, container: Container): boolean {
  return isBanned(step((field.container ?? container).place.terms.cursor, field.key), field.rule);
}

/** Counts off the fields that no rename has paired. */
function linkByOrdinal(linker: Linker, sides: Sides, unpaired: Field[], syncAdvance: boolean | undefined): void {
  const free = sides.targetFields.filter((field) => !linker.links.has(field) && !isLeftOut(field, sides.target));
  let next = 0;
  for (const from of unpaired.filter((field) => !field.onDemand)) {
    const leftOut = isLeftOut(from, sides.source);
    const field = !leftOut || syncAdvance ? free[next++] : undefined;
    if (field) linker.toAll(from, [field], RANK.name);
    else if (leftOut || linker.index.byKey.has(from.key) || !linker.toNew(from, from.key, RANK.name))
      linker.unmatchedFields.push([from]);
  }
}

/** Adds the target fields that have no source. A `must` of the call holds even for a name that neither side has. */
function addMissed(linker: Linker, { target, sourceFields, targetFields }: Sides): void {
  for (const field of targetFields) linker.linkOf(field);
  for (const [name, rule] of namedRules(target.place.terms.cursor, true)) {
    if (rule.bits & MUST && !linker.index.byKey.has(name) && !sourceFields.some(({ key }) => key === name))
      linker.newLink(name);
  }
}

/** True for a target that takes any key: a plain one, or an instance that has no fields and no schema. */
function isOpen({ object, kind }: Container, fields: Field[]): boolean {
  if (!isInstance(kind)) return true;
  const adapter = adapterOf(object);
  const isSchemaless = adapter ? !adapter.hides : !hasGetAndSet(object);
  return isSchemaless && fields.every(({ isInherited }) => isInherited);
}

/** Pairs the fields of a source and a target, by name or by ordinal. */
export function pairFields(options: CopyOptions, sides: Sides): FieldPairing {
  const { source, target, isBlank, sourceFields, targetFields } = sides;
  const open = isOpen(target, targetFields);
  // A Map's entries have no places of their own to count off, unless a row gives them no names.
  const byName = !(target.place.terms.strategies & BY_ORDINAL) || (target.kind === 'Map' && source.kind !== 'Array');
  const { names = open ? 'exact' : 'loose' } = options;
  const unknown = isBlank
    ? 'add'
    : (unknownOption(options, target) ?? ((open || isSuspected(target.object)) && byName ? 'add' : 'skip'));
  // Between instances of one class, a rename on both sides cancels out.
  const classesRename = !sharePrototype(source.object, target.object) || !isInstance(target.kind);
  const index = indexNames(target, targetFields, names === 'loose' && !isBlank, classesRename);
  const linker = new Linker(target, index, unknown === 'add');
  const renames = callRenames(linker, sourceFields);
  const keys = equalKeys(sides);
  const typed = options.unknown
    ? []
    : namedRules(target.place.terms.cursor, true).filter(([, rule, rest]) => rule.type && !rest.segment);

  const unpaired = sourceFields.filter((from) => {
    const key =
      keys.get(from.key) ?? (target.kind !== 'Map' && typeof from.key === 'number' ? `${from.key}` : from.key);
    const name = typeof names === 'function' && typeof key === 'string' ? (names(key) ?? key) : key;
    const isDeclared = typed.some(([declared]) => declared === name);
    return !(
      linkByCall(linker, from, renames) ||
      linkByTargetRule(linker, from, name, byName) ||
      (classesRename && linkBySourceRule(linker, from, open)) ||
      (byName && (linker.toName(from, name, RANK.name) || linker.toNew(from, name, RANK.name, isDeclared)))
    );
  });
  if (!byName) linkByOrdinal(linker, sides, unpaired, options.syncAdvance);
  else for (const from of unpaired) if (!from.onDemand) linker.unmatchedFields.push([from]);
  addMissed(linker, sides);

  const links = [...linker.links.values()];
  for (const { sources } of links) sources.sort((a, b) => a[1] - b[1]);
  return { links, unmatchedFields: linker.unmatchedFields, unknown, index };
}

import { areSameKeys, cached, type Dictionary, listsNames } from '../../core/objects.js';
import { isMarker } from '../../core/values/markers.js';
import { kindOf, sharedTraitsOf } from '../../core/values/traits.js';
import { isSurprising } from '../../guards/cover.js';
import { areWorthKeeping, PLANS_PER_CLASS, planFor, sourceContainer } from '../plan/cache.js';
import { fieldsOf } from '../plan/fields.js';
import { rootPlace } from '../plan/places.js';
import type { PlanStep, RecordToFill } from '../plan/types.js';
import { newLanePlace, tableCacheOf } from './places.js';
import type { LanePlace, LaneRecord, LaneSettings, Shapes, Table, TableField } from './types.js';

/** True for two objects whose fields are their properties. */
function areRecords(...objects: object[]): boolean {
  return objects.map(kindOf).every((kind) => kind === 'plain' || kind === 'instance');
}

/** True when assigning to `key` stores a value, and runs no code of a user's. */
export function isAssignable(target: object, key: string): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own ? own.writable === true : !(key in target);
}

/** True for a step from one key of the source to one property of the target. */
function fitsTable({ field, offers, unmatched }: PlanStep, { sourceKeys }: Shapes, target: object): boolean {
  if (unmatched || offers.length !== 1 || typeof field.key !== 'string') return false;
  const { key, path } = offers[0].field;
  // An own setter may be this one object's, but what a class has is the same in all.
  const mayBeProperty = Object.hasOwn(target, field.key) || !(field.key in target);
  return mayBeProperty && !path && sourceKeys.includes(key as string);
}

function tableFieldsOf(settings: LaneSettings, shapes: Shapes, record: RecordToFill): Table['fields'] {
  const fields: (TableField | undefined)[] = shapes.sourceKeys.map(() => undefined);
  for (const step of planFor(settings, sourceContainer(record), record)) {
    if (step.otherwise === 'ignore' && !step.offers.length) continue;
    if (!fitsTable(step, shapes, record.object)) return undefined;
    const [{ field, terms }] = step.offers;
    const position = shapes.sourceKeys.indexOf(field.key as string);
    const place = newLanePlace(terms, terms.rule?.type, step.field.nilType);
    if (fields[position] || !place.isServed) return undefined;
    const key = step.field.key as string;
    fields[position] = {
      key,
      place,
      needsValue: step.otherwise === 'decide',
      isPlain: shapes.isMade && isAssignable(record.object, key),
    };
  }
  return fields;
}

/** True when a new instance takes only the fields that it has, and all of those go by a name. */
function skipsSymbols({ options }: LaneSettings, record: RecordToFill): boolean {
  if (record.kind !== 'instance' || (options.unknown ?? 'skip') !== 'skip') return false;
  const fields = fieldsOf(options, record, 'set');
  return fields.length > 0 && fields.every(({ key }) => typeof key === 'string');
}

/** Works a table out from the plan that the general engine would follow. */
function newTable(
  settings: LaneSettings,
  { terms }: LanePlace,
  source: Dictionary,
  object: Dictionary,
  shapes: Shapes,
): Table {
  const { sourceClass, targetClass, sourceKeys, targetKeys, isMade } = shapes;
  const record = { source, object, kind: kindOf(object), place: rootPlace(terms), isNew: false, isBlank: false };
  return {
    sourceClass,
    targetClass,
    sourceKeys,
    targetKeys,
    isMade,
    isCached: true,
    fields: [...sourceKeys, ...targetKeys].some(isMarker) ? undefined : tableFieldsOf(settings, shapes, record),
    heedsSymbols: settings.options.symbols !== false && !(isMade && skipsSymbols(settings, record)),
    targetsVary: !!sharedTraitsOf(object).refine,
  };
}

/** True when an object serves a guarded name in a way that its class and keys do not tell. */
export function hidesGuarded({ terms: { cursor } }: LanePlace, object: Dictionary, prototype: object | null): boolean {
  return !!cursor && isSurprising(object, !prototype || prototype === Object.prototype, cursor);
}

function areSurprising(
  place: LanePlace,
  source: Dictionary,
  target: Dictionary,
  { sourceClass, targetClass }: Shapes,
): boolean {
  return hidesGuarded(place, source, sourceClass) || hidesGuarded(place, target, targetClass);
}

/** The table that is cached for these shapes, or else a new one. Dictionaries get none. */
function findTable(
  settings: LaneSettings,
  place: LanePlace,
  source: Dictionary,
  target: Dictionary,
  shapes: Shapes,
): Table | undefined {
  const { sourceClass, targetClass, sourceKeys, targetKeys, isMade } = shapes;
  const tables = cached(tableCacheOf(settings, place).tables, targetClass ?? Object.prototype, () => []);
  for (const table of tables) {
    const hasClasses =
      table.sourceClass === sourceClass && table.targetClass === targetClass && table.isMade === isMade;
    if (hasClasses && areSameKeys(table.sourceKeys, sourceKeys) && areSameKeys(table.targetKeys, targetKeys))
      return table;
  }
  const isUsual =
    areRecords(source, target) && !hasSymbols(settings, source) && !areSurprising(place, source, target, shapes);
  if (!isUsual || !areWorthKeeping(sourceKeys) || !areWorthKeeping(targetKeys)) return undefined;
  tables.unshift(newTable(settings, place, source, target, shapes));
  // A place may still know a table that goes. Through its fields, that could hold on to other such tables without end.
  for (const gone of tables.splice(PLANS_PER_CLASS)) Object.assign(gone, { fields: undefined, isCached: false });
  return tables[0];
}

/** True when a table holds for every source and target of its shapes. */
export function holdsForAll({ terms }: LanePlace, { heedsSymbols, targetsVary }: Table): boolean {
  return !(heedsSymbols || targetsVary || terms.cursor);
}

/** True when a table that was made for the shapes of a source and a target also holds for these very two. */
export function holdsFor(
  settings: LaneSettings,
  place: LanePlace,
  table: Table,
  source: Dictionary,
  target: Dictionary,
): boolean {
  if (table.targetsVary && !areRecords(target)) return false;
  return !(table.heedsSymbols && hasSymbols(settings, source)) && !areSurprising(place, source, target, table);
}

/** The table for a source and a target; `undefined` when the lane cannot take these two. */
export function tableFor(
  record: LaneRecord,
  sourceClass: object | null,
  targetClass: object | null,
): Table | undefined {
  const { place, source, target, isMade } = record;
  const { settings } = record.lane;
  const last = place.table;
  const hasClasses = last?.sourceClass === sourceClass && last.targetClass === targetClass && last.isMade === isMade;
  const hasKeys = hasClasses && listsNames(source, last.sourceKeys) && listsNames(target, last.targetKeys);
  if (!hasKeys || !last.isCached) {
    const shapes = {
      sourceClass,
      targetClass,
      sourceKeys: Object.keys(source),
      targetKeys: Object.keys(target),
      isMade,
    };
    place.table = findTable(settings, place, source, target, shapes);
  }
  const { table } = place;
  if (!table?.fields) return undefined;
  return holdsForAll(place, table) || holdsFor(settings, place, table, source, target) ? table : undefined;
}

/** True when a source has symbol keys that count. */
export function hasSymbols({ options }: LaneSettings, source: object): boolean {
  return options.symbols !== false && Object.getOwnPropertySymbols(source).length > 0;
}

import { NO_KEY } from '../copy/journal/journal.js';
import { hold, meet, noteMaking } from '../copy/lane/memory.js';
import { itemPlacesOf } from '../copy/lane/places.js';
import { holdsFor, holdsForAll } from '../copy/lane/tables.js';
import type { GeneratedCode, LanePlace, LaneSettings, Table, TableField } from '../copy/lane/types.js';
import { MISS, readerAt } from '../copy/lane/values.js';
import { fillField, fillRecord } from '../copy/lane/walk.js';
import { KEPT } from '../copy/plan/places.js';
import { type Dictionary, isNil, isSparse } from '../core/objects.js';
import { depthOf } from '../core/path.js';
import { OMIT_NIL } from '../fields/strategies.js';
import { mayBeSealed } from '../guards/sealed.js';
import { batchCode, refusalsFrom } from './batch.js';
import { arrayGuard, generate, keyGuard, literal, plainGuard } from './compile.js';

// A table of the copier's lane as one function. It settles the fields whose present value is like that of a sample, and
// leaves each other one to the lane.

/** A field as it is written out. */
interface SampledField extends TableField {
  /** What the constructor gave it. */
  sample: unknown;
  /** The variable that holds its value for the instance's batch, if it is in one. */
  variable: string | undefined;
  /** Gives the code a name for a constant. */
  nameOf(constant: unknown): string;
}

/** A test of a field's `value` and `present`, and what settles the field where it passes. */
type CodeCase = [test: string, action: string];

/** Code for the `LaneRecord` that is being filled. It is made only where the lane is called. */
const RECORD = '{ lane, place, source, target, at, isMade: true }';

const EXAMPLES: Dictionary = { string: 'text', number: 1, boolean: true };

/** Code that is true for an ordinary Date. */
function dateGuard(name: string): string {
  return `${name} instanceof Date && ${name}.getTime && getPrototypeOf(${name}) === Date.prototype`;
}

/** Code that is true when `present` is of the kind of `sample`, if that is a kind which primitives go into. */
function likenessTo(sample: unknown): string | undefined {
  if (isNil(sample)) return `present === ${sample}`;
  if ((typeof sample) in EXAMPLES) return `typeof present === '${typeof sample}'`;
  return sample instanceof Date ? dateGuard('present') : undefined;
}

/** Code that holds back the write of the variable `name` to a field. */
function holdCode({ key, sample, variable }: SampledField, name: string): string {
  const old = sample === undefined ? `${literal(key)} in target ? present : NO_KEY` : 'present';
  return variable ? `${variable} = ${name};` : `hold(lane, target, at, ${literal(key)}, ${name}, ${old});`;
}

/** Code that does so for `value`, unless the field has it already. */
function writeCode(sampled: SampledField): string {
  const { sample } = sampled;
  const write = holdCode(sampled, 'value');
  if (sample instanceof Date) return `if (!(${dateGuard('value')} && value.getTime() === present.getTime())) ${write}`;
  return `if (typeof value === 'number' ? !Object.is(value, present) : value !== present) ${write}`;
}

function primitiveCases(sampled: SampledField): CodeCase[] {
  const { place, sample, nameOf } = sampled;
  const likeness = likenessTo(sample);
  if (!likeness) return [];
  // Other pairs are rare, and would only make the function too long to be optimised.
  const types = Object.keys(EXAMPLES).filter((type) => type === 'string' || type === typeof sample || isNil(sample));
  const cases = types.flatMap((type): CodeCase[] => {
    const read = readerAt(place, EXAMPLES[type], sample);
    const test = `typeof value === '${type}' && ${place.omits ? 'value && ' : ''}${likeness}`;
    return read === undefined
      ? []
      : [[test, `${read ? `value = ${nameOf(read)}(value, options);` : ''} ${writeCode(sampled)}`]];
  });
  return place.omits & ~OMIT_NIL ? [...cases, [`value === '' && ${likeness}`, '']] : cases;
}

/** A copy of a list that holds something, and only text and numbers. */
function simpleItems(list: unknown[]): unknown[] | undefined {
  const items = new Array(list.length);
  for (let index = 0; index < items.length; index++) {
    const item = list[index];
    if (typeof item !== 'string' && typeof item !== 'number') return undefined;
    items[index] = item;
  }
  return items.length ? items : undefined;
}

/** The case of such a list, for a field that holds an empty one and has no type. */
function listCases(settings: LaneSettings, sampled: SampledField): CodeCase[] {
  const { place, sample } = sampled;
  const isUntypedList = Array.isArray(sample) && !(place.type || place.isAny || place.terms.rule?.key);
  if (!isUntypedList || !itemPlacesOf(settings, place, undefined).added.takesAlike) return [];
  // A constructor that gives an observable list does so for every instance, and that one is filled in place.
  if (Object.getOwnPropertySymbols(sample).length) return [];
  const areLists = `${arrayGuard('value')} && ${arrayGuard('present')} && depthOf(at) + 1 < settings.maxDepth`;
  return [[`${areLists} && !present.length && (items = simpleItems(value))`, holdCode(sampled, 'items')]];
}

function fieldCode(settings: LaneSettings, sampled: SampledField, from: string): string {
  const { key, place, needsValue, nameOf } = sampled;
  const hasCases = place.isBare && !settings.options.blank && !mayBeSealed(key, sampled.sample);
  const cases = hasCases ? [...primitiveCases(sampled), ...listCases(settings, sampled)] : [];
  return `{ let value = source[${literal(from)}];
    const present = target[${literal(key)}];
    ${cases.map(([test, action]) => `if (${test}) { ${action} } else`).join('\n')}
    if (value === undefined) { ${needsValue ? 'return MISS;' : ''} }
    else if (!fillField(${RECORD}, ${nameOf({ key, place, isPlain: true })}, value, present)) return MISS; }`;
}

/** Code that is true when `name` is of the table's class. Asking for a key first makes the prototype free. */
function classGuard(name: string, { targetKeys }: Table): string {
  return `${literal(targetKeys[0])} in ${name} && getPrototypeOf(${name}) === targetClass`;
}

/**
 * The code for a table at a place, which falls back on what was written for that place before. `made` is a target as its
 * constructor made it, and `isNew` says that the place constructs it. `undefined` when code generation is forbidden.
 */
export function writeOut(
  settings: LaneSettings,
  place: LanePlace,
  table: Table,
  made: Dictionary,
  isNew: boolean,
): GeneratedCode | undefined {
  const { fields = [], sourceKeys, targetKeys, targetClass } = table;
  const scope: Dictionary = { settings, options: settings.options, place, table, targetClass, Class: place.Class };
  const nameOf = (constant: unknown): string => {
    const name = `constant${Object.keys(scope).length}`;
    scope[name] = constant;
    return name;
  };
  // A key that the instance may lack is held by itself, so that the keys keep their order.
  const batched = fields.flatMap((field) => (isNew && field && made[field.key] !== undefined ? field.key : []));
  const variables = batched.map((_, index) => `batched${index}`);
  const statements = fields.map((field, index) => {
    const sampled = field && {
      ...field,
      sample: made[field.key],
      variable: variables[batched.indexOf(field.key)],
      nameOf,
    };
    return sampled && fieldCode(settings, sampled, sourceKeys[index]);
  });
  const unknown = place.generated ? `return ${nameOf(place.generated)}(lane, source, present, at);` : 'return;';
  const result = isNew ? 'target' : 'KEPT';
  const irregular = `return fillRecord(${RECORD}, Object.prototype) ? ${result} : MISS;`;
  const code = `${batchCode(batched)}
  return (lane, source, present, at) => {
    let ${['count', 'items', ...variables.map((variable) => `${variable} = KEPT`)]};
    if (!(${isNew ? 'present == null' : `typeof present === 'object' && present && ${classGuard('present', table)}`})) ${unknown}
    ${keyGuard('source', sourceKeys, unknown)}
    if (!(${plainGuard('source', sourceKeys, false)})) ${unknown}
    if (!meet(lane, source) ${isNew ? '' : '|| !meet(lane, present)'}) return MISS;
    const target = ${isNew ? 'noteMaking(lane, Class).instance = new Class()' : 'present'};
    if (!(${classGuard('target', table)})) ${irregular}
    ${keyGuard('target', targetKeys, irregular)}
    ${holdsForAll(place, table) ? '' : 'if (!holdsFor(settings, place, table, source, target)) return MISS;'}
    ${statements.join('\n')}
    ${variables.length ? `lane.writes.push({ at, object: target, keys, values: [${variables}], prepare, perform, undo });` : ''}
    return ${result};
  };`;
  const helpers = {
    fillField,
    fillRecord,
    hold,
    holdsFor,
    isSparse,
    meet,
    noteMaking,
    depthOf,
    simpleItems,
    refusalsFrom,
  };
  return generate({ ...scope, ...helpers, KEPT, MISS, NO_KEY }, code);
}

import { cached, type Dictionary } from '../core/objects.js';
import { findMember } from '../core/reflection.js';
import { registry } from '../core/registry.js';
import type { Type } from '../core/types.js';
import { IGNORE } from '../fields/strategies.js';
import { fieldsOf } from './plan/fields.js';
import { makePlan } from './plan/pairing.js';
import type { CopyRun, Field, Target } from './run.js';

/** What the fast lane does with one source key. */
export interface Instruction {
  field: Field;
  key: string;
  /** `undefined` for a field that takes the type of its present value. */
  type: Type | undefined;
  /** It has no rule beyond a name and a type. */
  simple: boolean;
}

/** A plan boiled down for the fast lane. It serves plain objects with `sourceKeys`, and instances with `targetKeys`. */
export interface Recipe {
  sourceKeys: string[];
  targetKeys: string[];
  /** One for each source key, or none at all when only the general code can follow the plan. */
  instructions: (Instruction | undefined)[] | undefined;
}

/** Rows with optional keys come in several shapes. Past this many, the oldest recipe goes. */
const RECIPES_PER_CLASS = 16;

/** Recipes by the rules in force, by the options of the call, and by prototype. */
const recipes = /* @__PURE__ */ new WeakMap<object, WeakMap<object, WeakMap<object, Recipe[]>>>();

function hasKeys(object: Dictionary, keys: string[]): boolean {
  let count = 0;
  for (const key in object) if (keys[count++] !== key) return false;
  return count === keys.length;
}

function instruct(run: CopyRun, source: Dictionary, target: Target, sourceKeys: string[]): Recipe['instructions'] {
  const from = { object: source, kind: 'plain' as const, place: target.place };
  const targetFields = fieldsOf(run, target, 'set');
  const { pairs, strays, unknown } = makePlan(run, {
    source: from,
    target,
    sourceFields: sourceKeys.map((key) => ({ key })),
    targetFields,
  });
  if (unknown !== 'skip' || strays.some(([, rivals]) => rivals) || !Object.isExtensible(target.object))
    return undefined;
  const instructions = new Map<unknown, Instruction>();
  for (const { target: field, sources } of pairs) {
    const { key, rule } = field;
    const bits = rule?.bits ?? 0;
    if (bits & IGNORE) continue;
    if (typeof key !== 'string' || sources.length > 1 || (bits && !sources.length)) return undefined;
    if (!sources.length) continue;
    const [[{ key: sourceKey }]] = sources;
    if (instructions.has(sourceKey)) return undefined;
    const isData = Object.hasOwn(target.object, key)
      ? findMember(target.object, key)?.writable
      : !(key in target.object);
    instructions.set(sourceKey, {
      field,
      key,
      type: rule?.type,
      simple: !!isData && !bits && !rule?.key && !rule?.convert,
    });
  }
  return sourceKeys.map((key) => instructions.get(key));
}

/** The recipes that hold under a run's options, by prototype. Declaring a rule drops them all. */
export function recipeBook(run: CopyRun): WeakMap<object, Recipe[]> {
  return cached(
    cached(recipes, registry().resolvedRules, () => new WeakMap()),
    run.settings,
    () => new WeakMap(),
  );
}

/** The known recipe for copying a plain object into an instance. */
export function findRecipe(known: Recipe[], source: Dictionary, object: Dictionary): Recipe | undefined {
  for (const recipe of known)
    if (hasKeys(source, recipe.sourceKeys) && hasKeys(object, recipe.targetKeys)) return recipe;
  return undefined;
}

/** Works out a recipe, and adds it to the known ones. */
export function addRecipe(run: CopyRun, known: Recipe[], source: Dictionary, target: Target): Recipe {
  const sourceKeys = Object.keys(source);
  const targetKeys: string[] = [];
  for (const key in target.object) targetKeys.push(key);
  const recipe = { sourceKeys, targetKeys, instructions: instruct(run, source, target, sourceKeys) };
  known.unshift(recipe);
  known.splice(RECIPES_PER_CLASS);
  return recipe;
}

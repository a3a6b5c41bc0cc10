import { Bare } from '../data/bare.js';
import { copySpellings } from '../data/key-spelling.js';
import { isFields, isSameData, mapLeaves, setField, Tagged } from '../data/values.js';
import { pairItems } from './pairing.js';

// Against JSON, YAML 1.2 holds: there `no` is the text "no". Yet what an edit from JSON leaves must keep its spelling.

/** A copy of a value as YAML 1.2 reads it. */
export function asYaml12(value: unknown): unknown {
  return mapLeaves(value, (leaf) => {
    if (leaf instanceof Tagged) return new Tagged(leaf.tag, asYaml12(leaf.value));
    return leaf instanceof Bare ? leaf.value : leaf;
  });
}

function respell(spelt: unknown, old: unknown, now: unknown, key: string[] | undefined): unknown {
  if (isSameData(old, now)) return spelt;
  if (old instanceof Tagged && now instanceof Tagged)
    return new Tagged(now.tag, respell((spelt as Tagged).value, old.value, now.value, key));
  if (Array.isArray(old) && Array.isArray(now)) {
    const entries = old.map((value, start) => ({ start, node: { value, start, end: start } }));
    return pairItems(entries, now, key).map(({ value, entry, origin, moved }) => {
      const index = (entry ?? origin ?? moved)?.start;
      return index === undefined ? value : respell((spelt as unknown[])[index], old[index], value, key);
    });
  }
  const areObjects = isFields(spelt) && isFields(old) && isFields(now);
  if (!areObjects) return now;
  const fields = copySpellings(spelt, {});
  for (const [name, part] of Object.entries(now))
    setField(fields, name, Object.hasOwn(old, name) ? respell(spelt[name], old[name], part, key) : part);
  return fields;
}

/** Runs `change` on a value as YAML 1.2 reads it. All that it leaves equal comes back as it was spelt. */
export function underYaml12(value: unknown, change: (plain: unknown) => unknown, key?: string[]): unknown {
  const plain = asYaml12(value);
  return respell(value, plain, change(plain), key);
}

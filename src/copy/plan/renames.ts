import type { Rule } from '../../fields/rule.js';
import { type Linker, RANK } from './linker.js';
import { namedRules, nameOffered, nameWanted } from './names.js';
import type { Field } from './types.js';

/** A source name, and the target name that it fills. */
export type Rename = [source: string, target: string];

/** A pattern of the call may name either side, so the names that each side has tell which way a rule points. */
function renameOf(
  name: string,
  { from, to, other }: Rule,
  inSource: (name: string) => boolean,
  inTarget: (name: string) => boolean,
): Rename | undefined {
  if (other !== undefined) {
    const isArrow = to !== undefined;
    const namesSource = inSource(name) && (isArrow || (!inSource(other) && (inTarget(other) || !inTarget(name))));
    return namesSource ? [name, other] : [other, name];
  }
  const pulls = from !== undefined && from !== name && (to === undefined || to === name || inSource(from));
  if (pulls) return [from, name];
  return to === undefined ? undefined : [name, to];
}

/** The renames that the call's `fields` give for one record. */
export function callRenames({ target, index }: Linker, sourceFields: Field[]): Rename[] {
  const inSource = (name: string): boolean => sourceFields.some((field) => field.key === name);
  return namedRules(target.place.terms.cursor).flatMap(([name, rule, rest]) => {
    const rename = !rest.segment && renameOf(name, rule, inSource, (key) => index.byKey.has(key));
    return rename ? [rename] : [];
  });
}

/** Links a source field that the call renames. */
export function linkByCall(linker: Linker, from: Field, renames: Rename[]): boolean {
  let linked = false;
  for (const [source, target] of renames) {
    if (source !== from.key) continue;
    if (linker.toOne(from, linker.index.byKey.get(target), RANK.call) || linker.toNew(from, target, RANK.call))
      linked = true;
  }
  return linked;
}

/** Links a source field that rules of the target ask for. By name, a field that is so called gets it as well. */
export function linkByTargetRule(linker: Linker, from: Field, name: unknown, byName: boolean): boolean {
  const { byRule, byKey } = linker.index;
  if (!linker.toAll(from, byRule.get(name), RANK.targetRule)) return false;
  if (byName)
    linker.toAll(
      from,
      byKey.get(name)?.filter((field) => nameWanted(field) === undefined),
      RANK.name,
    );
  return true;
}

/** Links a source field whose own rule renames it. An open target gets the new name. */
export function linkBySourceRule(linker: Linker, from: Field, open: boolean): boolean {
  const name = nameOffered(from);
  return (
    name !== undefined &&
    (linker.toAll(from, linker.index.byRule.get(name), RANK.sourceRule) ||
      linker.toName(from, name, RANK.sourceRule) ||
      (open && linker.toNew(from, name, RANK.sourceRule)))
  );
}

import { refusal } from '../core/errors.js';
import { cached } from '../core/objects.js';
import { quote } from '../core/text.js';
import { fromForm, indexedList, valueOfName } from './form.js';

/** Past these, a name is an attack and not a form's. */
const LAST_NUMBERED = 10_000;
const MAX_STEPS = 32;

/** The names below one, each with its values or the names below it. `[]` takes the index after the last. */
interface FormName {
  children: Map<string, FormName | unknown[]>;
  next: bigint;
  /** How many of the children were given a number. */
  numbered: number;
}

/** True for a step that is a number. It may be an id or a time, and so of any size. */
function isNumber(step: string): boolean {
  return /^(0|[1-9]\d*)$/.test(step);
}

function newBranch(): FormName {
  return { children: new Map(), next: 0n, numbered: 0 };
}

/** The steps of `rows[0][sku]` or `address.city`, where `[]` is `''`. Any other name is its only step. */
function stepsOf(name: string): string[] {
  const step = /(?:^|(?<!^)\.)([^.[\]]+)|(?<!^)\[([^[\]]*)\]/y;
  const steps: string[] = [];
  while (step.lastIndex < name.length) {
    const match = step.exec(name);
    if (!match) return [name];
    if (steps.push(match[1] ?? match[2]) > MAX_STEPS) {
      throw refusal('DEPTH', `a form name has over ${MAX_STEPS} parts; flatten the form`, [steps[0]]);
    }
  }
  return steps.length ? steps : [name];
}

/** The key for one step. `rows[][sku]` goes on with the last item, until that has a `sku`. */
function keyFor(branch: FormName, step: string, following: string | undefined): string {
  if (step) return step;
  const last = branch.children.get(`${branch.next - 1n}`);
  const goesOn = following && last && !Array.isArray(last) && !Array.isArray(last.children.get(following));
  return `${goesOn ? branch.next - 1n : branch.next}`;
}

/** Files a value under its steps. False when another name makes a value of what this one makes a branch, or the reverse. */
function insert(root: FormName, steps: string[], value: unknown): boolean {
  let node: FormName | unknown[] = root;
  for (const [nth, step] of steps.entries()) {
    if (Array.isArray(node)) return false;
    const key: string = nth ? keyFor(node, step, steps[nth + 1]) : step;
    if (nth && isNumber(step) && !node.children.has(key) && node.numbered++ > LAST_NUMBERED) {
      throw refusal(
        'DEPTH',
        `a form has over ${LAST_NUMBERED} numbered items under one name; send fewer at a time`,
        steps.slice(0, nth),
      );
    }
    // No list is numbered in so many digits, and reading them all would not be linear.
    if (isNumber(key) && key.length < 100 && BigInt(key) >= node.next) node.next = BigInt(key) + 1n;
    node = cached(node.children, key, () => (nth < steps.length - 1 ? newBranch() : []));
  }
  return Array.isArray(node) && node.push(value) > 0;
}

/** Turns a branch into data. One of indexes alone is a list, without the gaps that deleted rows leave. */
function dataOf(node: FormName | unknown[], form: object): unknown {
  if (Array.isArray(node)) return valueOfName(node);
  const entries = [...node.children].map(([key, child]): [string, unknown] => [key, dataOf(child, form)]);
  const byKey = fromForm(Object.fromEntries(entries), form);
  if (!entries.every(([key]) => isNumber(key))) return byKey;
  entries.sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1));
  return indexedList(
    entries.map(([, item]) => item),
    byKey,
  );
}

/**
 * A form's fields with their names nested. `isLiteral` takes the names that stay whole, and `isField` those whose
 * clashes are worth a refusal.
 */
export function nestFields(
  form: Iterable<[string, unknown]>,
  isLiteral: (name: string) => boolean,
  isField: (name: string) => boolean,
): Map<string, unknown> {
  const root = newBranch();
  for (const [name, value] of form) {
    const steps = isLiteral(name) ? [name] : stepsOf(name);
    if (insert(root, steps, value) || !isField(steps[0])) continue;
    throw refusal('AMBIGUOUS', `${quote(name)} and an earlier name give both a value and its parts; rename one`, [
      steps[0],
    ]);
  }
  return fromForm(new Map([...root.children].map(([name, node]) => [name, dataOf(node, form)])), form);
}

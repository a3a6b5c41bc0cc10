import { entriesOf } from '../core/containers.js';
import { type Dictionary, finiteItems } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { classMethod, sharePrototype } from '../core/reflection.js';
import { isContainer, isRecord, type Kind } from '../core/values/kinds.js';
import { isUnreadable, reveal } from '../core/values/reveal.js';
import { conceals, kindAsRoot, kindOf, standsForList } from '../core/values/traits.js';
import { hasNamedEntries, withoutGuardedEntries } from '../guards/named-entries.js';
import { areBuiltinsEqual, type Parent } from './builtins.js';
import { pairProperties } from './children.js';
import { equalityOfWhole, haveComparableClasses, holdsPaths, ObjectKeyEntry } from './content.js';
import { immutableContent } from './immutable.js';
import { ABSENT } from './run.js';
import { below, DEFAULT_SCOPE, type Scope, scopeWith } from './scope.js';
import { areValueObjectsEqual } from './values.js';

/** Above the matches of `only`, a value counts for what it holds of them. */
function holdsNoMatch(parent: Parent, value: unknown): boolean {
  const { scope, at, visit } = parent;
  const kind = kindOf(value);
  if (kind === 'immutable') return holdsNoMatch(parent, immutableContent(value as Dictionary));
  const entries = isContainer(kind) ? entriesOf(value as Dictionary, kind, scope.symbols) : [];
  return entries.every(([key, item]) => visit(item, ABSENT, below(scope, kind, key), extend(at, key)));
}

/** Patterns that are given for a value as the root can only mean its keys. */
function kindUnder(value: unknown, scope: Scope, at: Trail): Kind {
  const kind = !at && scope.cursor ? kindAsRoot(value) : kindOf(value);
  return kind === 'rawJSON' && !scope.prototypes ? 'plain' : kind;
}

function areNamedEntriesEqual(parent: Parent, a: unknown, b: unknown): boolean {
  const { scope, at, visit } = parent;
  const sides = [a, b].map((side) => withoutGuardedEntries(side, scope.cursor));
  const isLeftEmpty = (side: unknown): boolean =>
    hasNamedEntries(side) ? ![...side].length : holdsNoMatch(parent, side);
  const areBothLeftEmpty = scope.cursor?.pending && sides.every(isLeftEmpty);
  return areBothLeftEmpty || visit(sides[0], sides[1], scopeWith(scope, undefined), at);
}

function areEqualByIterator({ scope, at, visit }: Parent, a: object, b: object): boolean {
  const [first, second] = [a, b].map((side) => finiteItems(side as Iterable<unknown>));
  return !!first && visit(first, second, scope, at);
}

/** The rules for any pair that is not plain data of one shape. The first that applies decides. */
export function areEqualByKind(parent: Parent, a: unknown, b: unknown): boolean {
  const { run, scope, at, visit } = parent;
  const isAboveMatches = scope.cursor?.pending;
  const x = a as Dictionary;
  const y = b as Dictionary;

  // 1. Two entries of Maps are equal if their keys and their values are.
  if (a instanceof ObjectKeyEntry && b instanceof ObjectKeyEntry)
    return visit(a.key, b.key, DEFAULT_SCOPE, at) && visit(a.value, b.value, scope, at);

  // 2. Headers and forms are compared without the entries that patterns leave out.
  if (scope.cursor && [a, b].some(hasNamedEntries)) return areNamedEntriesEqual(parent, a, b);

  // 3. An ORM's collection is the list of its items.
  const kind = kindUnder(a, scope, at);
  const otherKind = kindUnder(b, scope, at);
  if (standsForList(a, kind)) return visit(immutableContent(x), b, scope, at);
  if (standsForList(b, otherKind)) return visit(a, immutableContent(y), scope, at);

  // 4. Above the matches of `only`, a pair that cannot be entered is equal if neither side holds a match.
  const comparable = kind !== 'primitive' && kind !== 'opaque' && haveComparableClasses(x, kind, y, otherKind, scope);
  const canBeEntered = comparable && holdsPaths(kind);
  if (isAboveMatches && !canBeEntered) return holdsNoMatch(parent, a) && holdsNoMatch(parent, b);

  // 5. Objects of different classes differ. So do opaque ones, unless their iterator is all that works on them.
  if (!comparable) {
    const areUnreadable = isUnreadable(x, kind) && otherKind === kind && sharePrototype(x, y);
    return areUnreadable && areEqualByIterator(parent, x, y);
  }

  // 6. The caller's own judge has its say.
  const judge = run.amendments?.judge;
  const judged = judge?.kinds.includes(kind) ? judge.verdict(x, y) : undefined;
  if (judged !== undefined) return judged;

  // 7. A decimal or the like is compared as one value.
  if (kind === 'value') return areValueObjectsEqual(parent, x, y);

  // 8. Under `instances: 'whole'`, the class's method decides. An `eq` that builds a query gives no verdict.
  const verdict = sharePrototype(x, y) && !isAboveMatches ? equalityOfWhole(x, scope)?.call(a, b) : undefined;
  if (typeof verdict === 'boolean') return verdict;

  // 9. Instances whose keys do not tell their state are compared by their `equals`, if they have one.
  const hidden = [conceals(x, kind, scope.symbols), conceals(y, otherKind, scope.symbols)];
  const equals = hidden[0] && hidden[1] && classMethod(x, 'equals');
  if (equals && sharePrototype(x, y)) return !!equals.call(a, b);

  // 10. Built-ins whose content or items differ are unequal.
  if (!isRecord(kind) && !areBuiltinsEqual(parent, x, y, kind)) return false;

  // 11. The keys decide, with what an instance shows of its hidden state. One that shows nothing equals only itself.
  run.at = at;
  const first = hidden[0] ? reveal(x, kind, scope.symbols) : x;
  const second = hidden[1] ? reveal(y, otherKind, scope.symbols) : y;
  const shownAs = hidden.includes(true) ? 'plain' : kind;
  return !!first && !!second && pairProperties(run, [first, second], shownAs, scope, at, visit, [x, y]);
}

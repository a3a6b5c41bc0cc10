import { cached } from '../core/objects.js';
import { type Cursor, cursorAt, fits, isDeep, leadingTo, type Remainder, type Segment } from '../core/patterns.js';
import { isAccessor } from '../core/reflection.js';
import { sourceOf } from '../core/source.js';
import { membersOf, namedMembersOf } from '../core/values/members.js';

// Where a class surely keeps the field of an accessor. A comparison covers just these places, and not all that
// `cover.ts` suspects, since a change that is hidden by mistake is lost.

const ASSIGNED = /this\.([\w$.]+) ?=(?!=)/g;
const ONLY_RETURNED = /^[^{]*\{\s*return this\.([_$][\w$.]*);?\s*\}$/;

const cursors = /* @__PURE__ */ new WeakMap<object, WeakMap<object, unknown>>();

/** The keys that are the usual homes of a field. */
export function homesOf(name: string): Segment[][] {
  return [`_${name}`, `__${name}`, `$${name}`, `${name}_`].map((text) => [{ text }]);
}

/** Those, and the one path that a setter assigns and its getter reads, or the private one that a getter returns. */
function surePlaces(name: string, { get, set }: PropertyDescriptor): Segment[][] {
  const reads = sourceOf(get);
  const read: unknown[] = reads.match(/(?<=this\.)[\w$.]+/g) ?? [];
  const isRead = (path: string): boolean => read.some((each) => `${each}.`.startsWith(`${path}.`));
  const assigned = new Set([...sourceOf(set).matchAll(ASSIGNED)].map(([, path]) => path).filter(isRead));
  const path = assigned.size === 1 ? [...assigned][0] : ONLY_RETURNED.exec(reads)?.[1];
  return [...homesOf(name), ...(path ? [path.split('.').map((text) => ({ text }))] : [])];
}

/** The cursor of an instance, in which `ignore` also covers the keys behind the accessors that it names. */
export function withBackingKeys<Rule extends object>(instance: object, cursor: Cursor<Rule>): Cursor<Rule> | undefined {
  const cover = (): Cursor<Rule> | undefined => {
    const ignoring = cursor.live.filter(({ segment, effect }) => effect === 'ignore' && segment && !isDeep(segment));
    const added = namedMembersOf(instance).flatMap(([name, member]) =>
      ignoring
        .filter(({ segment }) => isAccessor(member) && fits(segment as Segment, name))
        .flatMap(({ next }) => surePlaces(name, member).map((path) => leadingTo(path, next as Remainder<Rule>, true))),
    );
    return added.length ? cursorAt(cursor.positions, [...cursor.live, ...added], cursor.pending) : cursor;
  };
  return cached(
    cached(cursors, cursor, () => new WeakMap()),
    membersOf(instance),
    cover,
  ) as Cursor<Rule>;
}

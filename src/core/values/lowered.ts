import { functionsOf, type Method, peek } from '../reflection.js';
import { sourceOf, wordsOf } from '../source.js';

// A compiler turns `#cents` into a WeakMap and some helpers, and a minifier then takes their names: `h(this,r)` is all
// that is left. Source only raises the suspicion. Where a member can be asked, its behaviour decides.

/** `this` beside a short name in a call, or as the key of a table. A `.call` after it marks a private method. */
const TABLE_USE =
  /([\w$.]*)\((?:this, ?([\w$]{1,2})|([\w$]{1,2}), ?this)(?=[,)])[^()]*(\)\.call\(this)?|(?<![\w$.])([\w$]{1,2})\.(?:set|add)\(this[,)]/g;

/** Compiled to ES5, a subclass has another name for `this` where it enters the instance in a table. */
const TABLE_ENTRY = /(?<!this),([\w$]{1,2}),(?:void 0|\{writable)/g;

/** A use on another instance, as in `equals(that)`. A list of parameters has a body after it. */
const OTHER_USE = /(?<=[\w$])\([\w$]+, ?[\w$]+(?:, ?"\w")?\)(?!\s*(?:\{|=>))/g;

/** The first thing that it does with `this` is to hand it to a function. */
const STARTS_WITH_LOOKUP = /^(?:(?!this).)*[(,] ?this[,)]/s;

/** One use of a name from outside the function. */
interface Use {
  helper: string | undefined;
  table: string;
  isMethod: boolean;
}

function tableUses(code: string): Use[] {
  return [...code.matchAll(TABLE_USE)].flatMap((match) => {
    const [, helper, after, before, call, owner] = match;
    const table = after ?? before ?? owner;
    // A parameter or a variable is declared before it is used.
    const earlier = code
      .slice(0, match.index)
      .replace(TABLE_USE, '')
      .replace(OTHER_USE, '')
      .replace(/\.[\w$]+/g, '');
    const isLocal = wordsOf(earlier).includes(table) || /\.(call|apply|bind)$/.test(helper);
    return isLocal ? [] : { helper, table, isMethod: !!call };
  });
}

/**
 * True when a reader looks its state up by the instance's identity. It is run on a stand-in that stops it at the first
 * touch, so it can load nothing.
 */
function readsByIdentity(reader: Method, isField: boolean): boolean {
  let isTouched = false;
  const stop = (): never => {
    isTouched = true;
    throw new Error();
  };
  try {
    const result = reader.call(new Proxy({}, new Proxy({}, { get: stop })));
    if (result instanceof Promise) result.catch(() => {});
    return isField && result === undefined && !isTouched;
  } catch (error) {
    return error instanceof TypeError && !isTouched;
  }
}

/** True when the constructor enters the instance in a table that a member uses. One helper for both is a user's. */
function isMadeIn(made: Use[], { table, helper }: Use): boolean {
  const first = made.find((use) => use.table === table);
  // A helper that a minifier has inlined has no name.
  return !!first && helper !== undefined && (!helper || first.helper !== helper);
}

/**
 * The private members of one class that its source no longer declares. Below a built-in no reader is asked, since the
 * built-in's own methods refuse a stand-in too.
 */
export function loweredMembers(prototype: object, extendsBuiltin: boolean): ('field' | 'method')[] {
  const members = functionsOf(prototype).filter(([key]) => key !== 'constructor');
  const rest = members.reduce(
    (code, [, member]) => code.replace(sourceOf(member), ''),
    sourceOf(peek(prototype, 'constructor')),
  );
  const made = tableUses(rest.replace(TABLE_ENTRY, ',init(this,$1)'));
  const uses: Use[] = made.filter(({ isMethod }) => isMethod);
  let isConfirmed = uses.length > 0;
  for (const [key, member, { get, set }] of members) {
    const code = sourceOf(member);
    const own = tableUses(code);
    const isReader = member === get || /^(toJSON|valueOf|toString)$/.test(String(key));
    const canBeAsked = isReader && !extendsBuiltin && STARTS_WITH_LOOKUP.test(code);
    isConfirmed ||= canBeAsked ? readsByIdentity(member, !!set) : own.some((use) => isMadeIn(made, use));
    uses.push(...own);
  }
  if (!isConfirmed) return [];
  const brands = uses.flatMap(({ table, isMethod }) => (isMethod ? table : []));
  return [brands.length && [...made, ...uses].every(({ table }) => brands.includes(table)) ? 'method' : 'field'];
}

/** Uses of `#x`, static `#x`, and then the signs that matter. */
const TOKEN = /\.\s*#|static\s*(?:[gs]et|async)?[\s*]*#|#[\w$]+\s*\(|[#{}]/g;

/** The helpers that TypeScript, esbuild, Babel and SWC turn `#x` into for older targets, with the member's table. */
const COMPILED_PRIVATE =
  /(?<!this\.)\b_+(?:class_?)?private_?(?:field|add|get|method)\w*[._)]*\((this, *\w+|\w+, *this)/gi;

/**
 * The instance `#members` that a class's source declares. The language offers no other way to tell, and a
 * copy made without the constructor would throw on its first use of one.
 */
export function privateMembers(source: string): ('field' | 'method')[] {
  // Compilers keep all private methods under one table, and name it so.
  const members = (source.match(COMPILED_PRIVATE) ?? []).map((call) =>
    /_(instances|brand)\d*$|^\w*method/i.test(call) ? 'method' : 'field',
  );
  let depth = 0;
  for (const [token] of source.matchAll(TOKEN)) {
    // Deeper than the class body, a `#member` belongs to a nested class.
    if (token[0] === '#' && depth === 1) members.push(token.endsWith('(') ? 'method' : 'field');
    if (token === '{' || token === '}') depth += token === '{' ? 1 : -1;
  }
  return members;
}

/** True when a class's source reads a WeakMap by `this`: either its state, or only a cache. */
export function usesSideTable(source: string): boolean {
  return /\.get\(this\)/.test(source);
}

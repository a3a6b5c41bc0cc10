/** Comments, strings, regular expressions, uses of `#x`, static `#x`, and then the signs that matter. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|(["'])(?:\\.|(?!\1).)*\1|\/(?<=(?:[(,=:[!&|?>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/|\.#|static\s*(?:[gs]et|async)?[\s*]*#|[#`{}]/g;
const TEMPLATE_TEXT = /(?:\\[\s\S]?|[^\\])*?(`|\$\{|$)/y;

/** The helpers that TypeScript, esbuild, Babel and SWC turn `#x` into for older targets, with the member's table. */
const COMPILED_PRIVATE =
  /(?<!this\.)\b_+(?:class_?)?private_?(?:field|add|get|method)\w*[._)]*\((this, *\w+|\w+, *this)/gi;

/** What follows the `#` of a method or an accessor. */
const METHOD_HEAD = /[\w$]+\s*\(/y;

/**
 * The instance `#members` that a class's source declares. The language offers no other way to tell, and a
 * copy made without the constructor would throw on its first use of one.
 */
export function privateMembers(source: string): ('field' | 'method')[] {
  // Compilers keep all private methods under one table, and name it so.
  const members = (source.match(COMPILED_PRIVATE) ?? []).map((call) =>
    /_(instances|brand)\d*$|^\w*method/i.test(call) ? 'method' : 'field',
  );
  const open: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [token] = match;
    // Deeper than the class body, a `#member` belongs to a nested class.
    if (token === '#' && open.length === 1) {
      METHOD_HEAD.lastIndex = TOKEN.lastIndex;
      members.push(METHOD_HEAD.test(source) ? 'method' : 'field');
    }
    if (token === '{') open.push(token);
    if (token === '`' || (token === '}' && open.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      if (TEMPLATE_TEXT.exec(source)?.[1] === '${') open.push('${');
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
  }
  return members;
}

/** True when a class's source reads a WeakMap by `this`: either its state, or only a cache. */
export function usesSideTable(source: string): boolean {
  return /\.get\(this\)/.test(source);
}

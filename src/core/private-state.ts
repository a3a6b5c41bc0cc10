/** Comments, strings, regular expressions, uses of `#x`, static `#x`, and then the signs that matter. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|(["'])(?:\\.|(?!\1).)*\1|\/(?<=(?:[(,=:[!&|?>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/|\.#|static\s*(?:[gs]et|async)?[\s*]*#|[#`{}]/g;
const TEMPLATE_TEXT = /(?:\\[\s\S]?|[^\\])*?(`|\$\{|$)/y;

/** What TypeScript, esbuild, Babel and SWC turn `#x` into for older targets. */
const COMPILED_PRIVATE = /private_?(field|add|get|method)\w*\)?\(this\b/i;

/**
 * True when a class's source declares an instance `#member`. The language offers no other way to tell,
 * and a copy made without the constructor would throw on its first use of one.
 */
export function declaresPrivateState(source: string): boolean {
  const open: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [token] = match;
    // Deeper than the class body, a `#member` belongs to a nested class.
    if (token === '#' && open.length === 1) return true;
    if (token === '{') open.push(token);
    if (token === '`' || (token === '}' && open.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      if (TEMPLATE_TEXT.exec(source)?.[1] === '${') open.push('${');
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
  }
  return COMPILED_PRIVATE.test(source);
}

/** True when a class's source reads a WeakMap by `this`: either its state, or only a cache. */
export function usesSideTable(source: string): boolean {
  return /\.get\(this\)/.test(source);
}

import { cached, isFunction } from './objects.js';

// All that is learnt from a class's source is read through this file, so that no comment or text in it decides anything.

/** Comments, strings and regular expressions, and then the signs that tell where a template's text goes on. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|(["'])(?:\\[\s\S]|(?!\1)[^\\\n])*\1|\/(?<=(?:[(,=:[!&|?>;{]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/|[`{}]/g;
const TEMPLATE_TEXT = /((?:\\[\s\S]?|[^\\])*?)(`|\$\{|$)/y;

/** Text that can be the name or path of a key, as in `this.props['name']`, and is no word that is looked for in code. */
const KEY_NAME = /^(?!.*(?:this|\b(?:Proxy|new|await)\b))[\p{L}\d_$.-]+$/u;

const sources = /* @__PURE__ */ new WeakMap<object, string>();

function keptText(text: string): string {
  return KEY_NAME.test(text) ? text : '';
}

function withoutText(source: string): string {
  const open: string[] = [];
  let code = '';
  let from = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [token, quote] = match;
    code += source.slice(from, match.index);
    if (quote) code += quote + keptText(token.slice(1, -1)) + quote;
    else if (token[0] !== '/') code += token;
    else code += /^\/[/*]/.test(token) ? ' ' : '/_/';
    if (token === '{') open.push(token);
    if (token === '`' || (token === '}' && open.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      const [, text, end] = TEMPLATE_TEXT.exec(source) as string[];
      code += keptText(text) + end;
      if (end === '${') open.push(end);
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
    from = TOKEN.lastIndex;
  }
  return code + source.slice(from);
}

/** The code of a function, without comments and with only those strings that may name a key. Anything else has none. */
export function sourceOf(value: unknown): string {
  return isFunction(value) ? cached(sources, value, () => withoutText(Function.prototype.toString.call(value))) : '';
}

/** The names in some code. No build changes those of properties. */
export function wordsOf(code: string): unknown[] {
  return code.match(/[\p{L}\d_$]+/gu) ?? [];
}

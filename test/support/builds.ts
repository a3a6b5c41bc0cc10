import { transformSync } from 'esbuild';
import { minify_sync } from 'terser';
import ts from 'typescript';

const typescript = (code, target) => ts.transpile(code, { target, downlevelIteration: true });
const esbuild = (code, options) => transformSync(code, { format: 'iife', ...options }).code;
const terser = (code) => minify_sync(code, { toplevel: true }).code;

/** What production builds make of a program. TypeScript lowers `#private` members only as far as ES2015. */
export const BUILDS = {
  'as written': (code) => code,
  'esbuild, minified': (code) => esbuild(code, { minify: true }),
  'esbuild, minified for ES2017': (code) => esbuild(code, { target: 'es2017', minify: true }),
  'TypeScript, then terser': (code) => terser(typescript(code, ts.ScriptTarget.ES2017)),
  ES5: (code) => typescript(typescript(code, ts.ScriptTarget.ES2015), ts.ScriptTarget.ES5),
  'ES5, then terser': (code) => terser(BUILDS.ES5(code)),
};

/** Returns a function that gives, new at each call, what `code` puts on `out` once it is built. */
export function built(build, code, scope = {}) {
  const run = new Function('out', ...Object.keys(scope), BUILDS[build](code));
  return () => {
    const out: Record<string, ReturnType<typeof Function>> = {};
    run(out, ...Object.values(scope));
    return out;
  };
}

/** Puts a wrapper around each method and accessor of a class, as tracers and spies do. */
export function wrapMembers({ prototype }) {
  const wrap = (inner) =>
    function (...all) {
      return inner.apply(this, all);
    };
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    for (const part of ['get', 'set', 'value'])
      if (typeof member[part] === 'function') member[part] = wrap(member[part]);
    if (name !== 'constructor') Object.defineProperty(prototype, name, member);
  }
}

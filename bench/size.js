// Bundles the built package as an application would. It fails past a ceiling.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { publish, table } from './publish.js';

const everything = ['deepsmith', 'deepsmith/testing', 'deepsmith/compat'].map((name) => `export * from '${name}';`);

function only(...names) {
  return { name: names.map((name) => `\`${name}\``).join(', '), contents: `export { ${names} } from 'deepsmith';` };
}

/** In bytes, minified and gzipped. The ceilings stop growth: lower them when a bundle shrinks. */
const BUNDLES = [
  { ...only('clone'), ceiling: 16_700 },
  { ...only('equal'), ceiling: 19_300 },
  { ...only('update'), ceiling: 2000 },
  only('diff'),
  only('assertEqual'),
  { ...only('merge'), ceiling: 59_400 },
  only('clone', 'copy', 'merge', 'equal', 'diff'),
  { name: 'All three entry points', contents: everything.join(''), ceiling: 92_500 },
];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const rows = [];
for (const { name, contents, ceiling } of BUNDLES) {
  const stdin = { contents, resolveDir: process.cwd() };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  rows.push([name, kilobytes(size), ceiling ? `${kilobytes(ceiling)}${size > ceiling ? ', exceeded' : ''}` : '']);
  if (size > ceiling) process.exitCode = 1;
}
publish('size', table(['Imports', 'Size', 'Ceiling'], rows));

// Bundles the built package as an application would. It fails past a ceiling, and says how far each goal is missed.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { publish, table } from './publish.js';

const everything = ['deepsmith', 'deepsmith/testing', 'deepsmith/compat'].map((name) => `export * from '${name}';`);

function only(...names) {
  return { name: names.map((name) => `\`${name}\``).join(', '), contents: `export { ${names} } from 'deepsmith';` };
}

/** In bytes, minified and gzipped. The ceilings only stop growth: lower them as the bundles near their goals. */
const BUNDLES = [
  { ...only('clone'), goal: 5000, ceiling: 7300 },
  { ...only('equal'), goal: 7000, ceiling: 10_600 },
  only('diff'),
  only('assertEqual'),
  only('merge'),
  only('clone', 'copy', 'merge', 'equal', 'diff'),
  { name: 'All three entry points', contents: everything.join(''), goal: 30_000, ceiling: 49_500 },
];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const rows = [];
for (const { name, contents, goal, ceiling } of BUNDLES) {
  const stdin = { contents, resolveDir: process.cwd() };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  const against = (limit, word) => (limit ? `${kilobytes(limit)}${size > limit ? `, ${word}` : ''}` : '');
  rows.push([name, kilobytes(size), against(goal, 'missed'), against(ceiling, 'exceeded')]);
  if (size > ceiling) process.exitCode = 1;
}
publish('size', table(['Imports', 'Size', 'Goal', 'Ceiling'], rows));

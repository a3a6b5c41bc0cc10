// Bundles the built package as an application would. It fails past a ceiling.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { publish, table } from './publish.js';

const everything = ['deepsmith', 'deepsmith/testing', 'deepsmith/compat'].map((name) => `export * from '${name}';`);

function only(...names) {
  return { name: names.map((name) => `\`${name}\``).join(', '), contents: `export { ${names} } from 'deepsmith';` };
}

const lite = (...names) => ({ ...only(...names), contents: `export { ${names} } from 'deepsmith/lite';` });

/** In bytes, minified and gzipped. The ceilings stop growth: lower them when a bundle shrinks. */
const BUNDLES = [
  { ...only('clone'), ceiling: 18_300 },
  { ...only('equal'), ceiling: 21_600 },
  { ...only('update'), ceiling: 2200 },
  only('diff'),
  only('assertEqual'),
  { ...only('merge'), ceiling: 68_500 },
  only('clone', 'copy', 'merge', 'equal', 'diff'),
  { name: 'Everything, with `testing` and `compat`', contents: everything.join(''), ceiling: 109_700 },
];

/** Each peer is a package and the export that does the job. */
const LITE_BUNDLES = [
  { ...lite('clone'), ceiling: 1500, peers: { klona: 'klona', rfdc: 'default' } },
  { ...lite('equal'), ceiling: 1500, peers: { 'fast-deep-equal': 'default', 'fast-equals': 'deepEqual' } },
  { ...lite('diff'), ceiling: 1900, peers: { microdiff: 'default', 'fast-json-patch': 'compare' } },
  {
    ...lite('diff', 'patch', 'invert'),
    ceiling: 2800,
    peers: { immer: 'produceWithPatches, applyPatches, enablePatches' },
  },
  { ...lite('share'), ceiling: 2000, peers: { '@tanstack/query-core': 'replaceEqualDeep' } },
];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

function sizeOf(contents) {
  const stdin = { contents, resolveDir: process.cwd() };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

function rowOf({ name, contents, ceiling, peers = {} }) {
  const size = sizeOf(contents);
  if (size > ceiling) process.exitCode = 1;
  const limit = ceiling ? `${kilobytes(ceiling)}${size > ceiling ? ', exceeded' : ''}` : '';
  const others = Object.entries(peers).map(
    ([peer, job]) => `${peer} ${kilobytes(sizeOf(`export { ${job} } from '${peer}';`))}`,
  );
  return [name, kilobytes(size), limit, others.join(', ')];
}

const tables = [
  table(['From `deepsmith/lite`', 'Size', 'Ceiling', 'Peers'], LITE_BUNDLES.map(rowOf)),
  table(['From `deepsmith`', 'Size', 'Ceiling'], BUNDLES.map(rowOf)),
];
publish('size', tables.join('\n\n'));

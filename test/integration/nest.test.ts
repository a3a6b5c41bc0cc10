import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';

const SCRATCH = resolve('.scratch/nest');
const source = readFileSync('test/fixtures/nest/app.ts', 'utf8');
const settings = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};
mkdirSync(SCRATCH, { recursive: true });
writeFileSync(`${SCRATCH}/app.cjs`, ts.transpile(source, settings));
const app = await createRequire(import.meta.url)(`${SCRATCH}/app.cjs`).start();
afterAll(async () => {
  await app.close();
  rmSync(SCRATCH, { recursive: true });
});

async function send(method, body, route = 'users') {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${await app.getUrl()}/${route}`, { method, headers, body: JSON.stringify(body) });
  const answer = await response.json();
  return [
    response.status,
    response.ok ? answer : answer.message.map(({ code, path }) => `${code} ${path.join('.')}`).sort(),
  ];
}

test('good bodies are converted, and a bad one lists its fields and changes nothing', async () => {
  const fields = { age: '30', bio: 'Hi', plan: 'free', address: { city: 'Oslo' }, role: 'admin' };
  const created = { ...fields, user_name: 'Ann', age: 30, role: 'member' };
  expect(await send('POST', fields)).toEqual([422, ['REQUIRED name']]);
  expect(await send('POST', { ...fields, user_name: 'Ann' })).toEqual([201, created]);
  expect(
    await send('PATCH', { user_name: { $ne: 1 }, age: null, bio: 'New', plan: 'gold', address: { zip: 1 } }),
  ).toEqual([422, ['CONVERT name', 'CONVERT plan', 'REQUIRED age', 'UNKNOWN_FIELD address.zip']]);
  expect(await send('PATCH', { age: '31' })).toEqual([200, { ...created, age: 31 }]);
  expect(await send('PATCH', { bio: null })).toEqual([200, { ...created, age: 31, bio: null }]);
});

test('PartialType carries no rules, as the manual warns', async () => {
  expect(await send('PATCH', { user_name: 'Bea' }, 'partial')).toEqual([422, ['UNKNOWN_FIELD user_name']]);
});

test('the pipe is that of the manual', () => {
  const [pipe] = /class BodyPipe .*?\n}\n/s.exec(source);
  expect(readFileSync('docs/recipes.md', 'utf8')).toContain(pipe);
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { report } from 'deepsmith';
import { launch } from './chromium.js';

const files = new Map([
  [
    '/',
    '<!doctype html><meta charset="utf-8"><iframe></iframe><main></main><script type="module" src="/page.js"></script>',
  ],
  ['/page.js', readFileSync('test/browser/page.js')],
  ...readdirSync('dist')
    .filter((name) => name.endsWith('.js'))
    .map((name) => [`/dist/${name}`, readFileSync(`dist/${name}`)]),
]);
const server = createServer(({ url }, response) => {
  response.writeHead(files.has(url) ? 200 : 404, {
    'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html',
    'content-security-policy': "default-src 'none'; script-src 'self'",
  });
  response.end(files.get(url));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const browser = await launch();
after(async () => {
  await browser.close();
  server.close();
});

const page = await browser.newPage();
page.on('pageerror', (error) => console.error(error));
await page.goto(`http://127.0.0.1:${server.address().port}/`);

test('the four jobs run under a strict policy, on data from an iframe', async () => {
  const names = ['strict', 'foreign', 'clone', 'equal', 'diff', 'merge', 'createConvert', 'sample'];
  assert.deepEqual(await page.evaluate(() => window.results), Object.fromEntries(names.map((name) => [name, true])));
});

test('so does the lite entry', async () => {
  assert.deepEqual(await page.evaluate(() => window.liteResults), { clone: true, equal: true, diff: true });
});

test('hostile text in a report stays text', async () => {
  const tags = await page.locator('main *').evaluateAll((elements) => elements.map(({ localName }) => localName));
  assert.deepEqual([...new Set(tags)].sort(), ['del', 'details', 'div', 'i', 'ins', 'pre', 'style', 'summary']);
  assert.match(await page.locator('ins').first().innerText(), /<script>window\.hacked=1<\/script>&amp;/);
});

test('a report unfolds without a script, and has a light and a dark look', async () => {
  const papers = [];
  for (const colorScheme of ['light', 'dark']) {
    const reader = await browser.newPage({ colorScheme, javaScriptEnabled: false });
    await reader.setContent(report(['folded', 2, 3, 4], ['folded', 2, 3, 5], { style: 'html' }));
    assert.equal(await reader.getByText('"folded"').isVisible(), false);
    await reader.locator('summary').click();
    assert.equal(await reader.getByText('"folded"').isVisible(), true);
    papers.push(await reader.locator('.deepsmith').evaluate((element) => getComputedStyle(element).backgroundColor));
  }
  assert.deepEqual(papers, ['rgb(255, 255, 255)', 'rgb(13, 17, 23)']);
});

// Makes the README's picture from the golden HTML report: `node test/browser/screenshot.js`.
import { readFileSync } from 'node:fs';
import { launch } from './chromium.js';

const browser = await launch();
const pictures = [];
for (const colorScheme of ['light', 'dark']) {
  const page = await browser.newPage({ colorScheme, viewport: { width: 450, height: 800 } });
  await page.setContent(readFileSync('test/report/golden/order.html', 'utf8'));
  pictures.push((await page.locator('.deepsmith').screenshot()).toString('base64'));
}
const page = await browser.newPage();
await page.setContent(
  `<main style="display:inline-flex;gap:12px">${pictures.map((png) => `<img src="data:image/png;base64,${png}">`).join('')}</main>`,
);
await page.locator('main').screenshot({ path: 'docs/images/report.png' });
await browser.close();

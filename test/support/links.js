import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8').match(/^#+ .*/gm);
  return headings.map((heading) =>
    heading
      .replace(/^#+ |[^\w -]/g, '')
      .replaceAll(' ', '-')
      .toLowerCase(),
  );
}

/** The links of a Markdown page to files that are not there. */
export function deadLinks(page) {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, link]) => link);
  return links.filter((link) => !existsSync(resolve(dirname(page), link)));
}

/** Its links to sections that are not there. */
export function deadAnchors(page) {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]*)#([\w-]+)\)/g)];
  return links
    .filter(([, file, anchor]) => !anchorsOf(file ? resolve(dirname(page), file) : page).includes(anchor))
    .map(([link]) => link);
}

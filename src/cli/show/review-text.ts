import { report } from 'deepsmith';
import { printable } from '../trouble.js';

/** One change of a review. */
export interface ReviewedChange {
  /** The name of its document, if documents have names. */
  title: string;
  path: string;
  /** The file and the line. */
  place: string;
  /** Each is removed, added, moved, or a remark. */
  lines: [mark: '-' | '+' | '~' | ' ', text: string][];
}

const STYLES = { '-': 31, '+': 32, '~': 33, ' ': 2, title: 36, path: 1, place: 2 };

/** What has no shape of its own, and spaces that pass for the usual one. */
const UNSEEN = /(?! )[\p{Cf}\p{Z}\p{DI}]/gu;

/** Lines that differ only in what cannot be seen, with that spelt out. */
function contrasted(lines: ReviewedChange['lines']): ReviewedChange['lines'] {
  if (lines.every(([, text]) => /^[ -~]*$/.test(text))) return lines;
  const [old, now] = ['-', '+'].map((wanted) =>
    lines
      .flatMap(([mark, text]) => (mark === wanted ? text.normalize().replace(UNSEEN, '').replaceAll(' ', '') : []))
      .join('\n'),
  );
  const spell = (text: string): string =>
    text.replace(/[^ -~]/gu, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
  return old === now ? lines.map(([mark, text]) => [mark, spell(text)]) : lines;
}

/** The library decides by the terminal and the environment. Its own output tells how, so that all formats agree. */
export function wantsColor(): boolean {
  return report(0, 1) !== report(0, 1, { color: false });
}

/** A review as text. The changes inside one secret count as one. */
export function renderReview(entries: ReviewedChange[], color: boolean): string {
  const styled = (text: string, style: keyof typeof STYLES): string => {
    const safe = printable(text).replaceAll('\n', '\\u000a');
    return color && safe ? `\u001b[${STYLES[style]}m${safe}\u001b[0m` : safe;
  };
  const texts = entries.map(({ title, path, place, lines }) => {
    const heading = [
      styled(title, 'title'),
      styled(path || (title ? '' : 'the whole file'), 'path'),
      styled(`(${place})`, 'place'),
    ];
    const body = contrasted(lines).map(
      ([mark, text]) =>
        `  ${styled(text ? `${mark} ${text.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length))}` : mark, mark)}`,
    );
    return [heading.filter(Boolean).join('  '), ...body].join('\n');
  });
  return texts.filter((text, index) => text !== texts[index - 1] || !text.includes('[redacted]')).join('\n\n');
}

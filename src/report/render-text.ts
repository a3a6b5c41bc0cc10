import type { Line } from './model.js';

const COLOURS = { '-': 31, '+': 32, '~': 33 };

function styled(text: string, on: number, off: number): string {
  return text && `\u001b[${on}m${text}\u001b[${off}m`;
}

/** A line's text in three pieces; the middle one is emphasized. */
export function piecesOf({ text, emphasis: [start, end] = [0, 0] }: Line): [string, string, string] {
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** What stands left of a line's text. A list of changes names each one's kind, and needs no gutter. */
export function marginOf({ mark, indent }: Line, gutter: boolean): string {
  return gutter ? `${mark} ${'  '.repeat(indent)}` : '';
}

/** What stands right of a line's text. */
export function noteOf({ text, note, advice }: Line): string {
  return note ? (text ? '  // ' : '') + note + (advice ? `; ${advice}` : '') : '';
}

/** Near enough, the columns that text takes: none for an accent, and two for an East Asian letter or an emoji. */
function columns(text: string): number {
  return text.replace(/\p{Mn}/gu, '').replace(/[\u2e80-\ud7a3\uff01-\uff60\p{EPres}]/gu, '  ').length;
}

/** A report for a terminal or a log. Without colour, carets point at what is emphasized. */
export function renderText(lines: Line[], gutter: boolean, colour: boolean): string {
  const rendered = lines.map((line) => {
    const margin = marginOf(line, gutter);
    const [head, middle, tail] = piecesOf(line);
    if (colour) {
      const text = margin + head + styled(middle, 7, 27) + tail;
      return (line.mark === ' ' ? text : styled(text, COLOURS[line.mark], 39)) + styled(noteOf(line), 2, 22);
    }
    const carets =
      line.emphasis && line.mark === '+'
        ? `\n${' '.repeat(columns(margin + head))}${'^'.repeat(columns(middle) || 1)}`
        : '';
    return (margin + line.text + noteOf(line)).trimEnd() + carets;
  });
  return rendered.join('\n');
}

interface Host {
  process?: { env?: Record<string, string | undefined>; stdout?: { isTTY?: boolean } };
  Deno?: { noColor?: boolean; permissions?: { querySync?(permission: object): { state: string } } };
}

/** Colour is for a terminal, unless the environment says otherwise. A browser has no `process`, and gets none. */
export function wantsColour(): boolean {
  const { process, Deno } = globalThis as Host;
  // Deno would prompt or throw for a variable that it has no permission to read.
  const mayRead = (variable: string): boolean =>
    !Deno || Deno.permissions?.querySync?.({ name: 'env', variable }).state === 'granted';
  const [FORCE_COLOR, NO_COLOR, TERM] = ['FORCE_COLOR', 'NO_COLOR', 'TERM'].map((name) =>
    mayRead(name) ? process?.env?.[name] : undefined,
  );
  const isForced = FORCE_COLOR !== undefined && (FORCE_COLOR || !NO_COLOR);
  if (isForced) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  const isRefused = NO_COLOR || Deno?.noColor || TERM === 'dumb';
  return !isRefused && !!process?.stdout?.isTTY;
}

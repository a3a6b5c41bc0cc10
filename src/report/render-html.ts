import type { Line } from './model.js';
import { marginOf, noteOf, piecesOf } from './render-text.js';

const STYLE = `
&{--ink:#1f2328;--paper:#fff;--faint:#59636e;--del:#ffebe9;--ins:#dafbe1;--move:#fff8c5;color:var(--ink);background:var(--paper);border:1px solid #8886;border-radius:6px;padding:8px 0;overflow-x:auto;font:13px/1.6 ui-monospace,monospace}
@media(prefers-color-scheme:dark){&{--ink:#e6edf3;--paper:#0d1117;--faint:#9ea7b3;--del:#4a1a1f;--ins:#12381f;--move:#40340c}}
& pre{margin:0;padding:0 12px;font:inherit;white-space:pre-wrap}
& del,& ins{text-decoration:none}
& .del{background:var(--del)}& .ins{background:var(--ins)}& .move{background:var(--move)}
& mark{color:inherit;background:#8885;font-weight:700;text-decoration:underline}
& i{color:var(--faint)}
& summary{cursor:pointer;list-style:none}
& summary i::after{content:" ▸"}& [open]>summary i::after{content:" ▾"}`;

/** Text that cannot be taken for markup. */
export function escapeHtml(text: string): string {
  return text.replace(
    /[&<>"']/g,
    (character) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' }[character] ?? '#39'};`,
  );
}

function renderLine(line: Line, gutter: boolean): string {
  const [head, middle, tail] = piecesOf(line).map(escapeHtml);
  const note = escapeHtml(noteOf(line));
  const text = `${marginOf(line, gutter)}${head}${middle && `<mark>${middle}</mark>`}${tail}`;
  const tag = line.mark === '-' ? 'del' : line.mark === '+' ? 'ins' : '';
  const name = line.mark === '~' ? 'move' : tag;
  const entry = `<pre${name && ` class="${name}"`}>${tag ? `<${tag}>${text}</${tag}>` : text}${note && `<i>${note}</i>`}</pre>`;
  if (!line.folded) return entry;
  return `<details><summary>${entry}</summary>${line.folded.map((each) => renderLine(each, gutter)).join('')}</details>`;
}

/** A report as a fragment of a page. It has no script, and still reads where a policy blocks its style. */
export function renderHtml(lines: Line[], gutter: boolean): string {
  const body = lines.map((line) => renderLine(line, gutter)).join('\n');
  return `<div class="deepsmith"><style>${STYLE.replaceAll('&', '.deepsmith')}</style>\n${body}\n</div>`;
}

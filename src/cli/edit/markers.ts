import { diff } from 'deepsmith';
import { lineEndOf, linesOf } from './lines.js';

/** One text with both versions of the lines in which two differ, between git's markers. */
export function withMarkers(ourText: string, theirText: string, size: number): string {
  const lineEnd = lineEndOf(ourText);
  const [ours, theirs] = [ourText, theirText].map((text) => linesOf(/[\r\n]$/.test(text) ? text : text + lineEnd));
  const changes = diff(ours, theirs, { arrays: 'align' });
  const [removed, added] = ['removed', 'added'].map(
    (kind) => new Set(changes.filter((change) => change.kind === kind).map(({ path }) => path[0])),
  );
  const pieces: string[] = [];
  for (let our = 0, their = 0; our < ours.length || their < theirs.length; our++, their++) {
    if (removed.has(our) || added.has(their)) {
      pieces.push(`${'<'.repeat(size)} ours${lineEnd}`);
      while (removed.has(our)) pieces.push(ours[our++]);
      pieces.push('='.repeat(size) + lineEnd);
      while (added.has(their)) pieces.push(theirs[their++]);
      pieces.push(`${'>'.repeat(size)} theirs${lineEnd}`);
    }
    pieces.push(ours[our] ?? '');
  }
  return pieces.join('');
}

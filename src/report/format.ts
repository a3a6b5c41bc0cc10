import { type Change, type ChangeNotes, notesOn } from '../core/changes.js';
import { checkChanges } from '../core/check-changes.js';
import { isObject } from '../core/objects.js';
import { checkOptions } from '../core/options.js';
import { conditionOf, formatPath, type KeyedStep, type Path } from '../core/path.js';
import { keysAlong } from '../core/read-path.js';
import { isBanned } from '../guards/guards.js';
import { appearance, contrastStrings, whyUnlike } from './contrast.js';
import type { Line } from './model.js';
import { type FormatOptions, formatChecks, render, rootSpot } from './options.js';
import { inside, printInline, REDACTED, type Spot, spotOf } from './print.js';

/** The widest that a value is printed. */
const WIDTH = 120;

/** A path as text, and the spot that it leads to. The keys inside a redacted value are part of the secret. */
function follow(path: Path, root: Spot, { holders }: ChangeNotes, value?: unknown): [string, Spot] {
  const spots = new Map<unknown, Spot>();
  const shown: Path = [];
  let spot = root;
  for (const [depth, step] of path.entries()) {
    if (isBanned(spot.redact)) return [`${formatPath(shown)}${REDACTED}`, spot];
    const condition = conditionOf(step);
    const key = condition ? (step as KeyedStep).index : step;
    spot = inside(spotOf(spot, ...(holders?.[depth] ?? [])), key);
    // A Set's member is its own key.
    if (isBanned(spot.redact) && key === value) return [`${formatPath(shown)}${REDACTED}`, spot];
    const keySpot = condition && keysAlong(condition[0]).reduce(inside, spot);
    if (keySpot && !isBanned(keySpot.redact)) {
      spots.set(condition[1], keySpot);
      shown.push(step);
    } else {
      spots.set(key, isObject(key) ? spot : root);
      shown.push(key);
    }
  }
  return [formatPath(shown, (key) => printInline(key, spots.get(key) as Spot, 40)), spot];
}

function formatChange(change: Change, root: Spot): Line {
  const value = change.kind === 'moved' ? undefined : change.kind === 'removed' ? change.oldValue : change.value;
  const [path, spot] = follow(change.path, root, notesOn(change), value);
  const line = (mark: Line['mark'], text: string, note?: string): Line => ({
    mark,
    indent: 0,
    text: `${change.kind}: ${text}`,
    note,
  });
  if (change.kind === 'moved') return line('~', `${follow(change.from, root, notesOn(change))[0]} -> ${path}`);
  let now = printInline(value, spot, WIDTH);
  if (change.kind !== 'modified') return line(change.kind === 'added' ? '+' : '-', `${path} = ${now}`);
  const { oldValue } = change;
  let was = printInline(oldValue, spot, WIDTH);
  let note: string | undefined;
  if (appearance(was) === appearance(now) && !isBanned(spot.redact)) {
    if (typeof value === 'string' && typeof oldValue === 'string') [was, now, note] = contrastStrings(oldValue, value);
    else note = whyUnlike(oldValue, value, !!spot.redact);
  }
  return line('~', `${path} = ${now} (was ${was})`, note);
}

/**
 * Changes as text, one to a line.
 *
 * @example
 * format(diff({ age: 24 }, { age: 25 })); // 'modified: age = 25 (was 24)'
 */
export function format(changes: readonly Change[], options: FormatOptions = {}): string {
  checkOptions(options, formatChecks());
  checkChanges(changes);
  const root = rootSpot(options);
  const lines = changes.map((change) => formatChange(change, root));
  return render(lines, options, false);
}

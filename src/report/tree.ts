import { ABSENT } from '../compare/run.js';
import { type Change, notesOn } from '../core/changes.js';
import { readKey } from '../core/containers.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { formatPath } from '../core/path.js';
import { fits, stepAlong } from '../core/patterns.js';
import { isContainer, type Kind } from '../core/values/kinds.js';
import { conceals, kindOf } from '../core/values/traits.js';
import { isBanned } from '../guards/guards.js';
import { complaintsOf } from './complaints.js';
import { count, elide, type Line, remark } from './model.js';
import { labelOf } from './outline.js';
import { inside, outlineAt, printBlock, printInline, printLabel, type Spot, spotOf, within } from './print.js';
import { printReplacement, VALUE_ROOM } from './replacement.js';
import { type Row, rowsOf } from './rows.js';
import { type Twins, twinRemark } from './twins.js';

/** No change is started once a report has this many lines. */
const REPORT_ROOM = 250;

/** Below this many levels, a change is labelled with the rest of its path and not indented further. */
const TREE_DEPTH = 12;

/** The most unchanged entries that one fold holds. */
const FOLD_ROOM = 20;

/** A report being drawn. */
export interface Drawing {
  lines: Line[];
  /** The changes that the lines account for. */
  shown: number;
  /** Folds hold their entries, for a renderer that can open them. */
  unfoldable: boolean;
  twins: Twins;
}

function drawLeaf(drawing: Drawing, before: unknown, after: unknown, spot: Spot, first: Line): void {
  const { indent, text, note } = first;
  const alone = before === ABSENT || after === ABSENT;
  const value = before === ABSENT ? after : before;
  const lines = alone
    ? printBlock(value, spot, { mark: before === ABSENT ? '+' : '-', indent, text }, VALUE_ROOM)
    : printReplacement(before, after, spot, indent, text);
  const twin = alone && twinRemark(drawing.twins, lines, value, spot);
  lines[0].note ??= [note, twin, complaintsOf(before, after, spot)].filter(Boolean).join('; ');
  drawing.lines.push(...lines);
}

function drawByPath(drawing: Drawing, changes: Change[], spot: Spot, first: Line): void {
  for (const change of changes) {
    if (drawing.lines.length >= REPORT_ROOM) return;
    const rest = change.path.slice(spot.at?.depth);
    const { holders } = notesOn(change);
    const inner = rest.reduce(
      (each: Spot, key) => inside(spotOf(each, ...(holders?.[each.at?.depth ?? 0] ?? [])), key),
      spot,
    );
    const text = `${first.text}${isBanned(inner.redact) ? '…' : formatPath(rest)}: `;
    if (change.kind === 'moved')
      drawing.lines.push({ ...first, mark: '~', text, note: `moved from [${change.from.at(-1)}]` });
    else
      drawLeaf(
        drawing,
        'oldValue' in change ? change.oldValue : ABSENT,
        'value' in change ? change.value : ABSENT,
        inner,
        { ...first, text },
      );
    drawing.shown++;
  }
}

function drawRows(drawing: Drawing, rows: Row[], kind: Kind, after: unknown, spot: Spot, indent: number): void {
  const { lines } = drawing;
  const start = (row: Row): [Spot, Line] => {
    // An item that has shifted is secret under its old index as under its new one.
    const redact = stepAlong(
      spot.redact,
      row.key,
      (segment, key) => fits(segment, key) || (row.origin >= 0 && fits(segment, row.origin)),
    );
    const inner = { ...inside(spot, row.key), redact };
    return [
      inner,
      { mark: row.moved ? '~' : ' ', indent, text: printLabel({ key: row.key, label: labelOf(kind, row.key) }, inner) },
    ];
  };
  const unchanged = (row: Row): Line => {
    const [inner, line] = start(row);
    return { ...line, text: line.text + printInline(row.before, inner) };
  };
  const isChanged = (index: number): boolean => !!(rows[index].own || rows[index].edits);
  elide({
    length: rows.length,
    isChanged,
    fold(from, end) {
      const folded = drawing.unfoldable ? rows.slice(from, Math.min(end, from + FOLD_ROOM)).map(unchanged) : undefined;
      if (end - from > FOLD_ROOM) folded?.push(remark(indent, `… ${end - from - FOLD_ROOM} more`));
      lines.push({
        ...remark(
          indent,
          `… ${count(end - from, kind === 'Array' || kind === 'Set' ? 'unchanged item' : 'unchanged field')}`,
        ),
        folded,
      });
    },
    show(index) {
      const row = rows[index];
      if (lines.length >= REPORT_ROOM) return false;
      const [inner, line] = start(row);
      const isHardToCount = rows.length > 5 || row.moved || (typeof row.key === 'number' && row.key > index);
      // In a short list the rows can be counted, unless holes lie between them.
      const isItem = typeof row.key === 'number' && kind === 'Array';
      const position = isItem && isHardToCount ? `[${row.key}]` : undefined;
      line.note = row.moved ? `moved from [${row.origin}] to ${position}` : position;
      drawing.shown += row.own;
      if (row.edits)
        drawChanges(drawing, row.before, isObject(after) ? readKey(after, row.key) : undefined, row.edits, inner, line);
      else if (row.own > Number(!!row.moved)) drawLeaf(drawing, row.before, row.after, inner, line);
      else lines.push({ ...unchanged(row), note: row.moved ? line.note : undefined });
      return true;
    },
  });
}

/** Draws a value whose changes all lie at or below `spot`. `first` is the start of its first line. */
export function drawChanges(
  drawing: Drawing,
  before: unknown,
  after: unknown,
  changes: Change[],
  spot: Spot,
  first: Line,
): void {
  const depth = spot.at?.depth ?? 0;
  const kind = kindOf(before);
  const object = before as Dictionary;
  const hasNoRows = (): boolean => depth >= TREE_DEPTH || !isContainer(kind) || conceals(object, kind, true);
  if (isBanned(spot.redact) || changes.some((change) => change.path.length <= depth)) {
    drawLeaf(drawing, before, after, spot, first);
    drawing.shown += changes.length;
  } else if (hasNoRows()) {
    drawByPath(drawing, changes, spot, first);
  } else {
    const { head, brackets = '{}' } = outlineAt(spot, before, 0);
    drawing.lines.push({ ...first, text: first.text + head + brackets[0] });
    within(spot, [before, after], () =>
      drawRows(
        drawing,
        rowsOf(object, kind, changes, depth),
        kind,
        after,
        spotOf(spot, before, after),
        first.indent + 1,
      ),
    );
    drawing.lines.push({ mark: ' ', indent: first.indent, text: brackets[1] });
  }
}

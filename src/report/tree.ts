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
import { type EntryChange, entryChangesOf } from './entry-changes.js';
import { count, elide, type Line, remark } from './model.js';
import { labelOf } from './outline.js';
import {
  contextOf,
  inside,
  outlineAt,
  type PrintContext,
  printBlock,
  printInline,
  printLabel,
  within,
} from './print.js';
import { printReplacement, VALUE_ROOM } from './replacement.js';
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

function drawLeaf(drawing: Drawing, before: unknown, after: unknown, context: PrintContext, first: Line): void {
  const { indent, text, note } = first;
  const alone = before === ABSENT || after === ABSENT;
  const value = before === ABSENT ? after : before;
  const lines = alone
    ? printBlock(value, context, { mark: before === ABSENT ? '+' : '-', indent, text }, VALUE_ROOM)
    : printReplacement(before, after, context, indent, text);
  const twin = alone && twinRemark(drawing.twins, lines, value, context);
  lines[0].note ??= [note, twin, complaintsOf(before, after, context)].filter(Boolean).join('; ');
  drawing.lines.push(...lines);
}

function drawByPath(drawing: Drawing, changes: Change[], context: PrintContext, first: Line): void {
  for (const change of changes) {
    if (drawing.lines.length >= REPORT_ROOM) return;
    const rest = change.path.slice(context.at?.depth);
    const { holders } = notesOn(change);
    const inner = rest.reduce(
      (each: PrintContext, key) => inside(contextOf(each, ...(holders?.[each.at?.depth ?? 0] ?? [])), key),
      context,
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

function drawEntries(
  drawing: Drawing,
  entries: EntryChange[],
  kind: Kind,
  after: unknown,
  context: PrintContext,
  indent: number,
): void {
  const { lines } = drawing;
  const start = (entry: EntryChange): [PrintContext, Line] => {
    // An item that has shifted is secret under its old index as under its new one.
    const redact = stepAlong(
      context.redact,
      entry.key,
      (segment, key) => fits(segment, key) || (entry.origin >= 0 && fits(segment, entry.origin)),
    );
    const inner = { ...inside(context, entry.key), redact };
    return [
      inner,
      {
        mark: entry.moved ? '~' : ' ',
        indent,
        text: printLabel({ key: entry.key, label: labelOf(kind, entry.key) }, inner),
      },
    ];
  };
  const unchanged = (entry: EntryChange): Line => {
    const [inner, line] = start(entry);
    return { ...line, text: line.text + printInline(entry.before, inner) };
  };
  const isChanged = (index: number): boolean => !!(entries[index].own || entries[index].edits);
  elide({
    length: entries.length,
    isChanged,
    fold(from, end) {
      const folded = drawing.unfoldable
        ? entries.slice(from, Math.min(end, from + FOLD_ROOM)).map(unchanged)
        : undefined;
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
      const entry = entries[index];
      if (lines.length >= REPORT_ROOM) return false;
      const [inner, line] = start(entry);
      const isHardToCount = entries.length > 5 || entry.moved || (typeof entry.key === 'number' && entry.key > index);
      // In a short list the entries can be counted, unless holes lie between them.
      const isItem = typeof entry.key === 'number' && kind === 'Array';
      const position = isItem && isHardToCount ? `[${entry.key}]` : undefined;
      line.note = entry.moved ? `moved from [${entry.origin}] to ${position}` : position;
      drawing.shown += entry.own;
      if (entry.edits)
        drawChanges(
          drawing,
          entry.before,
          isObject(after) ? readKey(after, entry.key) : undefined,
          entry.edits,
          inner,
          line,
        );
      else if (entry.own > Number(!!entry.moved)) drawLeaf(drawing, entry.before, entry.after, inner, line);
      else lines.push({ ...unchanged(entry), note: entry.moved ? line.note : undefined });
      return true;
    },
  });
}

/** Draws a value whose changes all lie at or below `context`. `first` is the start of its first line. */
export function drawChanges(
  drawing: Drawing,
  before: unknown,
  after: unknown,
  changes: Change[],
  context: PrintContext,
  first: Line,
): void {
  const depth = context.at?.depth ?? 0;
  const kind = kindOf(before);
  const object = before as Dictionary;
  const hasNoEntries = (): boolean => depth >= TREE_DEPTH || !isContainer(kind) || conceals(object, kind, true);
  if (isBanned(context.redact) || changes.some((change) => change.path.length <= depth)) {
    drawLeaf(drawing, before, after, context, first);
    drawing.shown += changes.length;
  } else if (hasNoEntries()) {
    drawByPath(drawing, changes, context, first);
  } else {
    const { head, brackets = '{}' } = outlineAt(context, before, 0);
    drawing.lines.push({ ...first, text: first.text + head + brackets[0] });
    within(context, [before, after], () =>
      drawEntries(
        drawing,
        entryChangesOf(object, kind, changes, depth),
        kind,
        after,
        contextOf(context, before, after),
        first.indent + 1,
      ),
    );
    drawing.lines.push({ mark: ' ', indent: first.indent, text: brackets[1] });
  }
}

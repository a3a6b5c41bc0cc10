import { relocate } from '../core/errors.js';
import { extend, formatPath, pathOf, type Trail } from '../core/path.js';
import { type Cursor, stepAlong } from '../core/patterns.js';
import type { InstanceOptions } from '../core/values/kinds.js';
import { covering } from '../guards/cover.js';
import { isBanned } from '../guards/guards.js';
import { cursorOfEntries } from '../guards/named-entries.js';
import { count, type Line, omission } from './model.js';
import { nameLabel, type Outline, type OutlinePart, outline } from './outline.js';
import { printPlaceholder } from './placeholders.js';

/** What stands in for a value that `redact` matches. */
export const REDACTED = '[redacted]';

/** Where a value is printed: its place, the `redact` patterns there, and the containers around it. */
export interface PrintContext extends InstanceOptions {
  at: Trail;
  redact: Cursor | undefined;
  ancestors: Map<unknown, Trail>;
  /** It is in the report of an assertion, where a schema stands for what it accepts. */
  hasPlaceholders?: boolean;
}

/** The context one key down. */
export function inside(
  { at, redact, ancestors, instances, hasPlaceholders }: PrintContext,
  key: unknown,
): PrintContext {
  return { at: extend(at, key), redact: stepAlong(redact, key), ancestors, instances, hasPlaceholders };
}

/** The context of some values, where `redact` also covers the places in which they keep its fields. */
export function contextOf(context: PrintContext, ...values: unknown[]): PrintContext {
  return context.redact
    ? {
        ...context,
        redact: values.reduce<PrintContext['redact']>(
          (redact, value) => covering(value, cursorOfEntries(value, redact), undefined, 'redact'),
          context.redact,
        ),
      }
    : context;
}

/** Runs `work` while `values` count as the containers at `context`, so that a reference back to one is labelled. */
export function within<Result>({ at, ancestors }: PrintContext, values: unknown[], work: () => Result): Result {
  const entered = values.filter((value) => !ancestors.has(value));
  for (const value of entered) ancestors.set(value, at);
  const result = work();
  for (const value of entered) ancestors.delete(value);
  return result;
}

/** Reading a value runs its getters, and the error of one must say where that was. */
export function outlineAt(context: PrintContext, value: unknown, limit: number): Outline {
  try {
    return outline(value, limit, context.at ? context : {});
  } catch (error) {
    throw relocate(error, pathOf(context.at));
  }
}

/** What stands before a part's value. */
export function printLabel({ key, label }: Omit<OutlinePart, 'value'>, context: PrintContext): string {
  if (label === 'none') return '';
  // A key is not a secret, but what an object key holds may be.
  const keyContext = isBanned(context.redact) && typeof key !== 'object' ? { ...context, redact: undefined } : context;
  return label === 'name' ? nameLabel(key) : `${printInline(key, keyContext, 40)} => `;
}

/** The text that stands for a value whose parts are not printed. */
function textInstead(value: unknown, { redact, ancestors, hasPlaceholders }: PrintContext): string | false {
  if (isBanned(redact)) return REDACTED;
  const placeholder = hasPlaceholders && printPlaceholder(value, !!redact);
  if (placeholder) return placeholder;
  return typeof value === 'object' && ancestors.has(value) && `[Circular: ${formatPath(pathOf(ancestors.get(value)))}]`;
}

/** A value on one line. The parts that start past `width` characters are only counted. */
export function printInline(value: unknown, context: PrintContext, width = 70): string {
  const instead = textInstead(value, context);
  if (instead) return instead;
  const { head, brackets, parts, size } = outlineAt(context, value, width);
  if (!brackets) return head;
  const around = contextOf(context, value);
  const texts: string[] = [];
  let room = width - head.length - 4;
  within(context, [value], () => {
    for (const part of parts) {
      if (room <= 0) break;
      const inner = inside(around, part.key);
      const label = printLabel(part, inner);
      texts.push(label + printInline(part.value, inner, room - label.length));
      room -= (texts.at(-1) as string).length + 2;
    }
  });
  if (texts.length < size) texts.push(`… ${size - texts.length} more`);
  const space = brackets === '{}' && size ? ' ' : '';
  return head + brackets[0] + space + texts.join(', ') + space + brackets[1];
}

/** A value on as many lines as it needs, up to about `room`. */
export function printBlock(
  value: unknown,
  context: PrintContext,
  first: Line,
  room: number,
  lines: Line[] = [],
): Line[] {
  const { mark, indent, text: label } = first;
  const inline = printInline(value, context);
  const { head, brackets, parts, size } = outlineAt(context, textInstead(value, context) ? null : value, room);
  const takesOneLine = !brackets || indent > 24 || (inline.length <= 70 && !inline.includes('…'));
  if (takesOneLine) {
    lines.push({ ...first, text: label + inline });
    return lines;
  }
  lines.push({ ...first, text: label + head + brackets[0] });
  const around = contextOf(context, value);
  let shown = 0;
  within(context, [value], () => {
    for (; shown < parts.length && lines.length < room; shown++) {
      const inner = inside(around, parts[shown].key);
      printBlock(
        parts[shown].value,
        inner,
        { mark, indent: indent + 1, text: printLabel(parts[shown], inner) },
        room,
        lines,
      );
    }
  });
  if (shown < size) lines.push(omission(indent + 1, count(size - shown, 'more part'), mark));
  lines.push({ mark, indent, text: brackets[1] });
  return lines;
}

import { ABSENT } from '../compare/run.js';
import { formatPath } from '../core/path.js';
import { askSchema } from '../core/validate.js';
import { mask } from './mask.js';
import { count } from './model.js';
import { canValidate } from './placeholders.js';
import type { PrintContext } from './print.js';

/** The most complaints about one value, and the most characters of each. */
const SHOWN = 3;
const WIDTH = 200;

/** What a schema that stands as a placeholder has against a value, in its own words. */
export function complaintsOf(expected: unknown, actual: unknown, context: PrintContext): string | undefined {
  if (!context.hasPlaceholders || !canValidate(expected) || canValidate(actual)) return undefined;
  const value = actual === ABSENT ? undefined : actual;
  // A schema's message may quote any part of the value.
  if (!Object.is(mask(value, context), value)) return "the schema's message is redacted";
  const { complaints = [] } = askSchema(expected, value);
  const texts = complaints.slice(0, SHOWN).map(({ path, message }) => {
    const place = path.length ? `${formatPath(path)}: ` : '';
    return place + message.slice(0, WIDTH) + (message.length > WIDTH ? '…' : '');
  });
  if (complaints.length > SHOWN) texts.push(`… ${count(complaints.length - SHOWN, 'more issue')}`);
  return texts.join('; ');
}

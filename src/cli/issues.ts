import type { DeepError, Issue } from 'deepsmith';
import { isNumber } from './data/numbers.js';
import { pathText } from './data/values.js';

type Reason = NonNullable<Issue['detail']>['reason'];

/** The most issues that a message lists. */
const LISTED = 20;

function kindOf(value: unknown): string {
  return isNumber(value) ? 'a number' : Array.isArray(value) ? 'a list' : 'a single value';
}

/** The command's own words for the issues whose remedy in the library is a function. */
const WORDS: Partial<Record<Reason, (found: unknown) => string>> = {
  'no-such-place': () => 'the file has no such place; apply the changes to the file that they were made for',
  'not-an-object': (found) => `found ${kindOf(found)}, wanted an object`,
  'null-in-merge-patch': () =>
    'a merge patch reads null as a removal, so it cannot set one; drop the key, or use --format json-patch',
  'unknown-class': (name) => `a file cannot hold a value of the class ${JSON.stringify(String(name).slice(0, 80))}`,
};

/** The library names a value by its class, and these are the command's own. */
function withoutClassNames(message: string): string {
  return message.replaceAll('<Numeral>', 'a number').replace(/<(Bare|Tagged)>/g, 'a single value');
}

function issueText({ path, message, detail }: Issue): string {
  const words = detail && WORDS[detail.reason]?.(detail.found);
  if (words) return path.length ? `${pathText(path)}: ${words}` : words;
  // A message starts with its path, and the root needs no mention.
  return withoutClassNames(path.length ? message : message.slice(message.indexOf(': ') + 2));
}

/** A refusal of the library, for someone who has only files. */
export function inFileTerms({ issues }: DeepError): string {
  const texts = issues.slice(0, LISTED).map(issueText);
  return (issues.length > 1 ? [`${issues.length} problems:`, ...texts] : texts).join('\n  ');
}

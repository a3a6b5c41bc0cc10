import { annotate, type Change, type Loops } from '../core/changes.js';
import { CHANGE_SHAPE, isChange } from '../core/check-changes.js';
import { refusal, relocate } from '../core/errors.js';
import type { Dictionary } from '../core/objects.js';
import { extend, type Path, type Trail } from '../core/path.js';
import { describe, visible } from '../core/text.js';
import { markParsed } from '../patch/parsed.js';
import { decode, isList, malformed } from './decode.js';
import { REQUIRED, VERSION } from './format.js';

/** More levels than any stored list has: each of a value takes three at most, and `JSON.stringify` stops earlier. */
const TEXT_DEPTH = 10_000;

/** Refuses deep text before a parser, which may recurse, sees it. */
function checkNesting(text: string): void {
  let depth = 0;
  let isQuoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    const opens = character === '[' || character === '{';
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) index += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if (opens && ++depth > TEXT_DEPTH) {
      throw refusal('DEPTH', `the text nests deeper than ${TEXT_DEPTH} levels, at position ${index}`);
    }
  }
}

function parseJson(text: string): unknown {
  if (typeof text !== 'string') {
    throw refusal('PATCH', `found ${describe(text)}, wanted text; if a driver has parsed it, use JSON.stringify`);
  }
  checkNesting(text);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ' '));
  } catch (error) {
    const reason = visible((error as Error).message.slice(0, 200));
    const place = /\bend of|\bEOF/.test(reason) ? ` at position ${text.length}` : '';
    throw refusal('PATCH', `the text is damaged or cut short: ${reason}${place}`);
  }
}

function checkShape(change: unknown, at: Trail): asserts change is Change & Dictionary {
  if (!isChange(change)) throw malformed(CHANGE_SHAPE, at);
}

function readLoops(links: unknown, early: boolean, at: Trail): Loops {
  const isLink = (link: unknown): link is Path[] => isList(link) && link.length === 2 && link.every(isList);
  if (!isList(links) || !links.every(isLink))
    throw malformed('$loopsBefore and $loopsAfter must be lists of pairs of paths', at);
  const trailOf = (path: Path): Trail => path.reduce<Trail>(extend, undefined);
  return { links: links.map(([from, to]) => ({ from: trailOf(from), to: trailOf(to) })), early };
}

function readChange(stored: unknown, at: Trail): Change {
  checkShape(stored, at);
  const missing = REQUIRED[stored.kind].find((key) => !Object.hasOwn(stored, key));
  if (missing) throw malformed(`the change lacks its ${missing}`, at);
  const entries = Object.entries(stored).map(([key, value]) => [key, decode(value, extend(at, key))]);
  const { $inCollection, $loopsBefore, $loopsAfter, ...change } = Object.fromEntries(entries);
  const links = $loopsBefore ?? $loopsAfter;
  const loops = links === undefined ? undefined : readLoops(links, links === $loopsBefore, at);
  return annotate(change as Change, { isInCollection: $inCollection === true, loops });
}

function readList(document: unknown): Change[] {
  if (Array.isArray(document)) {
    // Format 1 is plain JSON, in which nothing is a mark.
    for (const [index, change] of document.entries()) checkShape(change, extend(undefined, index));
    return document;
  }
  const { version, changes } = Object(document);
  if (typeof version === 'number' && version > VERSION) {
    throw refusal('PATCH', `the changes are in format ${version}, which is newer than ${VERSION}; upgrade deepsmith`, [
      'version',
    ]);
  }
  if (version !== VERSION || !Array.isArray(changes)) {
    throw refusal(
      'PATCH',
      `found ${describe(document)}, wanted an array of changes or {"version":${VERSION},"changes":[…]}`,
    );
  }
  const list = extend(undefined, 'changes');
  return changes.map((change, index) => readChange(change, extend(list, index)));
}

/**
 * Reads the changes that `stringifyChanges` or `JSON.stringify` wrote. It is safe for text from outside.
 *
 * @example
 * patch(row, invert(parseChanges(entry.changes)));
 */
export function parseChanges(text: string): Change[] {
  try {
    const changes = readList(parseJson(text));
    changes.forEach(markParsed);
    return changes;
  } catch (error) {
    throw relocate(error, []);
  }
}

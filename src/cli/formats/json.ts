import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { MAX_DEPTH, MAX_JSON_VALUES, tooDeep, tooManyValues } from '../data/limits.js';
import { duplicateKey, type Entry, type Format, type Node, type ParseSettings } from '../data/tree.js';
import { type Fields, isSameData, setField } from '../data/values.js';
import { TextFault } from '../trouble.js';
import { withPlaces } from './json-places.js';
import { jsonPrinter, printJsonValue } from './json-printer.js';
import { scanJson } from './json-scan.js';
import { parseNatively } from './native-json.js';

/** What the parsing of one file has met so far. */
export interface JsonFindings {
  remarks: string[];
  values: number;
}

let jsonc: typeof Jsonc | undefined;

/** The parser that takes comments and names faults. Most runs never need it, so it is loaded on first use. */
function fullParser(): typeof Jsonc {
  jsonc ??= createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  return jsonc;
}

/** Keeps the nodes of a text, or only the values, as its parser calls. */
class Builder {
  readonly top: Node = { value: [], start: 0, end: 0, entries: [] };
  readonly #open = [this.top];
  /** Each key that is there again, with the value that it had. */
  readonly repeats: [entry: Entry, earlier: unknown][] = [];
  #parent = this.top;
  #key: Omit<Entry, 'node'> | undefined;

  constructor(
    readonly parsing: ParseSettings,
    readonly findings: JsonFindings,
  ) {}

  key(key: string, start: number, keyEnd: number): void {
    if (!this.parsing.takesRepeats && Object.hasOwn(this.#parent.value as Fields, key)) throw duplicateKey(key, start);
    this.#key = { key, start, keyEnd };
  }

  add(node: Node): void {
    if (++this.findings.values > MAX_JSON_VALUES && !this.parsing.valuesOnly) throw tooManyValues(node.start);
    const { value, entries } = this.#parent;
    const named = this.#key;
    const key = named?.key as string;
    const isRepeat = named && this.parsing.takesRepeats && Object.hasOwn(value as Fields, key);
    if (isRepeat) this.repeats.push([{ ...named, node }, (value as Fields)[key]]);
    if (named) setField(value as Fields, key, node.value);
    else (value as unknown[]).push(node.value);
    entries?.push({
      key: named?.key,
      node,
      start: named?.start ?? node.start,
      keyEnd: named?.keyEnd,
      comma: undefined,
    });
    this.#key = undefined;
  }

  comma(offset: number): void {
    const last = this.#parent.entries?.at(-1);
    if (last) last.comma = offset;
  }

  open(value: object, start: number): void {
    if (this.#open.length > MAX_DEPTH) throw tooDeep(start);
    const node: Node = { value, start, end: start, entries: this.parsing.valuesOnly ? undefined : [], layout: 'flow' };
    this.add(node);
    this.#open.push(node);
    this.#parent = node;
  }

  close(end: number): void {
    (this.#open.pop() as Node).end = end;
    this.#parent = this.#open.at(-1) as Node;
  }
}

function syntaxFault(code: number, found: string, offset: number): TextFault {
  const complaint = fullParser()
    .printParseErrorCode(code)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return new TextFault(`${complaint}, at ${found ? JSON.stringify(found) : 'the end'}`, offset, complaint);
}

/** A longer text is scanned only once, with its table of ends. Millions of short lines could not each hold one. */
const LONG_TEXT = 10_000;

/** The node of plain JSON, by way of JSON.parse; `undefined` where the full parser must read or refuse it. */
function plainNode(
  text: string,
  base: number,
  { number, valuesOnly }: ParseSettings,
  findings: JsonFindings,
): Node | undefined {
  const ends = !valuesOnly && text.length > LONG_TEXT ? new Int32Array(text.length) : undefined;
  const scan = scanJson(text, ends);
  if (!scan) return undefined;
  if (!valuesOnly && findings.values + scan.values > MAX_JSON_VALUES) return undefined;
  const value = parseNatively(text, scan, number);
  if (value === undefined) return undefined;
  findings.values += scan.values;
  return valuesOnly ? { value, start: base, end: base + text.length } : withPlaces({ text, base, ends }, value);
}

/** The value that a stretch of text holds, if any. Comments and trailing commas are taken in every JSON file. */
export function parseJsonValue(
  text: string,
  base: number,
  parsing: ParseSettings,
  findings: JsonFindings,
  allowEmptyContent = false,
): Node | undefined {
  const plain = plainNode(text, base, parsing, findings);
  if (plain) return plain;
  const builder = new Builder(parsing, findings);
  const close = (offset: number): void => builder.close(base + offset + 1);
  fullParser().visit(
    text,
    {
      onObjectBegin: (offset) => builder.open({}, base + offset),
      onArrayBegin: (offset) => builder.open([], base + offset),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty: (key, offset, length) => builder.key(key, base + offset, base + offset + length),
      onSeparator: (sign, offset) => sign === ',' && builder.comma(base + offset),
      onComment: (offset, length) => findings.remarks.push(text.slice(offset, offset + length)),
      onLiteralValue(literal: unknown, offset, length) {
        const read = typeof literal === 'number' ? parsing.number(text.slice(offset, offset + length)) : literal;
        builder.add({ value: read, start: base + offset, end: base + offset + length });
      },
      onError(code, offset, length) {
        throw syntaxFault(code, text.slice(offset, offset + Math.min(length, 40)), base + offset);
      },
    },
    { allowTrailingComma: true, allowEmptyContent },
  );
  for (const [{ key, node, start }, earlier] of builder.repeats)
    if (!isSameData(node.value, earlier)) throw duplicateKey(key as string, start);
  return builder.top.entries?.[0]?.node;
}

/** JSON, with or without comments. */
export const json: Format = {
  parse(text, parsing) {
    const remarks: string[] = [];
    return { root: parseJsonValue(text, 0, parsing, { remarks, values: 0 }) as Node, remarks };
  },
  printer: jsonPrinter,
  print: printJsonValue,
};

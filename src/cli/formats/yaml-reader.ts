import {
  type Alias,
  type CST,
  type Document,
  isAlias,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { Bare, isOtherNumberInOldYaml, isTypedInOldYaml } from '../data/bare.js';
import { copySpellings, hasTwoMeanings, markOf } from '../data/key-spelling.js';
import { MAX_ALIASED, MAX_DEPTH, tooDeep } from '../data/limits.js';
import { duplicateKey, type Entry, type Node, type ParseSettings } from '../data/tree.js';
import { type Fields, isFields, setField, Tagged } from '../data/values.js';
import { endOfLine, endOfPreviousLine } from '../edit/lines.js';
import { TextFault } from '../trouble.js';

const CORE_TAG = /^(!|tag:yaml\.org,2002:(str|int|float|bool|null|map|seq))$/;

/** An anchored node, with how much an alias of it repeats and how many levels it has. */
interface Anchor {
  node?: Node;
  size: number;
  height: number;
}

function isProperty({ type }: CST.SourceToken): boolean {
  return ['anchor', 'tag', 'seq-item-ind', 'explicit-key-ind'].includes(type);
}

function endOfToken(tokens: CST.SourceToken[] | undefined, type: string): number | undefined {
  const token = tokens?.find((each) => each.type === type);
  return token && token.offset + 1;
}

function withTag(value: unknown, { tag }: ParsedNode): unknown {
  return tag && !CORE_TAG.test(tag) ? new Tagged(tag.replace('tag:yaml.org,2002:', '!!'), value) : value;
}

/** Turns the parser's nodes into values with their places. */
export class YamlReader {
  readonly #anchors = new Map<string, Anchor>();
  #size = 0;
  #aliased = 0;
  #depth = 0;
  #deepest = 0;

  constructor(
    readonly text: string,
    readonly parsing: ParseSettings,
  ) {}

  readDocument({ contents, range: [start, end] }: Document.Parsed): Entry {
    this.#anchors.clear();
    return { node: this.#read(contents, end), start };
  }

  /** The end of a block's last line. Blank lines after it are its own only under `+`. */
  #endOfBlock(start: number, end: number): number {
    const { text } = this;
    if (/^.\d?\+/.test(text.slice(start, start + 3)) && text[end - 1] === '\n') return endOfPreviousLine(text, end);
    let last = end;
    while (' \t\r\n'.includes(text[last - 1])) last--;
    return endOfLine(text, last);
  }

  #read(parsed: ParsedNode | null, place: number): Node {
    if (!parsed) return { value: null, start: place, end: place };
    if (isAlias(parsed)) return this.#readAlias(parsed);
    const anchor: Anchor = { size: this.#size++, height: 0 };
    const outerDeepest = this.#deepest;
    this.#deepest = this.#depth;
    if (parsed.anchor) this.#anchors.set(parsed.anchor, anchor);
    const node = isScalar(parsed) ? this.#readScalar(parsed) : this.#readCollection(parsed);
    node.value = withTag(node.value, parsed);
    if (parsed.anchor) {
      node.anchor = parsed.anchor;
      Object.assign(anchor, { node, size: this.#size - anchor.size, height: this.#deepest - this.#depth });
    }
    this.#deepest = Math.max(this.#deepest, outerDeepest);
    return node;
  }

  #readAlias({ source, range: [start, end] }: Alias.Parsed): Node {
    const { node, size = 0, height = 0 } = this.#anchors.get(source) ?? {};
    const lack = 'needs an anchor that ends before it';
    if (!node) throw new TextFault(`*${source} ${lack}`, start, `this alias ${lack}`);
    this.#size += size;
    this.#aliased += size;
    this.#deepest = Math.max(this.#deepest, this.#depth + height);
    if (this.#deepest > MAX_DEPTH) throw tooDeep(start);
    if (this.#aliased > MAX_ALIASED) throw new TextFault(`aliases repeat over ${MAX_ALIASED} values`, start);
    return { value: node.value, start, end, source: node };
  }

  #readScalar({ value, source, range: [start, end], type, tag = '' }: Scalar.Parsed): Node {
    this.#size += Math.floor(source.length / 20);
    const isBlock = type === 'BLOCK_LITERAL' || type === 'BLOCK_FOLDED';
    const read = this.#scalarValue(value, source);
    const mayBeBare = this.parsing.keepsBare && type === 'PLAIN' && !CORE_TAG.test(tag);
    const isBare = mayBeBare && (typeof read === 'string' ? isTypedInOldYaml : isOtherNumberInOldYaml)(source);
    return { value: isBare ? new Bare(source, read) : read, start, end: isBlock ? this.#endOfBlock(start, end) : end };
  }

  #scalarValue(value: unknown, source: string): unknown {
    if (typeof value === 'bigint') return this.parsing.number(source, `${value}`);
    if (typeof value !== 'number') return typeof value === 'boolean' || value === null ? value : source;
    return this.parsing.number(source, /^[\d.e+-]+$/i.test(source) ? source : `${value}`);
  }

  #readCollection(parsed: YAMLMap.Parsed | YAMLSeq.Parsed): Node {
    const [start, end] = parsed.range;
    this.#deepest = Math.max(this.#deepest, ++this.#depth);
    const node: Node = { value: undefined, start, end, layout: parsed.flow ? 'flow' : 'block' };
    const entries = isSeq(parsed) ? this.#readItems(parsed, node) : this.#readFields(parsed, node);
    this.#depth--;
    // In `[a: 1]` the object has no braces, and is edited whole.
    if (!parsed.srcToken || this.parsing.valuesOnly) return node;
    node.entries = entries;
    if (!parsed.flow) return Object.assign(node, { start: entries[0].start, end: entries.at(-1)?.node.end });
    (parsed.srcToken as CST.FlowCollection).items.forEach((item, index) => {
      const afterComma = endOfToken(item.start, 'comma');
      if (afterComma) entries[index - 1].comma = afterComma - 1;
    });
    return node;
  }

  #readItems(parsed: YAMLSeq.Parsed, list: Node): Entry[] {
    const { items } = parsed.srcToken as CST.BlockSequence;
    const entries = parsed.items.map((item, index): Entry => {
      const node = this.#read(item as ParsedNode, list.end);
      const tokens = items[index].start;
      return { node, start: tokens.find(isProperty)?.offset ?? node.start, head: endOfToken(tokens, 'seq-item-ind') };
    });
    list.value = entries.map(({ node }) => node.value);
    return entries;
  }

  #readFields(parsed: YAMLMap.Parsed, object: Node): Entry[] {
    const fields: Fields = {};
    const entries = parsed.items.map((pair) => this.#readPair(pair, object));
    for (const [index, { key, node, start }] of entries.entries()) {
      if (key === undefined) continue;
      if (Object.hasOwn(fields, key)) throw duplicateKey(key, start);
      setField(fields, key, node.value);
      if (this.parsing.keepsBare && hasTwoMeanings(key)) {
        const [from, to] = parsed.items[index].key.range;
        const written = this.text.slice(from, to);
        const spelling = /^["']/.test(written) ? written : key;
        Reflect.set(fields, markOf(key, spelling), spelling);
      }
    }
    const inherited: Fields = {};
    for (const { value } of object.inherits ?? []) {
      for (const [key, part] of Object.entries(value as Fields))
        if (!Object.hasOwn(inherited, key)) setField(inherited, key, part);
      copySpellings(value as Fields, inherited);
    }
    object.value = object.inherits ? { ...inherited, ...fields } : fields;
    return entries;
  }

  #readPair({ key, value, srcToken }: Pair<ParsedNode, ParsedNode | null>, object: Node): Entry {
    const name = this.#read(key, object.start);
    const head = endOfToken(srcToken?.sep, 'map-value-ind');
    const node = this.#read(value, head ?? name.end);
    const start = srcToken?.start.find(isProperty)?.offset ?? name.start;
    const entryWith = (text?: string): Entry => ({ key: text, node, head, start, keyEnd: name.end });
    if (isScalar(key) && typeof key.value === 'symbol') {
      const sources = Array.isArray(node.value)
        ? (node.entries?.map((item) => item.node) ?? node.value.map((item) => ({ ...node, value: item })))
        : [node];
      if (!sources.every((source) => isFields(source.value)))
        throw new TextFault('<< needs an object, or a list of objects', node.start);
      object.inherits = [...(object.inherits ?? []), ...sources];
      return entryWith();
    }
    if (isScalar(key) && !(name.value instanceof Tagged)) return entryWith(key.source);
    if (typeof name.value === 'string') return entryWith(name.value);
    throw new TextFault('a key must be text, a number or the like, and have no tag', name.start);
  }
}

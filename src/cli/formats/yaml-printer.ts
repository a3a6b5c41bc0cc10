import { type Entry, findInTree, type Node, type Printer, type Splice, type WritePosition } from '../data/tree.js';
import { marginAt } from '../edit/block.js';
import { endOfLine, indentationAt } from '../edit/lines.js';
import { afterHead, blockYaml, flowYaml, type YamlStyle, yamlKey } from './yaml-text.js';

/** How far the entries of a block of that kind stand in from its key. */
function stepOf(text: string, { key, start, node }: Entry, isList: boolean): string | undefined {
  const isExample = key !== undefined && node.layout === 'block' && Array.isArray(node.value) === isList;
  return isExample ? marginAt(text, node.start).slice(marginAt(text, start).length) : undefined;
}

function quoteOf(text: string, node: Node | undefined): string | undefined {
  return node && node.end > node.start ? /["']/.exec(text[node.start])?.[0] : undefined;
}

/** Writes YAML like that which stands beside it. */
class YamlPrinter implements Printer {
  readonly indent: string;
  readonly #style: YamlStyle;

  constructor(
    readonly text: string,
    root: Node,
    readonly cautious: boolean,
  ) {
    const listIndent = findInTree(root, (entry) => stepOf(text, entry, true));
    this.indent = findInTree(root, (entry) => stepOf(text, entry, false)) || listIndent || '  ';
    const neededQuote = findInTree(root, ({ node }) => quoteOf(text, node)) ?? '"';
    this.#style = { indent: this.indent, listIndent: listIndent ?? this.indent, neededQuote };
  }

  /** Text gets the quotes of the node that it replaces or stands beside. */
  #styleLike(node: Node | undefined): YamlStyle {
    return { ...this.#style, quote: this.cautious ? '"' : quoteOf(this.text, node) };
  }

  /** True when a value goes on one line, though it stands in a block. */
  #staysInline(value: unknown, model: Node | undefined): boolean {
    if (this.cautious) return true;
    if (typeof value === 'string') return !!quoteOf(this.text, model);
    return model?.layout === 'flow' && !!model.entries?.length && Array.isArray(model.value) === Array.isArray(value);
  }

  #afterHead(value: unknown, hasKey: boolean, { start, node }: Entry, anchor = ''): string {
    const style = this.#styleLike(node);
    if (this.#staysInline(value, node)) return `${anchor} ${flowYaml(value, style, false)}`;
    return afterHead(value, hasKey, style, marginAt(this.text, start), anchor);
  }

  #document(value: unknown): string {
    return blockYaml(value, this.#style, '') ?? flowYaml(value, this.#style, false);
  }

  key(key: string, { parent, entry, spelling }: WritePosition): string {
    // Beside a key that is a bare number, such as a status code, another is one too.
    const isBareNumber = /^(0|[1-9]\d*)$/.test(key) && /\d/.test(this.text[entry?.start ?? -1] ?? '');
    return spelling ?? (isBareNumber ? key : yamlKey(key, this.#style, parent?.layout === 'flow'));
  }

  entry(key: string | undefined, value: unknown, position: WritePosition): string {
    const { parent, entry, leads } = position;
    if (parent?.layout === 'stream') {
      // The first document may have no marker, and needs one once another stands before it.
      const takesNoMarker = leads && entry && !this.text.startsWith('---', entry.start);
      return takesNoMarker ? `${this.#document(value)}\n---` : `---\n${this.#document(value)}`;
    }
    const isInFlow = parent?.layout === 'flow';
    const head = key === undefined ? '-' : `${this.key(key, position)}:`;
    if (!isInFlow) return head + this.#afterHead(value, key !== undefined, entry as Entry);
    return (key === undefined ? '' : `${head} `) + flowYaml(value, this.#styleLike(entry?.node), true);
  }

  replace(node: Node, value: unknown, { parent, entry }: WritePosition): Splice {
    if (!entry || parent?.layout === 'stream') return this.#replaceDocument(node, value);
    const anchor = node.anchor ? ` &${node.anchor}` : '';
    if (parent?.layout === 'block') return this.#replaceInBlock(node, value, entry, anchor);
    const written = `${anchor} ${flowYaml(value, this.#styleLike(node), true)}`;
    if (entry.key === undefined) return { start: entry.start, end: node.end, text: written.trimStart() };
    return { start: entry.head ?? node.end, end: node.end, text: entry.head ? written : `:${written}` };
  }

  #replaceDocument({ start, end }: Node, value: unknown): Splice {
    const before = indentationAt(this.text, start) === '' ? '' : '\n';
    const after = start === this.text.length ? '\n' : '';
    return { start, end, text: before + this.#document(value) + after };
  }

  #replaceInBlock(node: Node, value: unknown, entry: Entry, anchor: string): Splice {
    const { text } = this;
    const { head = node.start, key } = entry;
    const [first, ...rest] = this.#afterHead(value, key !== undefined, entry, anchor).split('\n');
    const lead = text.slice(head, node.start);
    const isSwap = !rest.length && node.end > node.start && node.layout !== 'block' && !lead.includes('!');
    if (isSwap) return { start: node.start, end: node.end, text: first.slice(anchor.length + 1) };
    // The comments before and after the old value go to the first line, since a block would take them for its text.
    const end = endOfLine(text, node.end);
    const comments = [...(lead.match(/[ \t]+#.*/g) ?? []), node.layout === 'block' ? '' : text.slice(node.end, end)];
    const remark = comments.join('').replace(/^#/, ' #').trimEnd();
    return { start: head, end, text: [first + remark, ...rest].join('\n') };
  }
}

/** The printer for one YAML text. */
export function yamlPrinter(text: string, root: Node, cautious: boolean): Printer {
  return new YamlPrinter(text, root, cautious);
}

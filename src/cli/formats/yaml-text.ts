import { stringify } from 'yaml';
import { Bare, isOtherNumberInOldYaml, isTypedInOldYaml } from '../data/bare.js';
import { spellingsOf } from '../data/key-spelling.js';
import { isNumber, type Numeral, toNumeral } from '../data/numbers.js';
import { partsOf, Tagged } from '../data/values.js';
import { printable, Trouble } from '../trouble.js';

/** How new YAML is written. */
export interface YamlStyle {
  indent: string;
  /** How far the dashes of a list stand in from its key. */
  listIndent: string;
  /** The quote that text gets even where it needs none, and the one that it gets where it does. */
  quote?: string;
  neededQuote: string;
}

/** What only double quotes can hold. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u;

/** Readers of YAML 1.1 must take it for text too, so `no` and `2024-01-01` get quotes. */
function needsNoQuotes(text: string, isInFlow: boolean): boolean {
  const breaksFlow = isInFlow && /[,?[\]{}]|^:/.test(text);
  if (breaksFlow || isTypedInOldYaml(text)) return false;
  return stringify(text, { lineWidth: 0, compat: 'yaml-1.1' }) === `${text}\n`;
}

/** Text on one line. */
export function yamlText(
  text: string,
  { quote, neededQuote }: Pick<YamlStyle, 'quote' | 'neededQuote'>,
  isInFlow: boolean,
): string {
  const needsEscapes = /[\n\t]/.test(text) || UNPRINTABLE.test(text);
  const staysBare = !needsEscapes && !quote && needsNoQuotes(text, isInFlow);
  if (staysBare) return text;
  if (!needsEscapes && (quote ?? neededQuote) === "'") return `'${text.replaceAll("'", "''")}'`;
  // YAML forbids these two in a file, even between quotes.
  return printable(JSON.stringify(text)).replaceAll('\ufffe', '\\ufffe').replaceAll('\uffff', '\\uffff');
}

/** A number in its own spelling, if YAML 1.1 reads that alike. There, an exponent needs a point before it and a sign. */
function yamlNumber({ spelling, exact }: Numeral): string {
  if (!isOtherNumberInOldYaml(spelling))
    return { NaN: '.nan', Infinity: '.inf', '-Infinity': '-.inf' }[spelling] ?? spelling;
  return (/e/i.test(spelling) ? spelling : exact).replace(/^([-+]?\d+)(?=e)/i, '$1.0').replace(/e(?=\d)/i, '$&+');
}

function tagText(tag: string): string {
  return tag[0] === '!' ? tag : `!<${tag}>`;
}

/** A key. It gets quotes only where it needs them. */
export function yamlKey(key: string, style: YamlStyle, isInFlow: boolean): string {
  return yamlText(key, { ...style, quote: undefined }, isInFlow);
}

function keyIn(object: unknown, key: string, style: YamlStyle, isInFlow: boolean): string {
  return spellingsOf(object, key)[0] ?? yamlKey(key, style, isInFlow);
}

/** A value on one line. */
export function flowYaml(value: unknown, style: YamlStyle, isInFlow: boolean): string {
  if (value instanceof Tagged) return `${tagText(value.tag)} ${flowYaml(value.value, style, isInFlow)}`;
  if (value instanceof Bare) return value.spelling;
  if (typeof value === 'string') return yamlText(value, style, isInFlow);
  if (isNumber(value)) return yamlNumber(toNumeral(value));
  const texts = partsOf(value)?.map(
    ([key, part]) => (key === undefined ? '' : `${keyIn(value, key, style, true)}: `) + flowYaml(part, style, true),
  );
  if (texts) return Array.isArray(value) ? `[${texts.join(', ')}]` : `{${texts.join(', ')}}`;
  if (value === null || typeof value === 'boolean') return `${value}`;
  throw new Trouble('YAML cannot hold this value');
}

/** True for text of several lines that a `|` block holds as it is. */
function fitsBlock(value: unknown): value is string {
  return (
    typeof value === 'string' && /^\S.*\n/.test(value) && !/\s\n$|\n[ \t]+$/.test(value) && !UNPRINTABLE.test(value)
  );
}

/** The entries of a container as a block. Its lines after the first start with `margin`. */
export function blockYaml(value: unknown, style: YamlStyle, margin: string): string | undefined {
  const parts = partsOf(value);
  const entries = parts?.map(
    ([key, part]) =>
      (key === undefined ? '-' : `${keyIn(value, key, style, false)}:`) +
      afterHead(part, key !== undefined, style, margin),
  );
  return entries?.join(`\n${margin}`) || undefined;
}

/** What follows the colon or dash of an entry in a block. `properties` is its anchor or tag, with a space before. */
export function afterHead(value: unknown, hasKey: boolean, style: YamlStyle, margin: string, properties = ''): string {
  if (value instanceof Tagged)
    return afterHead(value.value, hasKey, style, margin, `${properties} ${tagText(value.tag)}`);
  const step = !hasKey ? '  ' : Array.isArray(value) ? style.listIndent : style.indent;
  if (fitsBlock(value)) {
    const lines = value
      .replace(/\n$/, '')
      .split('\n')
      .map((line) => line && margin + step + line);
    return `${properties} ${value.endsWith('\n') ? '|' : '|-'}\n${lines.join('\n')}`;
  }
  const block = blockYaml(value, style, margin + step);
  if (block === undefined) return `${properties} ${flowYaml(value, style, false)}`;
  return hasKey || properties ? `${properties}\n${margin}${step}${block}` : ` ${block}`;
}

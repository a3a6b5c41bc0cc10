import { Composer, type CST, type Document, Lexer, Parser, type YAMLError } from 'yaml';
import { treeOf } from '../data/documents.js';
import { MAX_DEPTH, MAX_YAML_LENGTH, MAX_YAML_TOKENS, tooDeep } from '../data/limits.js';
import type { Entry, Format } from '../data/tree.js';
import { TextFault } from '../trouble.js';
import { yamlPrinter } from './yaml-printer.js';
import { YamlReader } from './yaml-reader.js';
import { blockYaml, flowYaml, yamlText } from './yaml-text.js';

/** What the words of a text show that the parser does not tell. */
interface YamlFindings {
  remarks: string[];
  /** Where the first quoted text stops short of its closing quote. */
  openQuote?: number;
}

function isOpenQuote(lexeme: string): boolean {
  const [quote] = lexeme;
  if (quote !== '"' && quote !== "'") return false;
  return !lexeme
    .slice(1)
    .replace(quote === '"' ? /\\./gs : /''/g, '')
    .endsWith(quote);
}

/** The concrete syntax, which has exact places. The limits hold here, since deeper or longer text ends the process. */
function* tokensOf(text: string, findings: YamlFindings): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  let isText = false;
  for (const lexeme of new Lexer().lex(text)) {
    if (!isText && /^[#&*]/.test(lexeme)) findings.remarks.push(lexeme.trimEnd());
    if (!isText && isOpenQuote(lexeme)) findings.openQuote ??= parser.offset + lexeme.length;
    // The lexer puts this character before plain text.
    isText = lexeme === '\x1f';
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(parser.offset);
    if (++count > MAX_YAML_TOKENS)
      throw new TextFault(`the file has over ${MAX_YAML_TOKENS} words, signs and spaces; split it`, parser.offset);
  }
  yield* parser.end();
}

function faultOf({ message, code, pos }: YAMLError): TextFault {
  return new TextFault(message.slice(0, 200), pos[0], `this is not YAML: ${code.replaceAll('_', ' ').toLowerCase()}`);
}

function checked(document: Document.Parsed, text: string, { openQuote = Infinity }: YamlFindings): Document.Parsed {
  const [error] = document.errors;
  if (!error) return document;
  // The parser ends a quoted text at a line that is not indented enough, though many other readers go on.
  const toNextLine = openQuote <= error.pos[0] ? text.slice(openQuote).search(/\S/) : -1;
  if (toNextLine < 0) throw faultOf(error);
  const advice = 'indent this line further, or close the quote above it';
  throw new TextFault(`a quoted text goes on here; ${advice}`, openQuote + toNextLine);
}

/**
 * The parser looks at the environment for every token. That is slow, and under `LOG_TOKENS` or `LOG_STREAM` it prints
 * the whole file among our output, secrets included.
 */
function withoutEnvironment(action: () => void): void {
  const { env } = process;
  process.env = {};
  try {
    action();
  } finally {
    process.env = env;
  }
}

/** YAML. Several documents in one file are a list. */
export const yaml: Format = {
  parse(given, parsing) {
    if (given.length > MAX_YAML_LENGTH)
      throw new TextFault(`a YAML file may have ${MAX_YAML_LENGTH / 1e6} MB; split it`, 0);
    // The parser does not take a carriage return alone for a line end.
    const text = given.replace(/\r(?!\n)/g, '\n');
    const findings: YamlFindings = { remarks: [] };
    // Its own search for duplicate keys is quadratic.
    const composer = new Composer({
      keepSourceTokens: true,
      intAsBigInt: true,
      merge: true,
      uniqueKeys: false,
      resolveKnownTags: false,
    });
    const reader = new YamlReader(text, parsing);
    const entries: Entry[] = [];
    withoutEnvironment(() => {
      for (const document of composer.compose(tokensOf(text, findings)))
        entries.push(reader.readDocument(checked(document, text, findings)));
    });
    const [fault] = composer.streamInfo().errors;
    if (fault) throw faultOf(fault);
    return { ...treeOf(entries, text.length, parsing), remarks: findings.remarks };
  },
  printer: yamlPrinter,
  print(value, isOnOneLine) {
    const style = { indent: '  ', listIndent: '  ', neededQuote: '"' };
    return (isOnOneLine ? undefined : blockYaml(value, style, '')) ?? flowYaml(value, style, false);
  },
  isYaml: true,
  separator: '---',
  requote(value, [quote]) {
    const isQuoted = quote === '"' || quote === "'";
    return isQuoted && typeof value === 'string' ? yamlText(value, { quote, neededQuote: quote }, false) : undefined;
  },
};

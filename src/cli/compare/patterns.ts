import { clone } from 'deepsmith';
import { REDACTED } from '../data/bare.js';
import { forEachDocument, forOnlyDocument, isListOfDocuments } from '../data/documents.js';
import { isSameData } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { withoutSecrets } from './secrets.js';
import { isOpen } from './tags.js';

/** The flags that take patterns. */
export type PatternFlag = 'ignore' | 'only' | 'redact';

/** What the patterns of a flag mean in these files: in a list of documents, they also hold for each. */
export function widened(flag: PatternFlag, patterns: string[], files: DataFile[]): string[] {
  const isSecret = flag === 'redact';
  const hasRecords = isSecret && files.some(({ root }) => root.layout === 'stream');
  if (hasRecords || files.some(isListOfDocuments)) return forEachDocument(patterns);
  // A closing `---` looks like a list. And a secret must stay one when the other documents go.
  const mayMeanList = files.some((file) => (isSecret ? file.format.isYaml : file.hasSeparator));
  return mayMeanList ? forOnlyDocument(patterns) : patterns;
}

/** True when one of the patterns matches a value, or a part of it. */
export function matchesIn(value: unknown, patterns: string[]): boolean {
  if (!isOpen(value)) return withoutSecrets(value, patterns) === REDACTED;
  return !isSameData(value, clone(value, { ignore: patterns, references: 'tree', symbols: false }));
}

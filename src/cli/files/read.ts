import { createReadStream, readFileSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { MAX_BYTES } from '../data/limits.js';
import type { Format, ParseSettings, Tree } from '../data/tree.js';
import { type FormatName, formatNameOf, loadFormat } from '../formats/choose.js';
import { evidentFormat, formatOfContent, isProse } from '../formats/recognise.js';
import { locate, TextFault, Trouble, unlessTrouble } from '../trouble.js';
import { decodeText, type Encoding } from './encoding.js';

/** A file's text. */
export interface TextFile {
  /** What messages call it. */
  name: string;
  text: string;
  encoding: Encoding;
}

/** A file whose format is known. */
export interface SourceFile extends TextFile {
  format: Format;
}

/** A file that has been parsed. */
export interface DataFile extends SourceFile, Tree {
  parsing: ParseSettings;
}

/** What the system says of a file that it could not read or write. */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function readBytes(path: string): Buffer | Promise<Buffer> {
  if (path === '-') return readStream(process.stdin);
  const stats = statSync(path);
  // A pipe or a device tells no size, and may never end.
  if (!stats.isFile() || !stats.size) return readStream(createReadStream(path));
  checkSize(stats.size);
  return readFileSync(path);
}

/** Reads a file, or standard input for `-`. */
export async function readText(path: string, name = path === '-' ? 'standard input' : path): Promise<TextFile> {
  let bytes: Buffer;
  try {
    bytes = await readBytes(path);
  } catch (error) {
    throw new Trouble(`cannot read ${name}: ${systemReason(error)}`);
  }
  return { name, ...decodeText(bytes, name) };
}

/** Parses a file's text. A fault names its line and column. */
export function parseFile(file: TextFile, format: Format, parsing: ParseSettings): DataFile {
  try {
    return { ...file, format, parsing, ...format.parse(file.text, parsing) };
  } catch (error) {
    throw error instanceof TextFault ? locate(error, file.name, file.text) : error;
  }
}

/** The file as it would be with other text. Throws a `TextFault` if that does not parse. */
export function withText(file: DataFile, text: string): DataFile {
  const parsing = { ...file.parsing, asStream: file.root.layout === 'stream' };
  return { ...file, text, ...file.format.parse(text, parsing) };
}

/** The file with other text, read as before, or `undefined` if that does not parse. */
export function ifParses(file: SourceFile & { parsing: ParseSettings }, text: string): DataFile | undefined {
  return unlessTrouble(() => parseFile({ ...file, text }, file.format, file.parsing));
}

/** Refuses `-` for more than one file. */
export function checkOneInput(paths: string[]): void {
  if (paths.filter((path) => path === '-').length > 1) throw new Trouble('only one file can be standard input');
}

/** Gives each file its format: that of `--input`, or of its extension, or else of its content. */
export async function withFormats(files: TextFile[], paths: string[], input?: FormatName): Promise<SourceFile[]> {
  const named = paths.map((path) => input ?? formatNameOf(path));
  const known = files.map(({ text }, index) => named[index] ?? evidentFormat(text));
  const names = files.map(
    ({ text }, index) => named[index] ?? (text.trim() ? formatOfContent(text, known) : undefined),
  );
  const ofEmpty = names.find(Boolean) ?? 'yaml';
  return Promise.all(
    files.map(async (file, index) => ({ ...file, format: await loadFormat(names[index] ?? ofEmpty) })),
  );
}

/** Reads the files of a command. */
export async function readSources(paths: string[], input: FormatName | undefined): Promise<SourceFile[]> {
  checkOneInput(paths);
  const files: TextFile[] = [];
  for (const path of paths) files.push(await readText(path));
  const sources = await withFormats(files, paths, input);
  const isYamlBySign = (path: string): boolean => (input ?? formatNameOf(path)) === 'yaml';
  // To YAML, any prose is one text.
  const prose = sources.find(({ format, text }) => format.isYaml && !paths.some(isYamlBySign) && isProse(text));
  if (prose) throw new Trouble(`cannot tell the format of ${prose.name}; name it with --input json, jsonl or yaml`);
  return sources;
}

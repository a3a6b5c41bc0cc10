import { createReadStream, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { MAX_BYTES } from '../data/limits.js';
import type { Format, Reading, Tree } from '../data/tree.js';
import { type FormatName, formatNameOf, loadFormat } from '../formats/choose.js';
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
  reading: Reading;
}

/** What the system says of a file that it could not read or write. */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** Reads a file, or standard input for `-`. */
export async function readText(path: string, name = path === '-' ? 'standard input' : path): Promise<TextFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // One chunk for the whole file saves a copy. A pipe has no size.
    const highWaterMark = path === '-' ? 0 : Math.min(statSync(path).size + 65_536, MAX_BYTES + 1);
    for await (const chunk of highWaterMark ? createReadStream(path, { highWaterMark }) : process.stdin) {
      size += chunk.length;
      if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Trouble(`cannot read ${name}: ${systemReason(error)}`);
  }
  return { name, ...decodeText(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks), name) };
}

/** Parses a file's text. A fault names its line and column. */
export function parseFile(file: TextFile, format: Format, reading: Reading): DataFile {
  try {
    return { ...file, format, reading, ...format.parse(file.text, reading) };
  } catch (error) {
    throw error instanceof TextFault ? locate(error, file.name, file.text) : error;
  }
}

/** The file as it would be with other text. Throws a `TextFault` if that does not parse. */
export function withText(file: DataFile, text: string): DataFile {
  const reading = { ...file.reading, asStream: file.root.layout === 'stream' };
  return { ...file, text, ...file.format.parse(text, reading) };
}

/** The file with other text, read as before, or `undefined` if that does not parse. */
export function ifParses(file: SourceFile & { reading: Reading }, text: string): DataFile | undefined {
  return unlessTrouble(() => parseFile({ ...file, text }, file.format, file.reading));
}

/** Refuses `-` for more than one file. */
export function checkOneInput(paths: string[]): void {
  if (paths.filter((path) => path === '-').length > 1) throw new Trouble('only one file can be standard input');
}

/** True for text that can only be meant as JSON. */
export function startsAsJson({ text }: TextFile): boolean {
  return /^\s*[[{/]/.test(text);
}

/** Reads the files of a command. One whose name tells no format has that of the others, or is JSON if it starts so. */
export async function readSources(paths: string[], input: FormatName | undefined): Promise<SourceFile[]> {
  checkOneInput(paths);
  const files: SourceFile[] = [];
  for (const path of paths) {
    const file = await readText(path);
    const name = input ?? [path, ...paths].map(formatNameOf).find(Boolean) ?? (startsAsJson(file) && 'json');
    if (!name) throw new Trouble(`cannot tell the format of ${file.name}; name it with --input json, jsonl or yaml`);
    files.push({ ...file, format: await loadFormat(name) });
  }
  return files;
}

/** Reads and parses the files of a command. */
export async function readFiles(paths: string[], input: FormatName | undefined, reading: Reading): Promise<DataFile[]> {
  return (await readSources(paths, input)).map((file) => parseFile(file, file.format, reading));
}

/** Versions of one file. When one has several YAML documents, the single document of another is a list of one. */
export function asVersions(files: DataFile[]): DataFile[] {
  const streamed = files.find(({ root }) => root.layout === 'stream')?.format;
  const isSingle = ({ format, root }: DataFile): boolean => format === streamed && !Array.isArray(root.value);
  return files.map((file) =>
    isSingle(file) ? parseFile(file, file.format, { ...file.reading, asStream: true }) : file,
  );
}

import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Trouble } from '../trouble.js';
import { systemReason } from './read.js';

/** Where a result goes. */
export interface OutputOptions {
  output?: string;
  inPlace?: boolean;
}

/** Only root may give a file away. Others can still keep its group, if they are in it. */
function keepOwner(path: string, { uid, gid }: Stats): void {
  for (const owner of [uid, -1]) {
    try {
      chownSync(path, owner, gid);
      return;
    } catch {
      // The file stays the writer's, as any new file would.
    }
  }
}

function replaceFile(path: string, content: Buffer | string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A pipe or a device cannot be replaced, only written to.
  if (old && !old.isFile()) {
    writeFileSync(path, content);
    return;
  }
  if (old) accessSync(path, constants.W_OK);
  const target = old ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.deepsmith-${crypto.randomUUID()}`);
  try {
    writeFileSync(temporary, content, { mode: old?.mode, flag: 'wx', flush: true });
    if (old) keepOwner(temporary, old);
    // A change of the owner clears the set-user-ID bit, so the mode comes second.
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes a file whole or not at all. It keeps its mode and, where it may, its owner. A link stays a link. */
export function writeWhole(path: string, content: Buffer | string): void {
  try {
    replaceFile(path, content);
  } catch (error) {
    throw new Trouble(`cannot write ${path}: ${systemReason(error)}`);
  }
}

/** The file that a result goes to; `undefined` for standard output. `edited` is the one that `--in-place` means. */
export function destinationOf({ output, inPlace }: OutputOptions, edited?: string): string | undefined {
  if (inPlace && output !== undefined) throw new Trouble('give either --in-place or --output');
  if (inPlace && edited === '-') throw new Trouble('standard input cannot be edited in place');
  return inPlace ? edited : output === '-' ? undefined : output;
}

/** Writes a result to its destination. */
export function deliver(destination: string | undefined, content: Buffer | string): void {
  if (destination === undefined) process.stdout.write(content);
  else writeWhole(destination, content);
}

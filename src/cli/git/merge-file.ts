import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Trouble } from '../trouble.js';
import { git } from './run.js';

/** The statuses of `git merge-file` above this are failures. Those up to it count conflicts. */
const MOST_CONFLICTS = 127;

/** The words of a `git merge-file` that leaves its result in our file, unless `flags` say otherwise. The three paths follow them. */
export function mergeFileWords(markerSize: number | string, ...flags: string[]): string[] {
  return ['merge-file', ...flags, '-L', 'ours', '-L', 'base', '-L', 'theirs', `--marker-size=${markerSize}`, '--'];
}

/** What is so without git, or without a folder for temporary files. */
function unlessUnavailable<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Trouble || (error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}

/** Git's merge of three texts by their lines, with its markers; `undefined` if git cannot be run. */
export function mergeByLines(texts: string[], markerSize: number): { text: string; isClean: boolean } | undefined {
  return unlessUnavailable(() => {
    const folder = mkdtempSync(join(tmpdir(), 'deepsmith-'));
    try {
      const [base, ours, theirs] = texts.map((text, index) => {
        const path = join(folder, `${index}`);
        writeFileSync(path, text);
        return path;
      });
      const { status, stdout } = git([...mergeFileWords(markerSize, '--stdout'), ours, base, theirs]);
      if (status === null || status > MOST_CONFLICTS) return undefined;
      return { text: stdout, isClean: status === 0 };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}

/** The `merge.conflictStyle` in force in this folder. */
export function conflictStyle(): 'merge' | 'diff3' | 'zdiff3' {
  const style = unlessUnavailable(() => git(['config', 'merge.conflictStyle']).stdout.trim());
  return style === 'diff3' || style === 'zdiff3' ? style : 'merge';
}

import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { MAX_BYTES } from '../data/limits.js';
import { systemReason } from '../files/read.js';
import { Trouble } from '../trouble.js';

/** Runs git. With `isShown`, what it prints goes to the user. */
export function git(parameters: string[], isShown = false): SpawnSyncReturns<string> {
  const result = spawnSync('git', parameters, {
    encoding: 'utf8',
    maxBuffer: 4 * MAX_BYTES,
    stdio: isShown ? 'inherit' : 'pipe',
  });
  if (result.error) throw new Trouble(`cannot run git: ${systemReason(result.error)}`);
  return result;
}

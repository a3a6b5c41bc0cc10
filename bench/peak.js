import { readFileSync, writeFileSync } from 'node:fs';

const peak = () => Number(/VmHWM:\s+(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024;

/** By how many megabytes `work` raises the process's peak resident memory. Only Linux can tell; elsewhere it is null. */
export async function addedMemory(work) {
  if (process.platform !== 'linux') return null;
  globalThis.gc();
  globalThis.gc();
  // Freed pages go back to the system a moment later.
  await new Promise((resolve) => setTimeout(resolve, 200));
  // This write resets the peak, so that making the input does not count.
  writeFileSync('/proc/self/clear_refs', '5');
  const before = peak();
  globalThis.sink = work();
  return peak() - before;
}

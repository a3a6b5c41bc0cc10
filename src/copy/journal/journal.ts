import { type CopyRun, fail, raise, type Transaction, type Write } from '../run.js';

/** A transaction with nothing in it. */
export function newTransaction(): Transaction {
  return { drafts: new Map(), writes: [], removals: [], saved: new Set() };
}

/**
 * Performs the held-back writes. Only setters and other user code can fail by now; then every write is
 * undone, last first. Removals come at the end, since undoing one would not bring back the order of keys.
 */
export function commit(run: CopyRun, { writes, removals, saved }: Transaction): void {
  const undos: (() => void)[] = [];
  const attempt = (write: Write): void => {
    try {
      undos.push(write.prepare(saved));
      write.perform();
    } catch (error) {
      fail(run, error, write.at);
    }
  };
  run.transaction = undefined;
  try {
    for (const batch of [writes, removals]) {
      batch.forEach(attempt);
      raise(run);
    }
  } catch (error) {
    for (const undo of undos.reverse()) {
      try {
        undo();
      } catch {
        // A setter may refuse its own old value. The other writes must be undone all the same.
      }
    }
    throw error;
  }
}

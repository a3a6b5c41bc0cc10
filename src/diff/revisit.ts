import type { Scope } from '../compare/scope.js';
import { annotate, notesOn, placedAt, stepsOf } from '../core/changes.js';
import { refusal } from '../core/errors.js';
import { MAX_REPEATS } from '../core/limits.js';
import { slotFor } from '../core/pair-table.js';
import type { Path, Trail } from '../core/path.js';
import type { DiffRun, Finding, Findings } from './run.js';

/** A shared branch that changed has changed under each of its paths. */
function repeatChanges(run: DiffRun, findings: Findings, finding: Finding, at: Trail): void {
  if (finding.first === finding.end) return;
  const prefix = stepsOf(at);
  const move = (path: Path): Path => prefix.concat(path.slice(finding.at?.depth));
  for (const change of run.changes.slice(finding.first, finding.end)) {
    const path = move(change.path);
    const repeated = change.kind === 'moved' ? { ...change, path, from: move(change.from) } : { ...change, path };
    run.changes.push(placedAt(at, annotate(repeated, notesOn(change))));
    findings.repeats += path.length;
    if (findings.repeats > MAX_REPEATS) {
      throw refusal(
        'DEPTH',
        `shared references would repeat changes past ${MAX_REPEATS} path steps; use equal or ignore`,
      );
    }
  }
}

/** Walks each pair of containers once, however many paths lead to it. */
export function walkOnce(
  run: DiffRun,
  findings: Findings,
  [a, b]: unknown[],
  scope: Scope,
  at: Trail,
  walk: () => void,
): void {
  const { links } = findings;
  const slot = slotFor(findings.pairs, a, b, scope);
  if (slot.note?.looped) {
    links.push({ from: at, to: slot.note.at });
    findings.lowest = Math.min(findings.lowest, slot.note.order);
    return;
  }
  if (slot.note) {
    repeatChanges(run, findings, slot.note, at);
    return;
  }
  const finding = { at, first: run.changes.length, end: 0, order: findings.entered++, looped: true };
  const firstLink = links.length;
  const outerLowest = findings.lowest;
  slot.note = finding;
  findings.lowest = Infinity;
  const queue: Findings['stack'] = [];
  findings.queue = queue;
  walk();
  findings.queue = undefined;
  queue.push(() => {
    finding.end = run.changes.length;
    // Cycles that lie wholly inside an unchanged branch need no mending.
    if (finding.first === finding.end && findings.lowest >= finding.order) links.length = firstLink;
    finding.looped = links.length > firstLink;
    findings.lowest = Math.min(findings.lowest, outerLowest);
  });
  for (const next of queue.reverse()) findings.stack.push(next);
}

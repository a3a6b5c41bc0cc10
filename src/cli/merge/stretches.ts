// A diff by lines finds the lines that two different items happen to share, and so cuts one conflict into several. Keeping
// both sides of those would blend the items. This joins them again.

/** Some lines of a merged file: ours and theirs, which are the same unless they conflict, and the base's. */
export interface Stretch {
  sides: string[][];
  base: string[];
  isConflict: boolean;
}

/** The characters of a text from `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

/** For each stretch, whether a span of one side's text reaches from the stretches before it into it or past it. */
function bondsIn(stretches: Stretch[], side: number, spans: Span[]): boolean[] {
  const waiting = spans.toSorted((a, b) => b.start - a.start);
  let [offset, reach] = [0, 0];
  return stretches.map(({ sides }) => {
    while (waiting.length && waiting[waiting.length - 1].start < offset)
      reach = Math.max(reach, (waiting.pop() as Span).end);
    const isBound = reach > offset;
    for (const line of sides[side]) offset += line.length;
    return isBound;
  });
}

/** The stretches in runs. Each starts a new one, unless `continues` says so of it. */
function runsOf(stretches: Stretch[], continues: (index: number) => boolean): Stretch[][] {
  const runs: Stretch[][] = [];
  stretches.forEach((stretch, index) => {
    if (index > 0 && continues(index)) runs[runs.length - 1].push(stretch);
    else runs.push([stretch]);
  });
  return runs;
}

function joined(run: Stretch[]): Stretch {
  if (run.length === 1) return run[0];
  return {
    sides: [0, 1].map((side) => run.flatMap(({ sides }) => sides[side])),
    base: run.flatMap(({ base }) => base),
    isConflict: run.some(({ isConflict }) => isConflict),
  };
}

/** The stretches, with each conflict widened until it cuts none of the spans that `wholes` lists for each side. */
export function keepingWhole(stretches: Stretch[], wholes: Span[][]): Stretch[] {
  const bonds = wholes.map((spans, side) => bondsIn(stretches, side, spans));
  const widened = runsOf(stretches, (index) => bonds.some((side) => side[index])).map(joined);
  return runsOf(widened, (index) => widened[index - 1].isConflict && widened[index].isConflict).map(joined);
}

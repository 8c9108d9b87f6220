const GOLDEN = (3 - Math.sqrt(5)) / 2;

export interface Sample {
  readonly x: number;
  readonly value: number;
}

/** A local maximum of f by golden sections, given a sample between `low` and `high` that neither end exceeds. */
export function refineMaximum(
  f: (x: number) => number,
  low: number,
  inner: Sample,
  high: number,
  steps: number,
): Sample {
  let best = inner;
  for (let step = 0; step < steps; step++) {
    const isAbove = high - best.x > best.x - low;
    const x = best.x + GOLDEN * ((isAbove ? high : low) - best.x);
    const tried = { x, value: f(x) };
    const loser = tried.value > best.value ? best : tried;
    if (loser === best) best = tried;
    if (loser.x > best.x) high = loser.x;
    else low = loser.x;
  }
  return best;
}

// A unit with constant rates, between two tests. It works, is under repair, or has a hidden failure, which lasts. The first
// two states form a linear system of order two, solved here as sums of terms that are never negative, so that a small
// probability keeps its digits.

export interface Rates {
  /** Of the failures that show at once, and of those that stay hidden. */
  readonly shown: number;
  readonly hidden: number;
  /** Infinity where a repair takes no time. */
  readonly repair: number;
}

export interface Passage {
  working: number;
  underRepair: number;
  /** The expected time at work. The chance of a hidden failure has grown by this times its rate. */
  upTime: number;
}

/** Where this times the faster rate is less, the difference in `twiceDecayed` would lose digits. */
const SERIES_BELOW = 0.125;

/** The integral of exp(−rate·s) from 0 to t. */
function decayed(rate: number, t: number): number {
  const exponent = rate * t;
  return exponent < 1e-17 ? t : -Math.expm1(-exponent) / rate;
}

/** The integral of `mixed`, which is the convolution of the two decays. */
function twiceDecayed(slow: number, fast: number, t: number, mixed: number): number {
  if (fast * t > SERIES_BELOW) return (decayed(slow, t) - mixed) / fast;
  let sum = 0.5;
  for (let n = 3, power = 0.5, term = 0.5; Math.abs(term) > 1e-17; n++) {
    power *= (-slow * t) / n;
    term = power - (term * fast * t) / n;
    sum += term;
  }
  return sum * t * t;
}

export interface Stretch {
  /** The next call overwrites the answer. */
  after(t: number, working: number, underRepair: number): Passage;
  readonly fastestRate: number;
}

export function stretchOf({ shown, hidden, repair }: Rates): Stretch {
  const passage = { working: 0, underRepair: 0, upTime: 0 };
  if (repair === Infinity) {
    return {
      fastestRate: hidden,
      after(t, working, underRepair) {
        passage.working = (working + underRepair) * Math.exp(-hidden * t);
        passage.upTime = (working + underRepair) * decayed(hidden, t);
        return passage;
      },
    };
  }
  const failure = shown + hidden;
  const gap = Math.hypot(failure - repair, 2 * Math.sqrt(shown) * Math.sqrt(repair));
  const fast = (failure + repair + gap) / 2;
  const slow = fast && hidden * (repair / fast);
  // `fast` less each state's own rate. Their product is shown × repair.
  const larger = (Math.abs(failure - repair) + gap) / 2;
  const smaller = larger && shown * (repair / larger);
  const [staysWorking, staysUnderRepair] = repair > failure ? [larger, smaller] : [smaller, larger];
  return {
    fastestRate: fast,
    after(t, working, underRepair) {
      const direct = Math.exp(-fast * t);
      const mixed = Math.exp(-slow * t) * decayed(gap, t);
      const toWork = staysWorking * working + repair * underRepair;
      passage.working = working * direct + toWork * mixed;
      passage.underRepair = underRepair * direct + (shown * working + staysUnderRepair * underRepair) * mixed;
      passage.upTime = working * decayed(fast, t) + toWork * twiceDecayed(slow, fast, t, mixed);
      return passage;
    },
  };
}

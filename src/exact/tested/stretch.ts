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

/** A difference of two decays keeps its digits once their exponents are this far apart. */
const APART = 0.125;

/** The integral of exp(−rate·s) from 0 to t. Most exponents are so small that a few terms of its series will do. */
function decayed(rate: number, t: number): number {
  const x = rate * t;
  if (x > 0.01) return -Math.expm1(-x) / rate;
  return t * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720 - x / 5040))))));
}

/** exp(−rate·t), given that integral. */
const decayOf = (rate: number, t: number, integral: number) =>
  rate * t < 1 ? 1 - rate * integral : Math.exp(-rate * t);

/** The integral of the convolution of two decays, by its series. */
function twiceDecayed(slow: number, fast: number, t: number): number {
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
        const integral = decayed(hidden, t);
        passage.working = (working + underRepair) * decayOf(hidden, t, integral);
        passage.upTime = (working + underRepair) * integral;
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
      const slowIntegral = decayed(slow, t);
      const slowDecay = decayOf(slow, t, slowIntegral);
      const mixed = gap * t > APART ? (slowDecay - direct) / gap : slowDecay * decayed(gap, t);
      const toWork = staysWorking * working + repair * underRepair;
      passage.working = working * direct + toWork * mixed;
      passage.underRepair = underRepair * direct + (shown * working + staysUnderRepair * underRepair) * mixed;
      passage.upTime =
        fast * t > APART
          ? (working * (1 - direct) + toWork * (slowIntegral - mixed)) / fast
          : working * decayed(fast, t) + toWork * twiceDecayed(slow, fast, t);
      return passage;
    },
  };
}

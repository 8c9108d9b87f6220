// The long run of a chain whose rates vary with age. It is followed until the rates stop changing, or until it
// has left the states where they matter; from there on it is an ordinary chain.
import { FOREVER } from "../distributions/survival.js";
import { LimitError } from "../errors.js";
import { arrangeChain, type Chain, classesOf, frozenAt } from "./chain.js";
import { mayNeverFail } from "./long-run.js";
import type { Transient } from "./transient/transient.js";

const NEVER_STEADY = "some rates never stop changing with age; ask for a late time instead";
const GROWTH = 2;
/** A reliability that falls no faster than 1/t, this many times past all lives and stays, is taken to go on so. */
const AGES = 1e60;

/** The age from which no rate changes, if there is one. */
function lastChange({ ageing }: Chain): number | undefined {
  let last = 0;
  for (const life of ageing!.lives) {
    const end = life.breakpoints.at(-1) ?? 0;
    const rate = life.hazard(FOREVER);
    const steady = [1, 1.001, 2, 1000].every((factor) => life.hazard(factor * end) === rate);
    if (end === 0 || rate === Infinity || !steady) return undefined;
    last = Math.max(last, end);
  }
  return last;
}

/** An ordinary chain that starts as this one is at `age`, and keeps the rates it has then. */
function continuation(chain: Chain, age: number | undefined, initial: Float64Array): Chain {
  const { size, rowStart, target, down, instantFailures } = chain;
  const from = new Int32Array(target.length);
  for (let state = 0; state < size; state++) from.fill(state, rowStart[state], rowStart[state + 1]);
  const { rate } = frozenAt(chain, age);
  const given = { states: size, initial, down, from, to: target, rate, ageing: undefined, nameOf: String };
  const rest = arrangeChain({ ...given, instantFailures }, false);
  return { ...rest, source: rest.source.map((state) => chain.source[state]!) };
}

/** For each life, a time by which it has gathered some hazard, but not much. */
function earlyTimes({ ageing }: Chain): number[] {
  return ageing!.lives.map((life) => life.timeAt(Math.min(0.1, life.cumulativeHazard(FOREVER) / 2)));
}

function firstTime(chain: Chain): number {
  return Math.max(
    1 / FOREVER,
    earlyTimes(chain).reduce((a, b) => Math.min(a, b), FOREVER),
  );
}

/** The longest of the times that the lives and the constant rates set. */
function lastTime(chain: Chain): number {
  const stay = frozenAt(chain, undefined).rate.reduce(
    (longest, rate) => (rate > 0 ? Math.max(longest, 1 / rate) : longest),
    0,
  );
  return earlyTimes(chain).reduce((a, b) => Math.max(a, b), stay);
}

/** An ordinary chain with the same limit. Throws a LimitError if the rates go on changing where it ends up. */
export function settledChain(chain: Chain, transient: Transient): Chain {
  const last = lastChange(chain);
  if (last !== undefined) return continuation(chain, last, transient.probabilitiesAt(last));

  const lasting = new Uint8Array(chain.size);
  for (const { from, to, closed } of classesOf(chain)) {
    const lives = chain.ageing!.lifeOf.subarray(chain.rowStart[from], chain.rowStart[to]);
    if (closed && lives.some((life) => life >= 0)) throw new LimitError(NEVER_STEADY);
    if (closed) lasting.fill(1, from, to);
  }
  for (let t = firstTime(chain); t < FOREVER; t *= GROWTH) {
    const probabilities = transient.probabilitiesAt(t);
    const arrived = probabilities.map((share, state) => share * lasting[state]!);
    const least = arrived.reduce((min, share) => (share > 0 ? Math.min(min, share) : min), 1);
    const onTheWay = probabilities.reduce((sum, share, state) => sum + share * (1 - lasting[state]!), 0);
    if (onTheWay <= 1e-12 * least) return continuation(chain, undefined, arrived);
  }
  throw new LimitError(NEVER_STEADY);
}

/** The mean time to failure of a chain that stops there. */
export function ageingTimeToFailure(chain: Chain, transient: Transient): number {
  if (mayNeverFail(chain)) return Infinity;
  const remote = AGES * lastTime(chain);
  for (let t = firstTime(chain); t < FOREVER; t *= GROWTH) {
    const { up, flow, upTime } = transient.momentAt(t);
    // A slow state may hold little now and yet last long, so next to nothing must be left.
    if (up * t <= 1e-25 * upTime) return upTime;
    if (t > remote && flow * t <= up) break;
  }
  return Infinity;
}

// Open-PSA's `periodic-test`: a chain of three states, which passes through a test and a time of operation in turn.
import { stretchOf } from "../../exact/tested/stretch.js";

/** The arguments of the full form, in its order, but for the time. */
interface PeriodicTest {
  readonly rate: number;
  readonly rateUnderTest: number;
  readonly repairRate: number;
  readonly interval: number;
  readonly first: number;
  /** The chance that the start of a test fails the unit. */
  readonly harm: number;
  readonly duration: number;
  readonly isAvailableUnderTest: boolean;
  /** The chance that a test finds a failure, which each test has anew. */
  readonly detection: number;
  /** The chance that it is left failed after a test or a repair. */
  readonly badRestart: number;
}

/** From 4, 5 or 11 arguments. The time, which is the last, is left out. */
export function periodicTestOf(values: readonly number[]): PeriodicTest {
  const [rate, ...rest] = values.slice(0, -1);
  // The short forms lack the rate under test, and the shortest the repair rate too.
  const full = [rate, ...[0, Infinity].slice(0, Math.max(4 - rest.length, 0)), ...rest];
  return {
    rate: full[0]!,
    rateUnderTest: full[1]!,
    repairRate: full[2]!,
    interval: full[3]!,
    first: full[4]!,
    harm: full[5] ?? 0,
    duration: full[6] ?? 0,
    isAvailableUnderTest: full[7] !== 0,
    detection: full[8] ?? 1,
    badRestart: full[9] ?? 0,
  };
}

/** The chances that it works, has failed unseen, and is under repair. */
type State = readonly [number, number, number];
/** What becomes of each of those states. */
type Step = readonly [State, State, State];

function follow(state: State, step: Step): State {
  const to = (i: number) => state[0] * step[0][i]! + state[1] * step[1][i]! + state[2] * step[2][i]!;
  const total = to(0) + to(1) + to(2);
  return [to(0) / total, to(1) / total, to(2) / total];
}

const chain = (a: Step, b: Step): Step => [follow(a[0], b), follow(a[1], b), follow(a[2], b)];

const failsWithin = (exposure: number) => -Math.expm1(-exposure);

function operating({ rate, repairRate, badRestart }: PeriodicTest, time: number): Step {
  const { working, underRepair, upTime } = stretchOf({ shown: 0, hidden: rate, repair: repairRate }).after(
    time,
    0,
    1,
  );
  const failedAgain = rate * upTime;
  return [
    [Math.exp(-rate * time), failsWithin(rate * time), 0],
    [0, 1, 0],
    [(1 - badRestart) * working, failedAgain + badRestart * working, underRepair],
  ];
}

/** A test until it is about to end. A unit that is under repair at its start is not tested. */
function underTest(test: PeriodicTest, time: number): Step {
  const { harm, rateUnderTest } = test;
  const exposure = rateUnderTest * time;
  const [, failed, underRepair] = operating(test, time);
  return [
    [(1 - harm) * Math.exp(-exposure), harm + (1 - harm) * failsWithin(exposure), 0],
    failed,
    underRepair,
  ];
}

function wholeTest(test: PeriodicTest): Step {
  const { detection, badRestart } = test;
  const [working, failed, underRepair] = underTest(test, test.duration);
  const ending: Step = [
    [1 - badRestart, badRestart, 0],
    [0, 1 - detection, detection],
    [0, 0, 1],
  ];
  return [follow(working, ending), follow(failed, ending), underRepair];
}

/** Times this close, relatively, are one: seven intervals of 8760 / 7 end at 8760, whatever their last digits. */
const ROUNDING = 1e-14;

/** Just before `t`, should a test start or end then. NaN for arguments out of range. */
export function periodicUnavailability(test: PeriodicTest, t: number): number {
  const { rate, interval, first, harm, duration, detection, badRestart } = test;
  if (Math.max(harm, detection, badRestart) > 1 || duration > interval) return Number.NaN;
  const justBefore = t * (1 - ROUNDING);
  if (justBefore <= first) return failsWithin(rate * t);
  const cycles = Math.ceil((justBefore - first) / interval) - 1;
  if (!Number.isFinite(cycles)) return Number.NaN;

  let state = operating(test, first)[0];
  let step = chain(wholeTest(test), operating(test, interval - duration));
  for (let left = cycles; left > 0; left = Math.floor(left / 2), step = chain(step, step)) {
    if (left % 2 === 1) state = follow(state, step);
  }
  const since = Math.max(t - first - cycles * interval, 0);
  const isUnderTest = duration > 0 && since - t * ROUNDING <= duration;
  const last = isUnderTest
    ? underTest(test, since)
    : chain(wholeTest(test), operating(test, since - duration));
  const isOut = isUnderTest && !test.isAvailableUnderTest;
  const [, failed, underRepair] = follow(state, isOut ? [last[1], last[1], last[2]] : last);
  return Math.min(failed + underRepair, 1);
}

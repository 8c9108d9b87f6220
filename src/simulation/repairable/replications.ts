// The runs that a steady state is estimated from: each is watched over a window, after a warm-up.
import { isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Machine } from "../../behaviour/types.js";
import { IN_LEDGER, TOTALS } from "../../kernels/events/tally.js";
import type { System } from "../../model/system.js";
import type { Job } from "../job.js";
import { compileSystem } from "./compile.js";
import { type LedgerRow, ledgerByTime } from "./ledger.js";
import { cycleOf, stagger } from "./phases.js";
import { FOLLOW_NONE, loadProgram, type Program, stepsPerTrial } from "./program.js";
import type { LongRun } from "./settling.js";
import type { Stratum } from "./strata.js";
import { errorOfMean, ROUNDING, type SumsAtTime, sumsByTime } from "./sums.js";

/** The work of one attempt. */
const STEPS = 1e7;
const FEWEST_TRIALS = { inAll: 50, inStratum: 10 };
/** Planned work makes runs long however well they mix. Such a plant may take so many steps, for no fewer trials than this. */
const LONG_RUNS = { steps: 1e8, trials: 20 };
/** This share of the work is divided evenly among the strata, and the rest by their chances. */
const EVEN_SHARE = 0.25;
export const WINDOW_WARM_UPS = 4;
/** The halves disagree if they are so many standard errors apart. */
const DRIFT = 4;

interface Sums extends SumsAtTime {
  readonly ledger: LedgerRow;
}

/** The replications of one stratum. */
export interface Replications {
  readonly chance: number;
  readonly trials: number;
  readonly program: Program;
  /** The length of the window, scaled as the downtimes are. */
  readonly span: number;
  readonly half: Sums;
  readonly whole: Sums;
  /** The sum of each one's downtime times its failures. */
  readonly product: number;
}

export const sumOver = <T extends { chance: number }>(strata: readonly T[], value: (stratum: T) => number) =>
  strata.reduce((sum, stratum) => sum + stratum.chance * value(stratum), 0);
export const errorOver = (runs: readonly Replications[], error: (run: Replications) => number) =>
  Math.hypot(...runs.map((run) => run.chance * error(run)));

/** Each gives a sum over trials, and the sum of squares. */
const WATCHED: ((sums: Sums) => readonly number[])[] = [
  ({ downtime, downtimeSquared }) => [downtime, downtimeSquared],
  ({ failures, failuresSquared }) => [failures, failuresSquared],
  ({ ledger }) => ledger.slice(IN_LEDGER.loss),
  ({ ledger }) => ledger.slice(IN_LEDGER.cost),
];

/** Whether the second half of the window differs from the first by more than chance. */
export function drifts(runs: readonly Replications[]): boolean {
  return WATCHED.some((sumsOf) => {
    const over = (part: "half" | "whole") => ({
      mean: sumOver(runs, (run) => sumsOf(run[part])[0]! / run.trials),
      error: errorOver(runs, (run) =>
        errorOfMean(sumsOf(run[part])[0]!, sumsOf(run[part])[1]!, run.trials, 0),
      ),
    });
    const [half, whole] = [over("half"), over("whole")];
    const error = Math.sqrt(Math.max(4 * half.error ** 2 - whole.error ** 2, 0));
    return Math.abs(whole.mean - 2 * half.mean) > DRIFT * error + 0.1 * whole.error + ROUNDING * whole.mean;
  });
}

export type Settings = Pick<Job, "seed" | "backend">;

/** Undefined if too few fit into the work allowed. */
export function replicate(
  system: System,
  { periods, staggered }: LongRun,
  strata: readonly Pick<Stratum, "chance" | "conditions">[],
  warmUp: number,
  { seed, backend }: Settings,
): Replications[] | undefined {
  const window = WINDOW_WARM_UPS * warmUp;
  const times = [window / 2, window];
  const total = sumOver(strata, () => 1);
  const adjust = (behaviour: Behaviour) => {
    const made = new Map<Machine, Machine>();
    for (const process of behaviour.filter(isUnitProcess)) {
      const { id, component } = process.node;
      if (staggered.has(system.nodes[id]!)) stagger(process, cycleOf(component.service!), made);
    }
  };
  const hasPlannedWork = periods.length + staggered.size > 0;
  const runs: Replications[] = [];
  for (const [share, { chance, conditions }] of strata.entries()) {
    const loaded = loadProgram(system, compileSystem(system, conditions, { adjust }), {
      times,
      warmUp,
      backend,
    });
    const { program } = loaded;
    const steps = stepsPerTrial(loaded, seed);
    const stretched = hasPlannedWork
      ? Math.min(LONG_RUNS.steps / steps / strata.length, FEWEST_TRIALS.inAll)
      : 0;
    if (STEPS / steps < FEWEST_TRIALS.inAll && stretched < LONG_RUNS.trials) return undefined;
    const part = EVEN_SHARE / strata.length + (1 - EVEN_SHARE) * (chance / total);
    const trials = Math.max(Math.floor(part * Math.max(STEPS / steps, stretched)), FEWEST_TRIALS.inStratum);
    const sums = loaded.run({ seed, share, trials, ...FOLLOW_NONE });
    const ledger = ledgerByTime(program, sums);
    const [half, whole] = sumsByTime(program, sums).map((row, i) => ({ ...row, ledger: ledger[i]! })) as [
      Sums,
      Sums,
    ];
    const span = window * program.downtimeScale;
    runs.push({ chance, trials, program, span, half, whole, product: sums[TOTALS.downtimeByFailures]! });
  }
  return runs;
}

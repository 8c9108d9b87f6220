// The long run of a repairable system, by independent replications. Each forgets its start in a warm-up of many
// settling times, of random length so that no periodic system is always seen in one phase, and is then watched for
// four times as long. If the two halves of that window disagree, all is done again with a longer warm-up.
// What is decided once is not left to the replications: each stratum of it has its own, and is weighted by its chance.

import { FOREVER } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import { hasCosts } from "../../model/plant.js";
import type { System } from "../../model/system.js";
import { yearIn } from "../../model/time-units.js";
import { longestOutage } from "./outlook.js";
import { warmUpsFor } from "./phases.js";
import { cyclesOf } from "./program.js";
import {
  drifts,
  type Replications,
  replicate,
  type Settings,
  sumOver,
  WINDOW_WARM_UPS,
} from "./replications.js";
import { DOWN, UP } from "./residual.js";
import type { SteadyState } from "./result.js";
import { longRunOf } from "./settling.js";
import {
  exactSteadyState,
  plantMeasures,
  type Remainder,
  type SteadyEstimates,
  steadyEstimates,
} from "./steady-estimates.js";
import { stratify } from "./strata.js";
import { unseenChance } from "./unseen.js";

/** The notes say why the long run is out of reach. */
interface LeftOut {
  readonly steadyState: null;
  readonly standardError: null;
  readonly notes: string[];
}

const ATTEMPTS = 5;
const STRATA = { strata: 128, work: 1e7 };
const WARM_UP_SETTLING_TIMES = 5;
/** If the halves disagree, the warm-up grows by this factor. */
const GROWTH = 8;

const PART_OF_PERIOD =
  "The dates of its tests and service repeat too seldom to follow them that far, so the steady state is the mean over those runs' dates.";

function leftOut(reason: string): LeftOut {
  const note = `The steady state is left out, because ${reason}. Ask for the availability at late times instead.`;
  return { steadyState: null, standardError: null, notes: [note] };
}

/** Adds the measures of a plant and their errors, and the downtime and failures of a year. */
function completed(
  { model }: System,
  estimates: SteadyEstimates,
  [plant, errors]: readonly object[] = [],
): SteadyEstimates {
  const year = yearIn(model.timeUnit);
  const withYear = (state: SteadyState) => ({
    ...state,
    ...(year && {
      downtimePerYear: state.unavailability! * year,
      failuresPerYear: state.failureFrequency! * year,
    }),
  });
  return {
    steadyState: withYear({ ...estimates.steadyState, ...plant }),
    standardError: withYear({ ...estimates.standardError, ...errors }),
    notes: estimates.notes,
  };
}

export function simulateSteadyState(system: System, settings: Settings): SteadyEstimates | LeftOut {
  const longRun = longRunOf(system);
  if (typeof longRun === "string") return leftOut(longRun);
  const { conditions, settling, undecided, periods } = longRun;
  // A system that is up or down for good still produces and costs as its units do.
  const apart = system.model.demand !== undefined || hasCosts(system);
  const { strata, rest } = stratify(system, conditions, { ...STRATA, apart });
  const chanceOf = (end: number) => sumOver(strata, ({ state }) => Number(state === end));
  const exact =
    rest === 0 &&
    strata.length > 0 &&
    strata.every(({ state }) => state < 0) &&
    exactSteadyState(chanceOf(UP), chanceOf(DOWN));
  if (exact && !apart) return completed(system, exact);
  const open = strata.filter(({ state }) => apart || state >= 0);
  const [up, down] = apart ? [0, 0] : [chanceOf(UP), chanceOf(DOWN)];
  const outage = longestOutage(system, conditions);

  /** By strata, unless they leave out more than plain replications would, or one takes too long. */
  const attempt = (warmUp: number): [Replications[], Remainder] | undefined => {
    const unseenIn = (runs: Replications[]) =>
      Math.max(...runs.map((run) => run.chance * unseenChance(run.trials)));
    const runs = open.length > 0 && replicate(system, longRun, open, warmUp, settings);
    if (runs && rest <= unseenIn(runs))
      return [runs, { up, down, outage, unseen: rest + (undecided ? unseenIn(runs) : 0) }];
    const plain =
      (strata.length !== 1 || rest > 0) &&
      replicate(system, longRun, [{ chance: 1, conditions }], warmUp, settings);
    if (!plain) return undefined;
    const unseen = Math.min(unseenIn(plain), strata.length > 0 || undecided ? 1 : rest);
    return [plain, { up: 0, down: 0, outage, unseen }];
  };
  const firstAffordable = (least: number) => {
    for (const { warmUp, whole } of warmUpsFor(least, periods)) {
      const [runs, remainder] = (warmUp < FOREVER && ifPossible(() => attempt(warmUp))) || [];
      if (runs) return { runs, remainder: remainder!, warmUp, whole };
    }
    return undefined;
  };

  // A run that is shorter than any cycle would spend its steps on starting.
  let least = WARM_UP_SETTLING_TIMES * Math.max(settling, cyclesOf(system)[0] ?? 0) || 1;
  for (let attempts = 0; attempts < ATTEMPTS; attempts++) {
    const found = firstAffordable(least);
    if (!found) break;
    const { runs, remainder, warmUp, whole } = found;
    least = GROWTH * warmUp;
    if (drifts(runs)) continue;
    const window = WINDOW_WARM_UPS * warmUp;
    const estimates = steadyEstimates(system, runs, window, remainder);
    if (!whole) estimates.notes.push(PART_OF_PERIOD);
    const ended = exact ? { ...exact, notes: estimates.notes.slice(0, 1) } : estimates;
    return completed(system, ended, plantMeasures(system, runs, window, remainder));
  }
  return exact ? completed(system, exact) : leftOut("the system did not settle within the limit on the work");
}

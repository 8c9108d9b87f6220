// The measures of the long run and their standard errors, from replications.
import { hasCosts } from "../../model/plant.js";
import { isRepaired, type System } from "../../model/system.js";
import { meanError } from "../statistics.js";
import { lossAndCost } from "./ledger.js";
import { cyclesOf } from "./program.js";
import { errorOver, type Replications, sumOver } from "./replications.js";
import type { SteadyState } from "./result.js";
import { errorOfDowntime, errorOfMean, FEW_FAILURES, uptimeOf } from "./sums.js";

export interface SteadyEstimates {
  readonly steadyState: SteadyState;
  readonly standardError: SteadyState;
  readonly notes: string[];
}

/** The chances that the system is up and down for good, and of the outcomes that the replications may have missed. */
export interface Remainder {
  readonly up: number;
  readonly down: number;
  readonly unseen: number;
  /** About the longest outage that they may have missed. */
  readonly outage: number;
}

/** The standard error of a stratum's mean of (x − ratio × failures), with x its share of time up or down. */
function residualError(run: Replications, side: "up" | "down", ratio: number): number {
  const { trials, span, product } = run;
  const { downtime, downtimeSquared, failures, failuresSquared } = run.whole;
  // The uptime is the span less the downtime, and a constant adds nothing to the scatter.
  const slope = (side === "up" ? -ratio : ratio) * span;
  const squares = downtimeSquared - 2 * slope * product + slope ** 2 * failuresSquared;
  return meanError(downtime - slope * failures, squares, trials) / span;
}

/** The cost rate and the production availability, where the model has what they need, and then their errors. */
export function plantMeasures(
  system: System,
  runs: readonly Replications[],
  window: number,
  { unseen, outage }: Remainder,
) {
  const over = (measure: "loss" | "cost") => {
    const of = ({ program, whole, trials }: Replications) =>
      lossAndCost(program, whole.ledger, trials, Math.min(outage, window))[measure];
    const mean = sumOver(runs, (run) => of(run).mean) / sumOver(runs, () => window);
    return [mean, errorOver(runs, (run) => of(run).error) / window] as const;
  };
  const [[loss, lossError], [cost, costError]] = [over("loss"), over("cost")];
  const { demand, downtimeCost = 0 } = system.model;
  const measures = (costRate: number, productionAvailability: number) => ({
    ...(hasCosts(system) && { costRate }),
    ...(demand && { productionAvailability }),
  });
  return [
    measures(cost, Math.max(1 - loss, 0)),
    measures(Math.hypot(costError, unseen * (cost + downtimeCost)), Math.hypot(lossError, unseen)),
  ] as const;
}

export function steadyEstimates(
  system: System,
  runs: readonly Replications[],
  window: number,
  rest: Remainder,
): SteadyEstimates {
  // About the most failures that the units together have in a unit of time.
  const fastest = system.units.filter(isRepaired).length / (cyclesOf(system)[0] ?? Infinity);
  const longest = Math.min(rest.outage / window, 1);
  const { unseen } = rest;
  const up =
    rest.up + sumOver(runs, ({ whole, trials, span }) => uptimeOf(whole, trials, span) / trials / span);
  const down = rest.down + sumOver(runs, ({ whole, trials, span }) => whole.downtime / trials / span);
  const failures = sumOver(runs, ({ whole, trials }) => whole.failures / trials);
  const seen = runs.reduce((sum, { whole }) => sum + whole.failures, 0);
  const trials = runs.reduce((sum, run) => sum + run.trials, 0);

  // A stratum without downtime has the error of one outage: as long as those of the others, or else of the whole window.
  const { downtime, downtimeSquared } = runs.find(({ whole }) => whole.failures > 0)?.whole ?? {};
  const outage = downtime ? downtimeSquared! / downtime : undefined;
  const sampling = errorOver(
    runs,
    (run) => errorOfDowntime(run.whole, run.trials, run.span, longest * run.span, outage) / run.span,
  );
  const error = Math.hypot(sampling, unseen);
  const unseenFailures = unseen * fastest * window;
  const failuresError = errorOver(runs, (run) =>
    errorOfMean(run.whole.failures, run.whole.failuresSquared, run.trials, 1),
  );
  const enough = seen >= FEW_FAILURES;
  const meanTime = (share: number) => (enough ? (window * share) / failures : null);
  const meanTimeError = (side: "up" | "down", share: number) => {
    const ratio = share / failures;
    const scatter = errorOver(runs, (run) =>
      Math.hypot(residualError(run, side, ratio), run.whole.failures > 0 ? 0 : ratio / run.trials),
    );
    return meanTime(Math.hypot(scatter, unseen, ratio * unseenFailures));
  };
  const notes = [
    `The steady state is from ${trials} runs of length ${window.toPrecision(3)}, each after a warm-up. A change much slower than that would go unseen.`,
    unseen > sampling &&
      "The standard error of the steady state is mostly a bound on outcomes that are decided once and are too rare for these runs to meet.",
    !enough &&
      `The mean up and down times are left out, because these runs had only ${seen} system failures.`,
  ].filter((note) => typeof note === "string");
  return {
    steadyState: {
      availability: up / (up + down),
      unavailability: down / (up + down),
      failureFrequency: failures / window,
      meanUpTime: meanTime(up),
      meanDownTime: meanTime(down),
    },
    standardError: {
      availability: error,
      unavailability: error,
      failureFrequency: Math.hypot(failuresError, unseenFailures) / window,
      meanUpTime: meanTimeError("up", up),
      meanDownTime: meanTimeError("down", down),
    },
    notes,
  };
}

export function exactSteadyState(up: number, down: number): SteadyEstimates {
  const [meanUpTime, meanDownTime] = [up > 0 ? Infinity : null, down > 0 ? Infinity : null];
  const none = { availability: 0, unavailability: 0, failureFrequency: 0 };
  const end = down === 0 ? "working" : up === 0 ? "down" : "working or down";
  return {
    steadyState: { availability: up, unavailability: down, failureFrequency: 0, meanUpTime, meanDownTime },
    standardError: { ...none, meanUpTime: meanUpTime && 0, meanDownTime: meanDownTime && 0 },
    notes: [`The steady state is exact: the system ends up ${end} for good.`],
  };
}

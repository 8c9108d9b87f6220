// The analysis of a system with repair, and the single measures that importance and equivalence need of one.
import { once } from "../collections/remembering.js";
import { ifPossible } from "../errors.js";
import { withModules } from "../exact/modules/modules.js";
import type { Backend } from "../kernels/backend.js";
import { matrixKernels } from "../kernels/matrix.js";
import { type BuiltChain, buildChain } from "../markov/build/explore.js";
import { curvesBudget } from "../markov/transient/transient.js";
import type { Node, System } from "../model/system.js";
import { roundTimes } from "../model/time-grid.js";
import { defaultTimes } from "../simulation/repairable/plan.js";
import { withFallback } from "./availability/accounts.js";
import type { Gaps } from "./availability/gaps.js";
import { hasIndependentParts, independentSource } from "./availability/independent.js";
import { firstFailureHorizon, measure, type Solvers } from "./availability/measures.js";
import { accountsWanted, plantMeasures } from "./availability/plant.js";
import type { AvailabilityAnalysis } from "./availability/result.js";
import { type AvailabilitySource, chainSource, levelOrLimit } from "./availability/source.js";
import { SMALL_CHAIN } from "./first-failure/factors.js";
import { systemFirstFailure } from "./first-failure/first-failure.js";
import { checkNoLockstep } from "./lockstep.js";
import type { AnalyzeSettings } from "./options.js";

/** For independent parts, a chain of this size is built only for the probabilities of its states. */
const LARGE_CHAIN = 100_000;

interface SourceOptions extends Partial<AnalyzeSettings> {
  readonly watched?: readonly Node[];
  /** Lets a chain gather their accounts along with its availability. */
  readonly forPlantMeasures?: boolean;
}

/** Independent parts need no chain, but get one of up to `maxStates` for what only a chain tells. */
export function availabilitySource(
  system: System,
  { backend, states, watched, forPlantMeasures }: SourceOptions,
  maxStates = 0,
  budget = curvesBudget(),
): AvailabilitySource {
  const request = { root: system.root, crews: system.crews, demand: system.model.demand, named: states };
  const solved = (chain: BuiltChain) =>
    chainSource(chain, matrixKernels(backend), {
      eachState: states,
      budget,
      wanted: forPlantMeasures ? accountsWanted(system, chain) : [],
    });
  const modular = states || hasIndependentParts(system) ? system : withModules(system, true);
  if (!hasIndependentParts(modular)) return solved(buildChain(request));
  const chain = maxStates > 0 ? ifPossible(() => buildChain({ ...request, maxStates })) : undefined;
  const parts = once(() => {
    const source = independentSource(modular, backend, budget, modular === system ? watched : []);
    const limit = () => {
      checkNoLockstep(system);
      return source.limit();
    };
    return { ...source, limit, ...(modular !== system && { watchedDownTimes: undefined }) };
  });
  if (!chain || (chain.ageing && maxStates <= SMALL_CHAIN)) return parts();
  const source = solved(chain);
  return { ...source, accounts: withFallback(source.accounts!, () => parts().accounts!) };
}

/** What can be computed of a system in service. The rest is null, and `gaps` keeps the causes. */
export function computeInService(
  system: System,
  settings: AnalyzeSettings,
  gaps: Gaps,
): AvailabilityAnalysis {
  const maxStates = settings.states ? LARGE_CHAIN : SMALL_CHAIN;
  const budget = curvesBudget();
  const availability = once(() =>
    availabilitySource(system, { ...settings, forPlantMeasures: true }, maxStates, budget),
  );
  const firstFailure = once(() => systemFirstFailure(system, settings.backend, budget));
  const solvers: Solvers = {
    availability,
    firstFailure,
    accounts: (levels) => plantMeasures(system, availability, levels, gaps),
  };
  const ownTimes = () => {
    if (!system.repairable) {
      const horizon = ifPossible(() => firstFailureHorizon(firstFailure()));
      return horizon === undefined ? defaultTimes(system) : roundTimes(horizon);
    }
    const canSettle = hasMemorylessRepair(system) && (ifPossible(availability) ?? ifPossible(firstFailure));
    return canSettle ? undefined : defaultTimes(system);
  };
  return measure(solvers, { ...settings, times: settings.times ?? ownTimes() }, system.notes, gaps);
}

/** Whether no unit has service or tests, and each that is repaired has an exponential life and repair time. */
export function hasMemorylessRepair({ units }: System): boolean {
  return units.every(
    ({ component: { life, repair, service, tests } }) =>
      !service &&
      !tests &&
      (!repair || (life.constantRate !== undefined && repair.constantRate !== undefined)),
  );
}

/** At a time, or in the long run for Infinity. Throws a LimitError where it cannot be computed. */
export function availabilityAt(system: System, t: number, backend?: Backend) {
  const source = availabilitySource(system, { backend }, 0);
  const { up, down } = levelOrLimit(source, t);
  return { availability: up, unavailability: down, method: source.method(), accuracy: source.accuracy() };
}

// The analysis of a system with repair, and the single measures that importance and equivalence need of one.
import { once } from "../collections/remembering.js";
import { ifPossible } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { matrixKernels } from "../kernels/matrix.js";
import { type BuiltChain, buildChain } from "../markov/build/explore.js";
import { curvesBudget } from "../markov/transient/transient.js";
import type { System } from "../model/system.js";
import { SMALL_CHAIN, systemFirstFailure } from "./availability/first-failure.js";
import { hasIndependentParts, independentSource } from "./availability/independent.js";
import { measure, steadyStateOf } from "./availability/measures.js";
import type { AvailabilityAnalysis, SteadyState } from "./availability/result.js";
import { type AvailabilitySource, chainSource, levelOrLimit } from "./availability/source.js";
import { checkNoLockstep } from "./lockstep.js";
import type { AnalyzeSettings } from "./options.js";

/** For independent parts, a chain of this size is built only for the probabilities of its states. */
const LARGE_CHAIN = 100_000;

/** Independent parts need no chain, but get one of up to `maxStates` for what only a chain tells. */
export function availabilitySource(
  system: System,
  { backend, states }: Partial<AnalyzeSettings>,
  maxStates = 0,
  budget = curvesBudget(),
): AvailabilitySource {
  checkNoLockstep(system);
  const request = { root: system.root, crews: system.crews };
  const solved = (chain: BuiltChain) => chainSource(chain, matrixKernels(backend), states, budget);
  if (!hasIndependentParts(system)) return solved(buildChain(request));
  const chain = maxStates > 0 ? ifPossible(() => buildChain({ ...request, maxStates })) : undefined;
  const worthwhile = chain && (!chain.ageing || maxStates > SMALL_CHAIN);
  return worthwhile ? solved(chain) : independentSource(system, backend, budget);
}

/** Throws a LimitError where the system is not Markov, or so large that no measure can be had. */
export function analyzeRepairable(system: System, settings: AnalyzeSettings): AvailabilityAnalysis {
  const maxStates = settings.states ? LARGE_CHAIN : SMALL_CHAIN;
  const budget = curvesBudget();
  const solvers = {
    availability: once(() => availabilitySource(system, settings, maxStates, budget)),
    firstFailure: once(() => systemFirstFailure(system, settings.backend, budget)),
  };
  return measure(solvers, settings, system.notes);
}

/** At a time, or in the long run for Infinity. Throws a LimitError where it cannot be computed. */
export function availabilityAt(system: System, t: number, backend?: Backend) {
  const source = availabilitySource(system, { backend }, 0);
  const { up, down } = levelOrLimit(source, t);
  return { availability: up, unavailability: down, method: source.method() };
}

/** The exact steady state of a system that is not Markov, where it depends on the mean times alone. */
export function steadyStateFromMeans(system: System, backend?: Backend): SteadyState | undefined {
  return hasIndependentParts(system)
    ? ifPossible(() => steadyStateOf(availabilitySource(system, { backend }, 0).limit()))
    : undefined;
}

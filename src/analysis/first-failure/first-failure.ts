// The first failure of a system in service. Blocks in series that share no unit, crew or stock fail independently, so
// a system too large for one chain, or with lives that fit none, is the product of its blocks.
import { DYNAMIC_TREES, STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { once } from "../../collections/remembering.js";
import { meanLife } from "../../distributions/mean-life.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import { cumulativeHazardOf, pointOf, type SurvivalCurve } from "../../distributions/survival.js";
import { ifPossible, LimitError } from "../../errors.js";
import { withModules } from "../../exact/modules/modules.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { type FirstFailure, firstFailure } from "../../markov/first-failure.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import { quote } from "../../model/suggest.js";
import { hasRepair, type System } from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import { independentBlocks, untilFirstFailure } from "./blocks.js";
import { type Factor, factorsOf, hasRandomService, SMALL_CHAIN } from "./factors.js";
import { servicedMeanLife } from "./serviced-mean.js";

/** Here blocks affect each other only through a common unit, crew or stock. */
const PRODUCT = {
  name: "the product of blocks in series",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES, "repair", "restoration", "service", "tests", "spare"],
} as const;

type Factors = readonly (Factor & { count: number })[];

function productOf(factors: Factors, curves: readonly SurvivalCurve[]): SurvivalCurve {
  return {
    at(t) {
      let [cumulative, hazard] = [0, 0];
      for (const [i, { count }] of factors.entries()) {
        const point = curves[i]!.at(t);
        cumulative += count * cumulativeHazardOf(point);
        hazard += count * point.hazard;
      }
      return pointOf(cumulative, hazard);
    },
    breakpoints: sortedDistinct(curves.flatMap(({ breakpoints }) => breakpoints)),
  };
}

/** The time by which the lives without service that end within a few periods of a certain age have all ended. */
function afterSharpLives({ units }: System, period: number): number {
  return units.reduce((sum, { component: { life, service } }) => {
    const isSharp = !service && life.timeAt(2) - life.timeAt(0.2) < Math.min(8 * period, life.timeAt(0.2));
    return isSharp ? sum + life.timeAt(40) : sum;
  }, 0);
}

function meanOfProduct(system: System, factors: Factors, curve: SurvivalCurve): number {
  const lives = factors.flatMap((factor) => factor.lives);
  if (lives.length === 0) return meanLife(curve).value;
  const rate = factors.reduce((sum, factor) => sum + factor.count * (factor.rate ?? Number.NaN), 0);
  const shifted = (shift: number) =>
    productOf(
      factors,
      factors.map((factor) => factor.shifted(shift)),
    );
  return servicedMeanLife({
    shifted,
    lives,
    smoothFrom: (period) => Math.max(curve.breakpoints.at(-1) ?? 0, afterSharpLives(system, period)),
    rate: Number.isNaN(rate) ? undefined : rate,
    work: factors.reduce((sum, { work }) => sum + work, 1),
  });
}

function product(system: System, blocks: number, factors: Factors): FirstFailure {
  const curves = factors.map((factor) => factor.curve);
  const whole = productOf(factors, curves);
  const curve: SolvedCurve = {
    ...whole,
    get method() {
      const methods = [...new Set(curves.map(({ method }) => method))].filter(Boolean);
      const shown =
        methods.length > 0 ? ` (${methods.slice(0, 3).join("; ")}${methods.length > 3 ? "; …" : ""})` : "";
      return `${blocks > 1 ? `the product of ${blocks} independent blocks` : "the life of its one block"}${shown}`;
    },
    accuracy: () => curves.reduce((worst, each) => Math.max(worst, each.accuracy()), 1e-9),
  };
  const meanTime = once(() => ({
    value: meanOfProduct(system, factors, whole),
    method: "adaptive quadrature",
  }));
  const limitWork = (work: number) => {
    for (const factor of factors) factor.limitWork?.(work);
  };
  const irregular = system.units.find(hasRandomService);
  if (!irregular) return { curve, meanTime, limitWork };

  // The mean duration gives the right MTTF where the next run is as long whatever the service took.
  const refusal = new LimitError(`the service of ${quote(irregular.name)} takes a time that varies`);
  if (system.units.length > 1 || irregular.component.service!.schedule !== "age") throw refusal;
  const refuse = () => {
    throw refusal;
  };
  return { curve: { ...curve, at: refuse }, meanTime, limitWork };
}

/** Throws a LimitError where no method applies, or a chain is too large. */
export function systemFirstFailure(
  given: System,
  backend: Backend | undefined,
  budget = curvesBudget(),
): FirstFailure {
  const simpler = untilFirstFailure(given);
  const system = withModules(simpler, simpler.repairable);
  const request = { root: system.root, crews: system.crews, untilFailure: true };
  const blocks = supports(PRODUCT, system.root) && independentBlocks(system);
  if (!blocks || (blocks.length === 1 && hasRepair(system.root)))
    return firstFailure(buildChain(request), matrixKernels(backend), budget);
  const small = ifPossible(() => buildChain({ ...request, maxStates: SMALL_CHAIN }));
  return small && !small.ageing
    ? firstFailure(small, matrixKernels(backend), budget)
    : product(system, blocks.length, factorsOf(system, blocks, backend, budget));
}

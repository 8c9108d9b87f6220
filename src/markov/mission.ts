// A mission whose lives and repairs are exponential, as one chain in which the passing of a boundary is a marked
// transition. The other transitions run for the length of a phase, and the marked ones then carry the probabilities of
// its last moment into the next phase (Dugan, 1991). They are kept as those of a mission that is not yet lost.
import { compileBehaviour } from "../behaviour/compile.js";
import { boundariesIn, passingAfter } from "../behaviour/phases.js";
import { anyOf } from "../behaviour/queries.js";
import type { Behaviour, Element } from "../behaviour/types.js";
import { once } from "../collections/remembering.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { LOST, type MissionCurve } from "../distributions/mission-curve.js";
import { Weibull } from "../distributions/weibull.js";
import { LimitError } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import { quote } from "../model/suggest.js";
import { type MissionPhase, phasesOf, type System } from "../model/system.js";
import type { Budget } from "../numerics/budget.js";
import { explore } from "./build/explore.js";
import { arrangeChain, type Chain, failureRates, frozenAt, withHazards } from "./chain.js";
import { upAndDown } from "./transient/moment.js";
import { followChain } from "./transient/transient.js";
import { dot } from "./vectors.js";

/** Any life whose hazard is not constant will do: the chain names it on the transitions that it causes. */
const MARK = /* @__PURE__ */ new Weibull(2, 1);

/** Each phase picks its own states out of the whole chain, at this cost for each state and transition. */
const SWEEP_WORK = 100;

/** The boundaries end marked delays, each of which runs once the one before has ended. */
function withMarks(behaviour: Behaviour): Behaviour {
  const boundaries = boundariesIn(behaviour);
  for (const boundary of boundaries) boundary.machine = passingAfter(MARK, "age");
  const inTurn = boundaries.slice(1).map(
    (boundary, i): Element => ({
      kind: "influence",
      inputs: [boundaries[i]!],
      processes: [boundary],
      effect: "hazard",
      factors: [0, 1],
    }),
  );
  return [...behaviour, ...inTurn, anyOf([behaviour.at(-1)!])];
}

/** The chain during one phase, from its start. */
function during(chain: Chain, { start }: MissionPhase, kernels: MatrixKernels, budget: Budget) {
  const follow = (constant: Chain) => followChain(constant, kernels, () => ({ eachState: true }), budget);
  const steady = chain.ageing ? undefined : follow(chain);
  const accuracies = new Set<number>();
  return {
    accuracies,
    /** Where lives wear, only the state at the end counts, and their mean hazards lead to the same. */
    at(elapsed: number) {
      const meanHazard = (life: Lifetime) => (elapsed > 0 ? life.hazardOver(start, elapsed) / elapsed : 0);
      const transient = steady ?? follow(withHazards(chain, meanHazard));
      const { up, down, flow } = transient.momentAt(elapsed);
      for (const { accuracy } of transient.used) accuracies.add(accuracy);
      const probabilities = once(() => transient.probabilitiesAt(elapsed));
      const now = steady ? flow : dot(probabilities(), failureRates(frozenAt(chain, start + elapsed)));
      return { up, down, flow: now, probabilities };
    },
  };
}

/**
 * Lives that are not exponential need `isMonotone`: that once the system of a phase is down it stays so, and that nothing
 * depends on when in a phase a unit fails. Throws a LimitError, here or from `at`, where no chain fits and past the limits.
 */
export function missionChain(
  part: System,
  kernels: MatrixKernels,
  budget: Budget,
  { isMonotone = false, maxStates }: { isMonotone?: boolean; maxStates?: number } = {},
): MissionCurve {
  const { phases } = phasesOf(part)!;
  for (const { name, component } of part.units) {
    const { life } = component;
    if (life.timeless || life.constantRate !== undefined) continue;
    if (isMonotone && life.cumulativeHazard(phases.at(-1)!.end) < Infinity) continue;
    const reason = `the life of ${quote(name)} is not exponential, as \`phases\` need with repair, \`not\` or a dynamic block`;
    throw new LimitError(reason);
  }
  const built = explore(withMarks(compileBehaviour(part.root, part.crews)), {
    untilFailure: true,
    maxStates,
  });
  const { from, to, rate, down, ageing, states } = built;
  budget.require(SWEEP_WORK * phases.length * (states + rate.length));
  const marked = [...rate.keys()].filter((edge) => ageing?.lives[ageing.lifeOf[edge]!] === MARK);
  const within = { ...built, rate: rate.slice() };
  for (const edge of marked) within.rate[edge] = 0;

  let entering = built.initial;
  const stretches = phases.map((phase) => {
    const [kept, lost] = upAndDown(entering, down);
    if (kept === 0) return undefined;
    const initial = entering.map((chance, state) => (down[state] ? 0 : chance / kept));
    const chain = arrangeChain({ ...within, initial }, true);
    const course = during(chain, phase, kernels, budget);
    if (phase !== phases.at(-1)) {
      const leaving = new Float64Array(states);
      for (const [state, chance] of course.at(phase.duration).probabilities().entries())
        leaving[chain.source[state]!] = chain.down[state] ? 0 : chance;
      // A state that no boundary changes is carried as it is.
      entering = leaving.slice();
      for (const edge of marked) entering[from[edge]!] = 0;
      for (const edge of marked) entering[to[edge]!]! += leaving[from[edge]!]! * rate[edge]!;
    }
    return { kept: kept / (kept + lost), lost: lost / (kept + lost), course };
  });

  return {
    at(phase, elapsed) {
      if (!stretches[phase]) return LOST;
      const { kept, lost, course } = stretches[phase];
      const { up, down, flow } = course.at(elapsed);
      return { reliability: kept * up, unreliability: lost + kept * down, hazard: flow / up };
    },
    size: { states },
    accuracy: () => Math.max(1e-9, ...stretches.flatMap((each) => [...(each?.course.accuracies ?? [])])),
  };
}

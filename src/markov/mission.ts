// A mission whose lives and repairs are exponential, as one chain in which the passing of a boundary is a marked
// transition. The other transitions run for the length of a phase, and the marked ones then carry the probabilities of
// its last moment into the next phase (Dugan, 1991). They are kept as those of a mission that is not yet lost.
import { compileBehaviour } from "../behaviour/compile.js";
import { boundariesIn, passingAfter } from "../behaviour/phases.js";
import { repeating } from "../behaviour/queries.js";
import type { Behaviour, Element } from "../behaviour/types.js";
import { LOST, type MissionCurve } from "../distributions/mission-curve.js";
import { Weibull } from "../distributions/weibull.js";
import { LimitError } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import { quote } from "../model/suggest.js";
import { phasesOf, type System } from "../model/system.js";
import type { Budget } from "../numerics/budget.js";
import { explore } from "./build/explore.js";
import { arrangeChain } from "./chain.js";
import { upAndDown } from "./transient/moment.js";
import { followChain } from "./transient/transient.js";

/** Any life whose hazard is not constant will do: the chain names it on the transitions that it causes. */
const MARK = /* @__PURE__ */ new Weibull(2, 1);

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
  return [...behaviour, ...inTurn, repeating(behaviour.at(-1)!)];
}

/** Throws a LimitError, here or from `at`, where no chain fits and past the limits of size and work. */
export function missionChain(part: System, kernels: MatrixKernels, budget: Budget): MissionCurve {
  const varies = part.units.find(
    ({ component: { life } }) => !life.timeless && life.constantRate === undefined,
  );
  if (varies) {
    const reason = `the life of ${quote(varies.name)} is not exponential, as \`phases\` need with repair, \`not\` or a dynamic block`;
    throw new LimitError(reason);
  }
  const built = explore(withMarks(compileBehaviour(part.root, part.crews)), { untilFailure: true });
  const { from, to, rate, down, ageing, states } = built;
  const isMarked = (edge: number) => ageing !== undefined && ageing.lifeOf[edge]! >= 0;
  const marked = [...rate.keys()].filter(isMarked);
  const within = { ...built, ageing: undefined, rate: rate.map((value, i) => (isMarked(i) ? 0 : value)) };

  let entering = built.initial;
  const stretches = phasesOf(part)!.phases.map(({ duration }, phase, all) => {
    const [kept, lost] = upAndDown(entering, down);
    if (kept === 0) return undefined;
    const initial = entering.map((chance, state) => (down[state] ? 0 : chance / kept));
    const chain = arrangeChain({ ...within, initial }, true);
    const transient = followChain(chain, kernels, () => ({ eachState: true }), budget);
    if (phase < all.length - 1) {
      const leaving = new Float64Array(states);
      transient.probabilitiesAt(duration).forEach((chance, state) => {
        leaving[chain.source[state]!] = chance;
      });
      entering = leaving.map((chance, state) => (down[state] ? 0 : chance));
      for (const edge of marked) entering[from[edge]!] = 0;
      for (const edge of marked) entering[to[edge]!]! += leaving[from[edge]!]! * rate[edge]!;
    }
    return { kept: kept / (kept + lost), lost: lost / (kept + lost), transient };
  });

  return {
    at(phase, elapsed) {
      if (!stretches[phase]) return LOST;
      const { kept, lost, transient } = stretches[phase];
      const { up, down, flow } = transient.momentAt(elapsed);
      return { reliability: kept * up, unreliability: lost + kept * down, hazard: flow / up };
    },
    size: { states },
    accuracy: () =>
      Math.max(
        1e-9,
        ...stretches.flatMap((each) => Array.from(each?.transient.used ?? [], ({ accuracy }) => accuracy)),
      ),
  };
}

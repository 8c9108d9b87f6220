// Where no unit ever waits for a crew or a part, units and dependent groups fail and recover independently, and the
// system's availability is its structure function of theirs: no chain is needed, whatever the number of units. The failure
// frequency is the sum of each part's, weighted by the probability that the part is critical.
import { STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { once } from "../../collections/remembering.js";
import type { Course } from "../../distributions/history.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import { ifPossible, LimitError } from "../../errors.js";
import { decompose, diagramNodesIn } from "../../exact/decompose.js";
import { failureFrequency } from "../../exact/frequency.js";
import { isModular } from "../../exact/modules/modules.js";
import { compileStructure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { NO_DECAY, slower } from "../../markov/spectrum/eigenvalues.js";
import { crewsBind, isDependentGroup, type Node, type System } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { AMOUNT, criticalityOf, downChanceOf } from "./criticality.js";
import { independentAccounts } from "./independent-accounts.js";
import { independentErrors } from "./independent-errors.js";
import { type IndependentParts, independentParts, PARTS } from "./independent-parts.js";
import { type Amounts, datesOf, levelReader, overTime, phasesMatter, shortestTimeOf } from "./over-time.js";
import type { PartSource } from "./part.js";
import { type AvailabilitySource, type Level, levelOf, levelOrLimit } from "./source.js";

const MODULES = { ...PARTS, supports: [...STATIC_BLOCKS, ...PARTS.supports, "spare"] } as const;
const STRUCTURE = {
  ...PARTS,
  supports: MODULES.supports.filter((key) => key !== "spare" && key !== "dependencies"),
};

/** Whether each group keeps its units to itself, and no unit waits for a crew or a part unless its module has them alone. */
export function hasIndependentParts(system: System): boolean {
  // One module with repair is no more than its chain.
  if (isModular(system))
    return !(system.repairable && isDependentGroup(system.root)) && supports(MODULES, system);
  return !crewsBind(system) && !system.entangled && supports(STRUCTURE, system.root);
}

/** The structure takes a part's frequency as a density, and the long run as the time Infinity. */
function asCurve(source: PartSource): SurvivalCurve {
  return {
    at(t) {
      const { up, down, flow } = levelOrLimit(source, t);
      return { reliability: up, unreliability: down, hazard: up > 0 ? flow / up : 0 };
    },
    breakpoints: [],
  };
}

/** What a part, a module or a node of a diagram costs in `failureFrequency`, as `Amounts.work` counts. */
const MOVE_WORK = 100;

/** With `not`, a recovery can fail the system too. In the long run a part recovers as often as it fails. */
function incoherentFrequency({ units }: System, { structure, sources, placeOf }: IndependentParts): Amounts {
  const isScheduled = units.some(({ component }) => component.service || component.tests);
  const size = structure.parts.length + structure.modules.length + diagramNodesIn(structure.modules);
  return {
    name: "failure frequency",
    size: 1,
    checked: 1,
    work: MOVE_WORK * size,
    of(levels, t) {
      if (isScheduled) throw new LimitError("the model has `not`, and service or tests");
      const alternations = levels.map(({ up, down, flow }, i) => ({
        reliability: up,
        unreliability: down,
        failures: flow,
        recoveries: t === Infinity ? flow : sources[i]!.history.recoveriesAt(t),
      }));
      return Float64Array.of(
        failureFrequency(
          structure,
          structure.parts.map((part) => alternations[placeOf(part)]!),
        ),
      );
    },
  };
}

/** For a system that `hasIndependentParts`. The downtime of its `watched` blocks comes from the same samples. */
export function independentSource(
  system: System,
  backend: Backend | undefined,
  budget?: Budget,
  watched: readonly Node[] = [],
): AvailabilitySource & Course {
  const parts = independentParts(compileStructure(system.root, backend), system.crews, backend, budget);
  const { structure, sources, placeOf } = parts;
  const histories = sources.map(({ history }) => history);
  const curves = histories.map(asCurve);
  const curve = structure.curve((part) => curves[placeOf(part)]!);
  const totals = once(() => {
    const criticality = criticalityOf(
      parts,
      watched.map((block) => decompose(block, backend)),
    );
    return { criticality, until: overTime(criticality, sources) };
  });
  const frequency = incoherentFrequency(system, parts);
  let hasFrequency = true;
  /** With `not`, the structure's own frequency nets failures against recoveries. */
  const withFrequency = (level: Level, t: number): Level => {
    if (system.coherent) return level;
    const levels = histories.map((history) => levelOrLimit(history, t));
    const flow = hasFrequency ? ifPossible(() => frequency.of(levels, t)[0]) : undefined;
    hasFrequency = flow !== undefined;
    return { ...level, flow: flow ?? Number.NaN };
  };
  const { judgeAt, accuracy, absoluteErrorAt } = independentErrors(parts, curves, () => totals().criticality);
  const levelAt = (t: number) => {
    const level = withFrequency(levelOf(curve.at(t)), t);
    judgeAt(t);
    return level;
  };
  const methodsOfParts = () =>
    [...new Set(histories.map((source) => source.method()))].filter(Boolean).slice(0, 3);
  const [levelsAt, downChance] = [levelReader(histories), once(() => downChanceOf(structure, placeOf))];
  return {
    levelAt,
    downAt(t) {
      judgeAt(t);
      return downChance()(levelsAt(t));
    },
    absoluteErrorAt,
    datesBetween: (from, to) => datesOf(histories, from, to),
    shortestTime: shortestTimeOf(histories),
    timesUntil(t) {
      const integralOf = totals().until(t);
      return { upTime: integralOf(AMOUNT.up), downTime: integralOf(AMOUNT.down) };
    },
    watchedDownTimes(t) {
      return watched.map((_, i) => totals().until(t)(AMOUNT.firstWatched + i));
    },
    limit: once(() => {
      if (!phasesMatter(sources)) return { ...levelAt(Infinity), method: "the long run of each part" };
      const meanOf = totals().until(Infinity);
      const mean = { up: meanOf(AMOUNT.up), down: meanOf(AMOUNT.down), flow: meanOf(AMOUNT.failures) };
      return { ...withFrequency(mean, Infinity), method: "the mean over the common period of the calendars" };
    }),
    accounts: independentAccounts(system, parts, totals, frequency),
    decay: () => histories.reduce((slowest, source) => slower(slowest, source.decay()), NO_DECAY),
    method: () => [structure.method, ...methodsOfParts()].join("; "),
    accuracy,
  };
}

// The importance of each unit of a dynamic fault tree. A unit in a module has no state that could be overridden, so the
// module is solved again with the unit unable to fail by itself, and with it down from the start. The system's probability
// is linear in that of the module. Birnbaum's measure is the gain over the unit's own probability, as it is for a static
// tree. Without repair, that is the difference between the unit's life ending by that time and not (Ou and Dugan, 2003).

import { likenessOf } from "../../behaviour/alike.js";
import { getOrMake, numberIn } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { attempt, LimitError } from "../../errors.js";
import { shapeOf } from "../../exact/modules/modules.js";
import { isDraw } from "../../exact/modules/static-triggers.js";
import type { Probability } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { isUnit, systemOf } from "../../model/rewrite.js";
import type { Node, System, Unit, UnitType } from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { EVEN, FAILED, NEVER, onlyLiving, unitsToTry, variantOf } from "../parts/variants.js";
import { availabilityAt } from "../repairable.js";
import { simulateUnavailability } from "../simulated/watch.js";
import { systemCurve } from "../system-curve.js";
import type { Effect, Effects } from "./effects.js";

/** Of all the simulations of one module. */
const STEPS = 1e8;
/** Two probabilities this close, in relative terms, differ by the solvers' errors alone. */
const NOISE = 1e-11;

const BY_UNIT =
  "Each unit is compared with one that cannot fail by itself, and for the risk achievement worth with one that is down from the start. " +
  "A unit's probability is that of failing by itself while it runs, and Birnbaum's measure is the improvement potential over that. " +
  "Where order matters, a measure is negative if the unit's failure can save the system.";
const IN_MODULES =
  "A unit of a dynamic module has no Fussell-Vesely measure, and its criticality is a difference, so values below 1e-9 are uncertain.";

interface Row {
  readonly effect: Effect;
  readonly structural: number;
}

/** With a standard error, if it is simulated. */
type Solution = Probability & { readonly error?: number };

/** How much likelier the first is to be down than the second, from whichever side holds the digits. */
function excess(a: Probability, b: Probability): number {
  const [x, y] = a.unreliability < 0.5 ? [a.unreliability, b.unreliability] : [b.reliability, a.reliability];
  return Math.abs(x - y) > NOISE * x ? x - y : 0;
}

/** In the order of the system's units. `effects` are those of the parts of `structure`, which is that of the system in modules. */
export function unitRows(
  system: System,
  structure: Structure,
  effects: Effects,
  time: number,
  backend: Backend | undefined,
) {
  function solve(graph: Node, t: number, steps = STEPS): Solution {
    const own = systemOf(graph, system);
    const computed = attempt(() => {
      if (!own.repairable && t < Infinity) return systemCurve(own, backend).at(t);
      const { availability, unavailability } = availabilityAt(own, t, backend);
      return { reliability: availability, unreliability: unavailability };
    });
    if (!(computed instanceof LimitError)) return computed;
    const { value, error } = simulateUnavailability(own, own.root, t, steps, backend);
    return { reliability: 1 - value, unreliability: value, error };
  }
  const ownChances = new Map<UnitType, number>();
  const ownChance = (unit: Unit) =>
    getOrMake(ownChances, unit.component, () => solve(unit, time).unreliability);

  function study(module: Node) {
    const units = unitsToTry(module);
    const steps = STEPS / (2 + 3 * units.length);
    const evenly = (type: UnitType) => onlyLiving(type, EVEN);
    const whole = solve(module, time, steps);
    const even = solve(variantOf(module, undefined, undefined, evenly), 1, steps);
    const trials = units.map((unit) => {
      const type = unit.component;
      const perfect = solve(variantOf(module, unit, { ...type, life: NEVER, newLife: NEVER }), time, steps);
      const failed = solve(variantOf(module, unit, onlyLiving(type, FAILED)), time, steps);
      const evenPerfect = solve(variantOf(module, unit, onlyLiving(type, NEVER), evenly), 1, steps);
      const isLinear = ownChance(unit) === 0 || (type.life.timeless && !system.repairable);
      const slope = isLinear ? excess(failed, perfect) : excess(whole, perfect) / ownChance(unit);
      const error = Math.hypot(whole.error ?? 0, perfect.error ?? 0);
      return { perfect, failed, slope, evenSlope: 2 * excess(even, evenPerfect), error };
    });
    return { even, trials };
  }
  const likenesses = new Map<string, number>();
  const unitKey = ({ component: type }: Unit) =>
    `${numberIn(likenesses, likenessOf(type))} ${JSON.stringify([type.crew, type.priority, type.spare?.name])}`;
  const studies = new Map<string, ReturnType<typeof study>>();
  const studyOf = remembering((module: Node) =>
    getOrMake(studies, shapeOf(module, unitKey), () => study(module)),
  );

  const structural = structure.sensitivity((part) =>
    !isUnit(part) ? studyOf(part).even : isDraw(part) ? part.component.life.at(0) : EVEN.at(1),
  ).birnbaum;
  const keyOf = ({ name, component }: Unit) => `${name}\n${component.name}`;
  const found = new Map<string, Row>();
  let scatter = 0;
  for (const [i, part] of structure.parts.entries()) {
    const outer = effects.parts[i]!;
    if (isUnit(part)) {
      if (!isDraw(part)) found.set(keyOf(part), { effect: outer, structural: structural[i]! });
      continue;
    }
    const given = ({ reliability, unreliability }: Probability) =>
      reliability * outer.ifWorking + unreliability * outer.ifFailed;
    for (const [j, unit] of unitsToTry(part).entries()) {
      const { perfect, failed, slope, evenSlope, error } = studyOf(part).trials[j]!;
      const [failure, birnbaum] = [ownChance(unit), slope * outer.birnbaum];
      const [ifWorking, ifFailed] = [given(perfect), given(failed)];
      const effect = {
        failure,
        birnbaum,
        gain: birnbaum * failure,
        ifWorking,
        ifFailed,
        inFailedCut: Number.NaN,
      };
      found.set(keyOf(unit), { effect, structural: evenSlope * structural[i]! });
      scatter = Math.max(scatter, (error * Math.abs(outer.birnbaum)) / effects.failure || 0);
    }
  }

  const { failure } = effects;
  const idle = { birnbaum: 0, gain: 0, ifWorking: failure, ifFailed: failure, inFailedCut: 0 };
  const rows = system.units.map(
    (unit) => found.get(keyOf(unit)) ?? { effect: { ...idle, failure: ownChance(unit) }, structural: 0 },
  );
  const notes = [
    BY_UNIT,
    studies.size > 0 && IN_MODULES,
    scatter > 0 &&
      `Some of those differences are simulated, which leaves a criticality with a standard error of up to ${roundToDigits(scatter, 1)}.`,
  ];
  return {
    effects: { ...effects, parts: rows.map(({ effect }) => effect) },
    structural: rows.map(({ structural }) => structural),
    notes: notes.filter((note) => note !== false),
    isApproximate: scatter > 0,
  };
}

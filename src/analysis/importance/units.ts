// The importance of each unit of a dynamic fault tree. A unit in a module has no state that could be overridden, so the
// module is solved again with the unit unable to fail by itself, and with it down from the start. The system's probability
// is linear in that of the module.

import { likenessOf } from "../../behaviour/alike.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { attempt, ifPossible, LimitError } from "../../errors.js";
import { canJump } from "../../exact/dependent/lives.js";
import { shapeOf } from "../../exact/modules/modules.js";
import { isDraw } from "../../exact/modules/static-triggers.js";
import { treeOf } from "../../exact/modules/tree.js";
import type { Probability } from "../../exact/sensitivity.js";
import type { IndependentPart, Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { unitOrbits } from "../../markov/build/explore.js";
import { childrenFirst, isUnit, systemOf } from "../../model/rewrite.js";
import { quote } from "../../model/suggest.js";
import {
  isRepaired,
  type Node,
  nameOf,
  nodesUnder,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { roundToDigits } from "../../numerics/rounding.js";
import type { LifeOf } from "../parts/part-chances.js";
import { EVEN, FAILED, NEVER, onlyLiving, unitsToTry, variantOf } from "../parts/variants.js";
import { availabilityAt } from "../repairable.js";
import { simulateUnavailability } from "../simulated/watch.js";
import { systemCurve } from "../system-curve.js";
import { BY_UNIT, birnbaumOf, excess, firstAlike, isTooNoisy, type Solution, sound } from "./comparison.js";
import type { Effect, Effects } from "./effects.js";

/** Of all the simulations of one module. */
const STEPS = 1e8;
/** Of all modules, as their solvers count it: about a minute. */
const MAX_WORK = 1.5e10;
const IN_MODULES =
  "A unit of a dynamic module has no Fussell-Vesely measure, nor a repaired trigger a risk achievement worth. Its criticality is a difference, so values below 1e-9 are uncertain.";

interface Row {
  readonly part: IndependentPart;
  readonly effect: Effect;
  readonly structural: number;
}

/** The rewritten graph has copies of the system's units. */
const keyOf = ({ name, component }: Unit) => `${name}\n${component.name}`;

/** For each unit, the first that it can change places with, if the module has a chain to tell. */
function firstInOrbit(module: System, units: readonly Unit[]): number[] | undefined {
  // A unit that is down from the start may tie with another, and then the written order counts as it does with repair.
  const orbits = ifPossible(() => unitOrbits(module, module.repairable || units.some(canJump)));
  const orbitOf = new Map(Array.from(orbits ?? [], ([unit, orbit]) => [keyOf(unit), orbit]));
  const keys = units.map((unit) => `${orbitOf.get(keyOf(unit)) ?? keyOf(unit)} ${unit.component.dormancy}`);
  return orbits && keys.map((key) => keys.indexOf(key));
}

class Trials {
  private readonly budget = new Budget(MAX_WORK, "solving it again for each unit takes too long");
  private readonly ownChances = new Map<UnitType, number>();

  constructor(
    private readonly system: System,
    private readonly time: number,
    private readonly lifeOf: LifeOf,
    private readonly backend: Backend | undefined,
  ) {}

  /** That it is down by itself, if it runs all the time. */
  ownChance(unit: Unit): number {
    return getOrMake(
      this.ownChances,
      unit.component,
      () => this.solve(unit, this.time, STEPS / 10).unreliability,
    );
  }

  /** Throws a LimitError where that is too much work, or simulation cannot tell the units apart. */
  of(module: IndependentPart) {
    const { time, budget } = this;
    const units = unitsToTry(module);
    const firsts = firstInOrbit(systemOf(module, this.system), units) ?? firstAlike(module, units);
    const count = new Set(firsts).size;
    const steps = STEPS / (2 + 3 * count);
    const evenly = (type: UnitType) => onlyLiving(type, EVEN);
    const known = this.system.repairable ? undefined : attempt(() => this.lifeOf(module).at(time));
    const isRefused = known instanceof LimitError;
    const whole: Solution = isRefused
      ? this.solve(module, time, steps, true)
      : (known ?? this.solve(module, time, steps));
    if (isTooNoisy(whole)) throw new LimitError("it is simulated, and too seldom down to tell them apart");
    const isTooLarge = isRefused && units.every(({ component }) => component.life.constantRate !== undefined);
    const start = Budget.spent;
    const even = this.solve(variantOf(module, undefined, undefined, evenly), 1, steps, isTooLarge);
    const [simulates, simulatesEven] = [whole.error !== undefined, even.error !== undefined];
    // Its variants have less symmetry, so each takes at least as long.
    if (!simulatesEven) budget.require(count * (Budget.spent - start));
    const triggers = new Set(
      childrenFirst(treeOf(module).rules.flatMap((rule) => (rule.kind === "trigger" ? rule.trigger : []))),
    );
    let left = count;
    const trialOf = remembering((i: number) => {
      const [unit, before] = [units[i]!, Budget.spent];
      const type = unit.component;
      const perfect = this.solve(variantOf(module, unit, sound(type)), time, steps, simulates);
      const failed = this.solve(variantOf(module, unit, onlyLiving(type, FAILED)), time, steps, simulates);
      const evenPerfect = this.solve(
        variantOf(module, unit, onlyLiving(type, NEVER), evenly),
        1,
        steps,
        simulatesEven,
      );
      const work = Budget.spent - before;
      budget.require(work * left--);
      budget.spend(work);
      const [gain, rise] = [excess(whole, perfect), excess(failed, perfect)];
      const slope = birnbaumOf(unit, this.system, this.ownChance(unit), { gain, rise });
      const error =
        Math.hypot(...[whole, perfect].map((each) => each.error ?? 0)) ||
        (failed.error ?? evenPerfect.error ?? 0);
      // A trigger that stays down acts only once, which is no worse than one that fails again and again.
      const worst = isRepaired(unit) && triggers.has(unit) ? undefined : failed;
      return { perfect, failed: worst, slope, evenSlope: 2 * excess(even, evenPerfect), error };
    });
    return { even, trials: firsts.map((i) => trialOf(i)) };
  }

  /** It `simulates` at once where a like graph was refused, as finding a chain too large takes seconds. */
  private solve(graph: Node, t: number, steps: number, simulates = false): Solution {
    const { backend } = this;
    const own = systemOf(graph, this.system);
    const computed =
      !simulates &&
      ifPossible(() => {
        if (!own.repairable && t < Infinity) return systemCurve(own, backend).at(t);
        const { availability, unavailability } = availabilityAt(own, t, backend);
        return { reliability: availability, unreliability: unavailability };
      });
    if (computed) return computed;
    const { value, error } = simulateUnavailability(own, own.root, t, steps, backend);
    return { reliability: 1 - value, unreliability: value, error };
  }
}

/** All that bears on what a unit does in its module. */
const unitKey = ({ component: type }: Unit) =>
  `${likenessOf(type)} ${JSON.stringify([type.crew, type.priority, type.spare?.name])}`;

/** `effects` are those of the parts of `structure`, which is that of the system in modules. */
export function unitRows(
  system: System,
  structure: Structure,
  effects: Effects,
  time: number,
  lifeOf: LifeOf,
  backend: Backend | undefined,
) {
  const solver = new Trials(system, time, lifeOf, backend);
  const studies = new Map<string, ReturnType<Trials["of"]> | LimitError>();
  const studyOf = remembering((module: IndependentPart) =>
    getOrMake(studies, shapeOf(module, unitKey), () => attempt(() => solver.of(module))),
  );
  const structural = structure.sensitivity((part) => {
    if (isUnit(part)) return isDraw(part) ? part.component.life.at(0) : EVEN.at(1);
    const study = studyOf(part);
    return study instanceof LimitError ? EVEN.at(1) : study.even;
  }).birnbaum;

  const notes = [BY_UNIT, ...(studies.size > 0 ? [IN_MODULES] : [])];
  const found = new Map<string, Row>();
  let scatter = 0;
  for (const [i, part] of structure.parts.entries()) {
    const outer = effects.parts[i]!;
    const whole = { part, effect: outer, structural: structural[i]! };
    const study = isUnit(part) ? undefined : studyOf(part);
    if (!study || study instanceof LimitError) {
      for (const node of nodesUnder(part)) if (isUnit(node) && !isDraw(node)) found.set(keyOf(node), whole);
      if (study)
        notes.push(`The units of ${quote(nameOf(part))} count as one part, because ${study.reason}.`);
      continue;
    }
    const given = ({ reliability, unreliability }: Probability) =>
      reliability * outer.ifWorking + unreliability * outer.ifFailed;
    for (const [j, unit] of unitsToTry(part).entries()) {
      const { perfect, failed, slope, evenSlope, error } = study.trials[j]!;
      const [failure, birnbaum] = [solver.ownChance(unit), slope * outer.birnbaum];
      const [gain, ifWorking, ifFailed] = [
        birnbaum * failure,
        given(perfect),
        failed ? given(failed) : Number.NaN,
      ];
      const effect = { failure, birnbaum, gain, ifWorking, ifFailed, inFailedCut: Number.NaN };
      found.set(keyOf(unit), { part: unit, effect, structural: evenSlope * structural[i]! });
      scatter = Math.max(scatter, (error * Math.abs(outer.birnbaum)) / effects.failure || 0);
    }
  }
  if (scatter > 0)
    notes.push(
      `Some of those differences are simulated, with standard errors of up to ${roundToDigits(scatter, 1)}.`,
    );

  const idle = {
    birnbaum: 0,
    gain: 0,
    ifWorking: effects.failure,
    ifFailed: effects.failure,
    inFailedCut: 0,
  };
  const rowOf = (part: Unit): Row =>
    found.get(keyOf(part)) ?? { part, effect: { ...idle, failure: solver.ownChance(part) }, structural: 0 };
  const rows = [...new Set(system.units.map(rowOf))];
  return {
    parts: rows.map(({ part }) => part),
    effects: { ...effects, parts: rows.map(({ effect }) => effect) },
    structural: rows.map((row) => row.structural),
    notes,
    isApproximate: scatter > 0,
  };
}

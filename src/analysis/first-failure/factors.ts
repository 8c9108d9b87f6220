// The curve of each independent block, up to its first failure.

import { likenessOf } from "../../behaviour/alike.js";
import { DYNAMIC_TREES, supported, supports } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import { Fixed } from "../../distributions/fixed.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import { compileStructure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { type FirstFailure, firstFailure } from "../../markov/first-failure.js";
import { isUnit, systemOf } from "../../model/rewrite.js";
import type { Node, System, Unit } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { systemCurve } from "../system-curve.js";
import { ServicedLife } from "./serviced-life.js";
import type { ServicedSystem } from "./serviced-mean.js";

/** Up to this size one chain is the quickest way, and gives the MTTF without quadrature. */
export const SMALL_CHAIN = 200;
/** Of all the blocks' chains together. */
const MAX_STATES = 1_100_000;
/** What a value of a solved curve costs at least, in lives. */
const CURVE_WORK = 50;

/** A block that never recovers has failed by a time just if it is down then, so it needs no chain. */
const NO_RECOVERY = {
  name: "the life of a block that never recovers",
  supports: ["vote", "network", ...DYNAMIC_TREES],
} as const;
/** Service does not mend a failure that has shown. */
const SERVICED = { ...NO_RECOVERY, supports: [...NO_RECOVERY.supports, "service"] } as const;

export interface Factor extends Omit<ServicedSystem, "smoothFrom">, Partial<Pick<FirstFailure, "limitWork">> {
  readonly curve: SolvedCurve;
}

function solved(curve: SurvivalCurve, method: string, accuracy = () => 0): SolvedCurve {
  return { at: (t) => curve.at(t), breakpoints: curve.breakpoints, method, accuracy };
}

function unserviced(curve: SolvedCurve, work: number, rate?: number): Factor {
  const shifted = (shift: number) => ({
    at: (t: number) => curve.at(t + shift),
    breakpoints: curve.breakpoints,
  });
  return { curve, shifted, lives: [], rate, work };
}

function unitFactor(unit: Unit): Factor {
  supported(SERVICED, unit);
  const { life, service } = unit.component;
  if (!service) return unserviced(solved(life, ""), 1, life.constantRate);
  const serviced = new ServicedLife(unit.component);
  return {
    curve: solved(serviced, "lives from service to service"),
    shifted: (shift) => ({ at: (t) => serviced.at(t, shift), breakpoints: [] }),
    lives: [serviced],
    rate: serviced.rate,
    work: 1,
  };
}

export const hasRandomService = ({ component: { service } }: Unit) =>
  service?.duration !== undefined && !(service.duration instanceof Fixed);

/** The same for parts with the same curve. */
function keyOf(part: Node): unknown {
  if (!isUnit(part)) return part;
  return part.component.service ? likenessOf(part.component) : part.component.life;
}

function servicedStructure(system: System, root: Node, backend: Backend | undefined): Factor {
  const structure = compileStructure(root, backend);
  const byKey = new Map<unknown, Factor>();
  for (const part of structure.parts) {
    getOrMake(byKey, keyOf(part), () =>
      isUnit(part) ? unitFactor(part) : unserviced(systemCurve(systemOf(part, system), backend), CURVE_WORK),
    );
  }
  const parts = [...byKey.values()];
  const shifted = (shift: number) => {
    const curves = new Map(Array.from(byKey, ([key, part]) => [key, part.shifted(shift)]));
    return structure.curve((part) => curves.get(keyOf(part))!);
  };
  const accuracy = () =>
    structure.parts.reduce((sum, part) => sum + byKey.get(keyOf(part))!.curve.accuracy(), 0);
  return {
    curve: solved(shifted(0), `${structure.method}, with lives from service to service`, accuracy),
    shifted,
    lives: parts.flatMap(({ lives }) => lives),
    rate: undefined,
    work: parts.reduce((sum, { work }) => sum + work, structure.modules.length),
  };
}

/** Each different factor, with how many blocks have it. The parts of the system are independent, but for crews and stocks. */
export function factorsOf(
  system: System,
  blocks: readonly Node[],
  backend: Backend | undefined,
  budget: Budget,
) {
  const factors = new Map<unknown, Factor & { count: number }>();
  const add = (key: unknown, create: () => Factor): void => {
    getOrMake(factors, key, () => ({ ...create(), count: 0 })).count++;
  };
  let maxStates = MAX_STATES;
  for (const root of blocks) {
    if (isUnit(root)) {
      add(keyOf(root), () => unitFactor(root));
    } else if (supports(NO_RECOVERY, root)) {
      add(root, () => unserviced(systemCurve(systemOf(root, system), backend), CURVE_WORK));
    } else if (supports(SERVICED, root)) {
      add(root, () => servicedStructure(system, root, backend));
    } else {
      const chain = buildChain({ root, crews: system.crews, untilFailure: true, maxStates });
      const { states, initial, down, from, to, rate, ageing } = chain;
      maxStates -= states;
      add(ageing || states > SMALL_CHAIN ? root : [initial, down, from, to, rate].join(" "), () => {
        const { curve, limitWork } = firstFailure(chain, matrixKernels(backend), budget);
        return { ...unserviced(curve, CURVE_WORK + states * states), limitWork };
      });
    }
  }
  return [...factors.values()];
}

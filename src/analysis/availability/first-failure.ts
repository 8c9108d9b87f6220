// The first failure of a system with repair. Blocks in series that share no unit and no crew fail independently,
// so a system too large for one chain, or with lives that fit none, is the product of its blocks.

import { STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append, getOrMake } from "../../collections/maps.js";
import { once } from "../../collections/remembering.js";
import { meanLife } from "../../distributions/mean-life.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import { cumulativeHazardOf, pointOf } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { type FirstFailure, firstFailure } from "../../markov/first-failure.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import { seriesMembers } from "../../model/members.js";
import { crewsBind, isRepaired, type Node, nodesUnder, type System } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { sortedDistinct } from "../../numerics/search.js";
import { systemCurve } from "../system-curve.js";

/** Up to this size one chain is the quickest way, and gives the MTTF without quadrature. */
export const SMALL_CHAIN = 200;
/** Of all the blocks' chains together. */
const MAX_STATES = 1_100_000;

/** Here blocks affect each other only through a common unit or a crew. */
const PRODUCT = {
  name: "the product of blocks in series",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", "repair"],
} as const;
/** A block that never recovers has failed by a time just if it is down then, so it needs no chain. */
const NO_RECOVERY = {
  name: "the life of a block that never recovers",
  supports: ["vote", "network", "standby", "loadSharing"],
} as const;

/** The members of the series at the top, gathered into blocks that are independent of each other. */
function independentBlocks(system: System): Node[] {
  const members = seriesMembers(system.root);
  const sets = new DisjointSets(members.length);
  const firstUser = new Map<Node | "crews", number>();
  const share = (thing: Node | "crews", i: number): void => {
    const first = getOrMake(firstUser, thing, () => i);
    sets.join(i, first);
  };
  const bound = crewsBind(system);
  members.forEach((member, i) => {
    for (const node of nodesUnder(member)) {
      share(node, i);
      // A unit in the series itself takes a crew only once the system has failed.
      if (bound && isRepaired(node) && node !== member) share("crews", i);
    }
  });
  const blocks = new Map<number, Node[]>();
  for (const [i, member] of members.entries()) append(blocks, sets.leaderOf(i), member);
  return [...blocks.values()].map((children) =>
    children.length === 1
      ? children[0]!
      : { kind: "vote", id: system.root.id, path: [], k: children.length, children },
  );
}

type Factor = Pick<FirstFailure, "curve"> & Partial<FirstFailure>;

/** The curve of each block, with how many blocks have it. */
function factorsOf(system: System, blocks: readonly Node[], backend: Backend | undefined, budget: Budget) {
  const factors = new Map<unknown, Factor & { count: number }>();
  const add = (key: unknown, create: () => Factor): void => {
    getOrMake(factors, key, () => ({ ...create(), count: 0 })).count++;
  };
  let maxStates = MAX_STATES;
  for (const root of blocks) {
    if (root.kind === "unit") {
      const { life } = root.component;
      add(life, () => ({
        curve: { at: (t) => life.at(t), breakpoints: life.breakpoints, method: "", accuracy: () => 0 },
      }));
    } else if (!system.entangled && supports(NO_RECOVERY, root)) {
      add(root, () => ({ curve: systemCurve({ ...system, root }, backend) }));
    } else {
      const chain = buildChain({ root, crews: system.crews, untilFailure: true, maxStates });
      const { states, initial, down, from, to, rate, ageing } = chain;
      maxStates -= states;
      const key = ageing || states > SMALL_CHAIN ? root : [initial, down, from, to, rate].join(" ");
      add(key, () => firstFailure(chain, matrixKernels(backend), budget));
    }
  }
  return [...factors.values()];
}

function product(blocks: number, factors: ReturnType<typeof factorsOf>): FirstFailure {
  const curve: SolvedCurve = {
    at(t) {
      let [cumulative, hazard] = [0, 0];
      for (const factor of factors) {
        const point = factor.curve.at(t);
        cumulative += factor.count * cumulativeHazardOf(point);
        hazard += factor.count * point.hazard;
      }
      return pointOf(cumulative, hazard);
    },
    breakpoints: sortedDistinct(factors.flatMap((factor) => factor.curve.breakpoints)),
    get method() {
      const methods = [...new Set(factors.map((factor) => factor.curve.method))].filter(Boolean);
      const shown =
        methods.length > 0 ? ` (${methods.slice(0, 3).join("; ")}${methods.length > 3 ? "; …" : ""})` : "";
      return `${blocks > 1 ? `the product of ${blocks} independent blocks` : "the life of its one block"}${shown}`;
    },
    accuracy: () => factors.reduce((worst, factor) => Math.max(worst, factor.curve.accuracy()), 1e-9),
  };
  return {
    curve,
    meanTime: once(() => ({ value: meanLife(curve).value, method: "adaptive quadrature" })),
    limitWork(work) {
      for (const factor of factors) factor.limitWork?.(work);
    },
  };
}

/** Throws a LimitError if the system is not Markov, or its chain is too large. */
export function systemFirstFailure(
  system: System,
  backend: Backend | undefined,
  budget = curvesBudget(),
): FirstFailure {
  const request = { root: system.root, crews: system.crews, untilFailure: true };
  const blocks = supports(PRODUCT, system.root) && independentBlocks(system);
  if (!blocks || (blocks.length === 1 && blocks[0]!.kind !== "unit"))
    return firstFailure(buildChain(request), matrixKernels(backend), budget);
  const small = ifPossible(() => buildChain({ ...request, maxStates: SMALL_CHAIN }));
  return small && !small.ageing
    ? firstFailure(small, matrixKernels(backend), budget)
    : product(blocks.length, factorsOf(system, blocks, backend, budget));
}

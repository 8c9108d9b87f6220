// A dynamic block or module as one independent part.
import { once } from "../../collections/remembering.js";
import { FOREVER } from "../../distributions/survival.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { failureRates, frozenAt } from "../../markov/chain.js";
import { dot } from "../../markov/vectors.js";
import { type Crews, type DependentGroup, isCoherent, isMaintained, nodesUnder } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { groupCurve } from "../group-curve.js";
import { chainOutcomes } from "./chain-outcomes.js";
import { datesAmong, type PartSource } from "./part.js";
import { type AvailabilitySource, chainSource, levelOf } from "./source.js";

function repairedHistory({ levelAt, limit, method, accuracy, markov }: AvailabilitySource) {
  const { chain, transient, curve } = markov!;
  // A recovery is a failure of the chain with up and down swapped.
  const swapped = { ...chain, down: chain.down.map((flag) => 1 - flag) };
  return {
    levelAt,
    limit,
    method,
    accuracy,
    recoveriesAt: (t: number) => dot(transient.probabilitiesAt(t), failureRates(frozenAt(swapped, t))),
    datesBetween: datesAmong(curve.breakpoints),
  };
}

function unrepairedHistory(group: DependentGroup, backend: Backend | undefined) {
  const curve = groupCurve(group, backend);
  return {
    levelAt: (t: number) => levelOf(curve.at(t)),
    limit: () => ({ ...levelOf(curve.at(FOREVER)), flow: 0 }),
    method: () => curve.method,
    accuracy: () => curve.accuracy(),
    recoveriesAt: () => 0,
    datesBetween: datesAmong(curve.breakpoints),
  };
}

export function groupSource(
  group: DependentGroup,
  crews: Crews,
  backend: Backend | undefined,
  budget?: Budget,
): PartSource {
  const nodes = [...nodesUnder(group)];
  const units = nodes.filter((node) => node.kind === "unit");
  const recovers = nodes.some((node) => isMaintained(node) || !isCoherent(node));
  const built = once(() => buildChain({ root: group, crews }));
  const chain = once(() => chainSource(built(), matrixKernels(backend), { budget }));
  let speed = 0;
  for (const { component } of units) {
    speed += 1 / (component.life.timeAt(Math.LN2) || Infinity) + (component.repair?.constantRate ?? 0);
  }
  return {
    ...(recovers ? repairedHistory(chain()) : unrepairedHistory(group, backend)),
    shortestTime: 1 / speed,
    cycle: () => undefined,
    outcomes: once(() => chainOutcomes(built(), matrixKernels(backend))),
    decay: () => chain().decay(),
    parts: (t) => (units.some(({ component }) => component.spare) ? chain().accounts!.parts(t) : new Map()),
    spending: (t) =>
      units.some(({ component }) => component.costs.repair > 0) ? chain().accounts!.spending(t) : new Map(),
  };
}

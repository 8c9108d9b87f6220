// The event program of a system, with what importance sampling adds to it.

import { likenessOf } from "../../behaviour/alike.js";
import { compileBehaviour } from "../../behaviour/compile.js";
import { exitsOn, isUnitProcess } from "../../behaviour/queries.js";
import type { Element } from "../../behaviour/types.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { Backend } from "../../kernels/backend.js";
import type * as Records from "../../kernels/events/portable/records.js";
import { FIRST_CHOICE, FIRST_EVENT, type Goal } from "../../kernels/events/rare/layout.js";
import type * as Sampler from "../../kernels/events/rare/records.js";
import type { Kernel } from "../../kernels/events/types.js";
import { eventKernels } from "../../kernels/events.js";
import type { Node, System } from "../../model/system.js";
import { programOf } from "../repairable/assemble.js";
import { loadProgram, tooLong } from "../repairable/program.js";
import { Sources } from "../repairable/sources.js";
import { cutSetsOf } from "./cut-sets.js";
import { endOf, type Kind, kindsOf } from "./kinds.js";
import { regimesOf } from "./regimes.js";

/** What one part of the trials estimates. The edges of its bins of time end with its own time. */
export interface Stratum {
  readonly goal: Goal;
  readonly edges: readonly number[];
}

/** The numbers that kernels/events/rare/layout.ts describes, without the edges. */
export interface Proposal extends Stratum {
  readonly blocks: readonly (readonly number[])[];
  /** Brings the weights near 1. */
  readonly scale: number;
}

interface RareShare {
  readonly seed: number;
  readonly share: number;
  readonly trials: number;
  readonly batchSize: number;
}

export type RareProgram = ReturnType<typeof loadRareProgram>;

/** A hazard need not be monotone, so it gets no table. */
const UNTABULATED = 0;

/** The times are ascending. Trials are steered to the cut sets of the `block`, or else of the system. */
export function loadRareProgram(
  system: System,
  times: readonly number[],
  backend: Backend | undefined,
  block?: Node,
) {
  const cutSets = cutSetsOf(system, backend, block);
  const behaviour = compileBehaviour(system.root, system.crews);
  const compiled = programOf(behaviour);
  const events = kindsOf(system, cutSets, behaviour, times);
  const kinds = [...new Set(events.map(({ kind }) => kind))];
  const firstBin = endOf(kinds.at(-1)!);
  const size = events.length + cutSets.families.length;
  const regimes = regimesOf(system, times.at(-1)!, size);

  const own = new Sources();
  const offset = compiled.curves.length;
  const curveOf = (key: unknown, exact: (x: number) => number, top: number) =>
    offset + own.curves.placeOf(key, () => ({ key, exact, top }));
  const decay = curveOf("decay", (x) => Math.exp(-x), 1024);
  const hazardCurveOf = remembering((life: Lifetime) =>
    life.constantRate === undefined ? curveOf({}, (age) => life.hazard(age), UNTABULATED) : -1,
  );

  /** Makes the curves of a kind, which the kernel takes before all else, and returns what adds the kind itself. */
  function prepare({ at, chance = 0, ways }: Kind, element: Element | undefined) {
    const withWays = (kernel: Kernel, kind: Sampler.Kind) => {
      for (const way of ways) kernel.addWay(kind, way.branch, way.branchChance, way.width, way.isEarly);
      return kind;
    };
    if (!element || !isUnitProcess(element))
      return (kernel: Kernel) => withWays(kernel, kernel.newKind(at, 0, -1, -1, chance));
    const { machine, start } = element;
    const type = element.node.component;
    const firstLife = exitsOn(machine.states[start]!, "delay")[0]!.clock.delay;
    const hazards = [hazardCurveOf(firstLife), hazardCurveOf(type.newLife)] as const;
    const parts = behaviour.find(
      (element) => element.kind === "resource" && type.spare && element.restock === type.spare,
    );
    const delays = [type.repair, type.spare?.leadTime].map((delay) => delay && own.hazardCurvesOf(delay));
    return (kernel: Kernel, nodes: Map<Element, Records.Node>) => {
      const kind = kernel.newKind(
        at,
        type.newLife.constantRate ?? -1,
        ...hazards,
        type.life.at(0).unreliability,
      );
      delays.forEach((curves, isLeadTime) => {
        const stock = isLeadTime ? (nodes.get(parts!) as Records.Resource) : null;
        if (curves)
          kernel.addDelay(kind, stock, offset + curves.hazardAt, offset + curves.ageAt, curves.scale);
      });
      return withWays(kernel, kind);
    };
  }
  const likenessIn = ({ kind, element }: (typeof events)[number]) =>
    `${kind.at} ${element && isUnitProcess(element) && likenessOf(element.machine)}`;
  const prepared = new Map<unknown, ReturnType<typeof prepare>>();
  for (const event of events)
    getOrMake(prepared, likenessIn(event), () => prepare(event.kind, event.element));

  function assemble(kernel: Kernel): Records.Node {
    const nodes = new Map<Element, Records.Node>();
    const root = compiled.assemble(kernel, nodes);
    kernel.openSampler(
      regimes.length + 1,
      regimes.some(({ extras }) => extras),
      decay,
    );
    const recordOf = remembering((likeness: unknown) => prepared.get(likeness)!(kernel, nodes));
    const nodeOf = (element: Element | undefined) => (element ? nodes.get(element)! : null);
    for (const event of events) {
      const [kind, node] = [recordOf(likenessIn(event)), nodeOf(event.element)];
      if (event.kind.types.length === 0) kernel.addDraw(kind, node);
      else if (event.kind.isPassing) kernel.addPassingEvent(kind, node as Records.Process);
      else kernel.addEvent(kind, node as Records.Process, nodeOf(event.follows));
    }
    for (const family of cutSets.families) kernel.addFamily(...family);
    kernel.closeSampler(cutSets.root, FIRST_EVENT + size, firstBin);
    return root;
  }

  const curves = [...compiled.curves, ...own.curves.items];
  const loaded = loadProgram(system, { ...compiled, curves, assemble }, { times, backend });
  return {
    backend: loaded.backend,
    kinds,
    regimes,
    firstBin,
    /** The steps that a trial takes besides its events. */
    overhead: 20 + compiled.processes + (size * regimes.length) / 8,
    /** The sums of layout.ts. Those of the choices are there if they are asked for. */
    run(
      { goal, edges, blocks, scale }: Proposal,
      { seed, share, trials, batchSize }: RareShare,
      choices = false,
    ) {
      const kernel = eventKernels(backend).kernelWith(loaded.program);
      let length = 0;
      for (const numbers of [...blocks, edges])
        for (const value of numbers) kernel.setProposal(length++, value);
      const stoppedAt = kernel.runRareShare(goal, edges.length - 1, scale, seed, share, trials, batchSize);
      if (stoppedAt >= 0) throw tooLong(loaded.program, stoppedAt);
      return Array.from({ length: FIRST_CHOICE + (choices ? 2 * length : 0) }, (_, i) =>
        kernel.sumOfRareShare(i),
      );
    },
  };
}

// A mission without repair, whose systems are coherent: it is lost by the end of a phase if the system of that phase, or
// of an earlier one, is down at its end. Of a block that several phases need, only the last of them counts (Esary and
// Ziehms, 1975). A unit's life is cut into spans, one up to each time that it is read, which are independent events. Its
// spans are neighbours in the decision diagrams, where they act as one many-valued variable (Zang, Sun and Trivedi, 1999).
// Each phase has its own order of the units, and diagrams for a loss by then and just then, so no risk is a difference.
import { requireSupport } from "../behaviour/support.js";
import { append, getOrMake } from "../collections/maps.js";
import { remembering } from "../collections/remembering.js";
import { LOST, type MissionCurve, SAFE } from "../distributions/mission-curve.js";
import { pointOf } from "../distributions/survival.js";
import type { Backend } from "../kernels/backend.js";
import { factorOn } from "../model/phases.js";
import { mapNodes, voteOf } from "../model/rewrite.js";
import {
  childrenOf,
  type MissionPhase,
  type Node,
  type Phases,
  type System,
  type Unit,
} from "../model/system.js";
import { Budget } from "../numerics/budget.js";
import { sortedDistinct } from "../numerics/search.js";
import { buildDiagram, buildDiagrams } from "./diagram/build.js";
import { ordersOf } from "./diagram/ordering.js";
import { circuitOf } from "./logic/circuit.js";
import { formulaOf } from "./logic/formula.js";
import { eventOf } from "./logic/literal.js";
import { shapeOf } from "./modules/modules.js";
import { DiagramSolver } from "./solvers/diagram.js";

export const MISSION_DIAGRAMS = {
  name: "the exact analysis of `phases`",
  supports: ["phases", "vote", "network"],
} as const;

/** For one phase, and for all: a few seconds. A gate's input takes about as long as so many nodes. */
const MAX_NODES = { phase: 4_000_000, all: 12_000_000, perInput: 20 };

/** A unit between two readings, by their numbers. That before the first, −1, is the start of the mission. */
interface Span {
  readonly unit: Unit;
  readonly from: number;
  readonly to: number;
}

/** The hazard that a unit gathers in so much of a phase. That of time 0 belongs to the first. */
function hazardIn(unit: Unit, phase: MissionPhase, elapsed: number): number {
  const { life } = unit.component;
  const { start, end, duration } = phase;
  const factor = factorOn(unit, phase);
  const total = life.cumulativeHazard(elapsed < duration ? start + elapsed : end);
  if (factor === 0) return 0;
  if (start === 0 || total === 0 || total === Infinity) return factor * total;
  return factor * life.hazardOver(start, elapsed);
}

function circuitUnder(top: Node) {
  const formula = formulaOf(top);
  const circuit = circuitOf(formula, eventOf(formula.root), (event) => event < formula.parts.length);
  return { circuit, units: circuit.leaves.map((leaf) => formula.parts[leaf] as Unit) };
}

/** Whether no state of its parts changes that of the block. */
export const isConstant = (block: Node, backend: Backend | undefined) =>
  buildDiagram(circuitUnder(block).circuit, backend).diagram.root <= 1;

/** The structure over spans. Its top lists a loss by the last reading, and a loss at that one and no earlier. */
function unroll(readings: readonly Node[][]) {
  let id = 0;
  const all = (children: Node[]) => voteOf(children.length, children, id++);
  const spans = new Map<Node, Span>();
  const latest = new Map<Unit, { alive: Node; to: number }>();
  const earlier = readings.map((needed, to) =>
    mapNodes(all(needed), (node) => {
      if (node.kind !== "unit") return { ...node, id: id++ };
      const [span, before] = [{ ...node, id: id++ }, latest.get(node)];
      spans.set(span, { unit: node, from: before?.to ?? -1, to });
      const alive = before ? all([before.alive, span]) : span;
      latest.set(node, { alive, to });
      return alive;
    }),
  );
  const now = earlier.pop()!;
  const outputs = [now, now];
  if (earlier.length > 0) {
    const before = all(earlier);
    outputs[0] = all([before, now]);
    outputs[1] = voteOf(1, [{ kind: "not", id: id++, path: [], children: [before] }, now], id++);
  }
  const { circuit, units } = circuitUnder(voteOf(1, outputs, id++));
  return { circuit, leaves: units.map((span) => spans.get(span)!) };
}

/** Those of the units, in a structure of all that is needed, the latest first, with each unit's spans in its place. */
function* spanOrders(
  { units: written, nodes }: System,
  readings: Node[][],
  leaves: Span[],
): Generator<number[]> {
  const spansOf = new Map<Unit, number[]>();
  for (const leaf of [...leaves.keys()].sort((a, b) => leaves[a]!.to - leaves[b]!.to))
    append(spansOf, leaves[leaf]!.unit, leaf);
  const spread = (units: readonly Unit[]) => units.flatMap((unit) => spansOf.get(unit) ?? []);
  const needed = [...new Set(readings.toReversed().flat())];
  if (needed.length > 1 || needed[0]!.kind !== "unit") {
    const { circuit, units } = circuitUnder(needed.length > 1 ? voteOf(1, needed, nodes.length) : needed[0]!);
    for (const order of ordersOf(circuit)) yield spread(order.map((leaf) => units[leaf]!));
  }
  yield spread(written);
}

/** The diagrams for what is needed at each of some readings. Phases whose needs differ only in their times share them. */
class Stage {
  readonly spans: readonly Span[];
  readonly lostBy: DiagramSolver;
  readonly lostIn: DiagramSolver;
  readonly nodes: number;
  /** For each span, that the unit fails in it and that it does not. */
  readonly chances: Float64Array;
  private readonly wiring;

  constructor(part: System, readings: Node[][], budget: Budget, backend: Backend | undefined) {
    const { circuit, leaves } = unroll(readings);
    for (const { inputs } of circuit.gates) budget.spend(MAX_NODES.perInput * inputs.length);
    const orders = spanOrders(part, readings, leaves);
    const { diagrams, order, effort } = buildDiagrams(circuit, orders, backend, MAX_NODES.phase);
    budget.spend(effort);
    this.spans = order.map((leaf) => leaves[leaf]!);
    this.lostBy = new DiagramSolver(diagrams[0]!, backend);
    this.lostIn = new DiagramSolver(diagrams[1]!, backend);
    this.nodes = diagrams.reduce((sum, { low }) => sum + low.length, 0);
    this.wiring = { inputs: order.map((_, i) => 2 * i), output: 2 * order.length };
    this.chances = new Float64Array(2 * order.length + 2);
  }

  evaluate(solver: DiagramSolver): [yes: number, no: number] {
    const { chances, wiring } = this;
    solver.evaluate(wiring, chances);
    return [chances[wiring.output]!, chances[wiring.output + 1]!];
  }

  /** The sum of the slopes of a diagram that has just been evaluated, each with the weight of its span. */
  rise(solver: DiagramSolver, weights: Float64Array): number {
    const slopes = new Float64Array(this.spans.length);
    solver.differentiate(this.wiring, this.chances, slopes, weights);
    return slopes.reduce((sum, slope, i) => sum + slope * weights[2 * i]!, 0);
  }
}

/** What one unit does to the chance of a loss by some time. */
export interface UnitEffect {
  /** That chance if the unit cannot fail. */
  readonly ifWorking: number;
  /** How much higher it is if the unit is failed from the start, and as the unit is. */
  readonly rise: number;
  readonly gain: number;
}

/** The root of `part` is a `phases` node, each child of which is a series, which may be empty. */
export class MissionDiagrams implements MissionCurve {
  readonly size = { nodes: 0 };
  private readonly phases: readonly MissionPhase[];
  /** For each phase that needs anything: its diagrams, and the phases that their readings end. */
  private readonly steps: readonly ({ stage: Stage; ends: number[] } | undefined)[];
  private readonly hazardsOf = remembering((unit: Unit) =>
    this.phases.map((phase) => hazardIn(unit, phase, phase.duration)),
  );

  constructor(part: System, backend: Backend | undefined) {
    requireSupport(MISSION_DIAGRAMS, part);
    const { phases, children } = part.root as Phases;
    this.phases = phases;
    const reason = `the decision diagrams of the phases pass the limit of ${MAX_NODES.all} nodes`;
    const budget = new Budget(MAX_NODES.all, reason).atPace(100);
    const [shapes, stages] = [new Map<string, Node>(), new Map<string, Stage>()];
    const firstAlike = remembering((node: Node) =>
      getOrMake(
        shapes,
        shapeOf(node, ({ id }) => `${id}`),
        () => node,
      ),
    );
    const lastNeeded = new Map<Node, number>();
    this.steps = children.map((series, phase) => {
      const needed = [...new Set(childrenOf(series).map(firstAlike))];
      if (needed.length === 0) return undefined;
      const places = new Map(sortedDistinct([...lastNeeded.values(), phase]).map((end, i) => [end, i]));
      const readings = Array.from(places, (): Node[] => []).with(-1, needed);
      for (const [node, end] of lastNeeded) readings[places.get(end)!]!.push(node);
      for (const node of needed) lastNeeded.set(node, phase);
      const key = readings.map((nodes) => nodes.map(({ id }) => id)).join(" ");
      const stage = getOrMake(stages, key, () => new Stage(part, readings, budget, backend));
      return { stage, ends: [...places.keys()] };
    });
    for (const { nodes } of stages.values()) this.size.nodes += nodes;
  }

  accuracy = () => 1e-9;

  at(phase: number, elapsed: number) {
    if (!this.steps[phase]) return SAFE;
    const stage = this.stageAt(phase, elapsed);
    const [lost] = stage.evaluate(stage.lostIn);
    const [, kept] = stage.evaluate(stage.lostBy);
    if (kept === 0) return LOST;
    const [running, { ends }] = [this.phases[phase]!, this.steps[phase]];
    const rates = new Float64Array(stage.chances.length);
    stage.spans.forEach(({ unit, to }, i) => {
      const weight = ends[to] === phase ? factorOn(unit, running) * stage.chances[2 * i + 1]! : 0;
      if (weight > 0) rates[2 * i] = weight * unit.component.life.hazard(running.start + elapsed);
    });
    // Both diagrams rise at the same rate, which stands out more from the less likely outcome.
    const flow = stage.rise(lost < kept ? stage.lostIn : stage.lostBy, rates);
    return { reliability: kept / (kept + lost), unreliability: lost / (kept + lost), hazard: flow / kept };
  }

  /** With the unit sure to work, the slope of each of its spans is what a failure in that span would add. */
  effectOf(unit: Unit, phase: number, elapsed: number): UnitEffect {
    const last = this.steps.findLastIndex((step, i) => i <= phase && step);
    if (last < 0) return { ifWorking: 0, rise: 0, gain: 0 };
    const stage = this.stageAt(last, last < phase ? this.phases[last]!.duration : elapsed);
    const { chances, lostBy } = stage;
    const [failsIn, failsFirst] = [new Float64Array(chances.length), new Float64Array(chances.length)];
    let alive = 1;
    stage.spans.forEach((span, i) => {
      if (span.unit !== unit) return;
      failsFirst[2 * i] = Number(span.from < 0);
      failsIn[2 * i] = alive * chances[2 * i]!;
      alive *= chances[2 * i + 1]!;
      chances.set([0, 1], 2 * i);
    });
    const [ifWorking] = stage.evaluate(lostBy);
    return { ifWorking, rise: stage.rise(lostBy, failsFirst), gain: stage.rise(lostBy, failsIn) };
  }

  /** That of a phase, with its chances set. */
  private stageAt(phase: number, elapsed: number): Stage {
    const { stage, ends } = this.steps[phase]!;
    stage.spans.forEach(({ unit, from, to }, i) => {
      const [hazards, end] = [this.hazardsOf(unit), ends[to]!];
      let hazard = end < phase ? hazards[end]! : hazardIn(unit, this.phases[phase]!, elapsed);
      for (let earlier = (ends[from] ?? -1) + 1; earlier < end; earlier++) hazard += hazards[earlier]!;
      const { reliability, unreliability } = pointOf(hazard, 0);
      stage.chances[2 * i] = unreliability;
      stage.chances[2 * i + 1] = reliability;
    });
    return stage;
  }
}

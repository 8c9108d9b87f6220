// A mission without repair, whose systems are coherent: it is lost by the end of a phase if the system of that phase, or
// of an earlier one, is down at its end. A unit's life is cut into spans, one up to the end of each phase that reads it,
// which are independent events (Esary and Ziehms, 1975). A unit's spans are neighbours in the decision diagrams, where they
// act as one many-valued variable, the phase of its failure (Zang, Sun and Trivedi, 1999). Each phase has a diagram for
// a loss by then and one for a loss just then, so that no risk is found as a difference.
import { requireSupport } from "../behaviour/support.js";
import { append } from "../collections/maps.js";
import { LOST, type MissionCurve, SAFE } from "../distributions/mission-curve.js";
import { pointOf } from "../distributions/survival.js";
import type { Backend } from "../kernels/backend.js";
import { feelsFactors } from "../model/phases.js";
import { mapNodes } from "../model/rewrite.js";
import type { MissionPhase, Node, Phases, System, Unit } from "../model/system.js";
import { buildDiagrams } from "./diagram/build.js";
import { ordersOf } from "./diagram/ordering.js";
import { circuitOf } from "./logic/circuit.js";
import { formulaOf } from "./logic/formula.js";
import { eventOf } from "./logic/literal.js";
import { DiagramSolver } from "./solvers/diagram.js";

export const MISSION_DIAGRAMS = {
  name: "the exact analysis of `phases`",
  supports: ["phases", "vote", "network"],
} as const;

/** A unit from the start of the phase `first` to the end of the phase `last`. */
interface Span {
  readonly unit: Unit;
  readonly first: number;
  readonly last: number;
}

const factorOn = (unit: Unit, { factors }: MissionPhase) =>
  feelsFactors(unit) ? (factors.get(unit.name) ?? 1) : 1;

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

/** The structure over spans. Its top lists, for each phase that needs anything, a loss by its end and a loss in it. */
function unroll({ children }: Phases) {
  let id = 0;
  const vote = (k: number, ...children: Node[]): Node => ({ kind: "vote", id: id++, path: [], k, children });
  const spans = new Map<Node, Span>();
  const latest = new Map<Unit, { alive: Node; next: number }>();
  const outputs: Node[] = [];
  const places = children.map((system, last) => {
    if (system.kind !== "unit" && system.children.length === 0) return undefined;
    const works = mapNodes(system, (node) => {
      if (node.kind !== "unit") return { ...node, id: id++ };
      const [span, earlier] = [{ ...node, id: id++ }, latest.get(node)];
      spans.set(span, { unit: node, first: earlier?.next ?? 0, last });
      const alive = earlier ? vote(2, earlier.alive, span) : span;
      latest.set(node, { alive, next: last + 1 });
      return alive;
    });
    const before = outputs.at(-2);
    if (!before) return outputs.push(works, works) - 2;
    const lostBefore: Node = { kind: "not", id: id++, path: [], children: [before] };
    return outputs.push(vote(2, before, works), vote(1, lostBefore, works)) - 2;
  });
  const { circuit, units } = circuitUnder(vote(1, ...outputs));
  return { circuit, leaves: units.map((span) => spans.get(span)!), places };
}

/** Those of the units, in a structure that needs all that any phase does, with each unit's spans in its place. */
function* spanOrders({ root, units: written }: System, leaves: readonly Span[]): Generator<number[]> {
  const spansOf = new Map<Unit, number[]>();
  for (const leaf of [...leaves.keys()].sort((a, b) => leaves[a]!.last - leaves[b]!.last))
    append(spansOf, leaves[leaf]!.unit, leaf);
  const spread = (units: readonly Unit[]) => units.flatMap((unit) => spansOf.get(unit)!);
  const children = (root as Phases).children.flatMap((system) => (system as Phases).children);
  if (children.length > 1) {
    const { circuit, units } = circuitUnder({ kind: "vote", id: root.id, path: [], k: 1, children });
    for (const order of ordersOf(circuit)) yield spread(order.map((leaf) => units[leaf]!));
  }
  yield spread(written);
}

/** What one unit does to the chance of a loss by some time. */
export interface UnitEffect {
  /** That chance if the unit cannot fail. */
  readonly ifWorking: number;
  /** How much higher it is if the unit is failed from the start, and as the unit is. */
  readonly birnbaum: number;
  readonly gain: number;
}

/** The root of `part` is a `phases` node, each child of which is a series, which may be empty. */
export class MissionDiagrams implements MissionCurve {
  readonly size;
  private readonly phases: readonly MissionPhase[];
  private readonly spans: readonly Span[];
  private readonly solvers: readonly DiagramSolver[];
  /** By phase, the first of its two solvers. */
  private readonly places: readonly (number | undefined)[];
  private readonly wiring;
  /** By span: the hazard that it gathers in all, and its chances as they were last set. */
  private readonly whole: readonly number[];
  private readonly chances: Float64Array;
  private readonly slopes: Float64Array;

  constructor(part: System, backend: Backend | undefined) {
    requireSupport(MISSION_DIAGRAMS, part);
    this.phases = (part.root as Phases).phases;
    const { circuit, leaves, places } = unroll(part.root as Phases);
    const { diagrams, order } = buildDiagrams(circuit, spanOrders(part, leaves), backend);
    this.places = places;
    this.spans = order.map((leaf) => leaves[leaf]!);
    this.solvers = diagrams.map((diagram) => new DiagramSolver(diagram, backend));
    this.size = { nodes: diagrams.reduce((sum, { low }) => sum + low.length, 0) };
    this.wiring = { inputs: order.map((_, i) => 2 * i), output: 2 * order.length };
    this.whole = this.spans.map((span) => this.hazardOf(span, span.last, this.phases[span.last]!.duration));
    this.chances = new Float64Array(2 * order.length + 2);
    this.slopes = new Float64Array(order.length);
  }

  accuracy = () => 1e-9;

  at(phase: number, elapsed: number) {
    const place = this.places[phase];
    if (place === undefined) return SAFE;
    const { chances } = this;
    this.setChances(phase, elapsed);
    const [lost] = this.evaluate(place + 1);
    const [, kept] = this.evaluate(place);
    if (kept === 0) return LOST;
    const running = this.phases[phase]!;
    const rates = new Float64Array(chances.length);
    this.spans.forEach(({ unit, last }, i) => {
      const weight = last === phase ? factorOn(unit, running) * chances[2 * i + 1]! : 0;
      if (weight > 0) rates[2 * i] = weight * unit.component.life.hazard(running.start + elapsed);
    });
    // Both diagrams rise at the same rate, which stands out more from the less likely outcome.
    const flow = this.rise(lost < kept ? place + 1 : place, rates);
    return { reliability: kept / (kept + lost), unreliability: lost / (kept + lost), hazard: flow / kept };
  }

  /** With the unit sure to work, the slope of each of its spans is what a failure in that span would add. */
  effectOf(unit: Unit, phase: number, elapsed: number): UnitEffect {
    const place = this.places.findLast((place, i) => i <= phase && place !== undefined);
    if (place === undefined) return { ifWorking: 0, birnbaum: 0, gain: 0 };
    const { chances } = this;
    this.setChances(phase, elapsed);
    const own = [...this.spans.keys()].filter((i) => this.spans[i]!.unit === unit);
    const [failsIn, failsFirst] = [new Float64Array(chances.length), new Float64Array(chances.length)];
    failsFirst[2 * own[0]!] = 1;
    let alive = 1;
    for (const i of own) {
      failsIn[2 * i] = alive * chances[2 * i]!;
      alive *= chances[2 * i + 1]!;
      chances.set([0, 1], 2 * i);
    }
    const [ifWorking] = this.evaluate(place);
    return { ifWorking, birnbaum: this.rise(place, failsFirst), gain: this.rise(place, failsIn) };
  }

  /** The sum of the slopes of a diagram that has just been evaluated, each with the weight of its span. */
  private rise(place: number, weights: Float64Array): number {
    this.solvers[place]!.differentiate(this.wiring, this.chances, this.slopes, weights);
    return this.slopes.reduce((sum, slope, i) => sum + slope * weights[2 * i]!, 0);
  }

  private hazardOf({ unit, first }: Span, phase: number, elapsed: number): number {
    let hazard = hazardIn(unit, this.phases[phase]!, elapsed);
    for (const earlier of this.phases.slice(first, phase))
      hazard += hazardIn(unit, earlier, earlier.duration);
    return hazard;
  }

  /** The diagrams of a phase read no span that ends after it. */
  private setChances(phase: number, elapsed: number): void {
    this.spans.forEach((span, i) => {
      const hazard = span.last === phase ? this.hazardOf(span, phase, elapsed) : this.whole[i]!;
      const { reliability, unreliability } = pointOf(hazard, 0);
      this.chances[2 * i] = unreliability;
      this.chances[2 * i + 1] = reliability;
    });
  }

  private evaluate(place: number): [yes: number, no: number] {
    const { chances, wiring } = this;
    this.solvers[place]!.evaluate(wiring, chances);
    return [chances[wiring.output]!, chances[wiring.output + 1]!];
  }
}

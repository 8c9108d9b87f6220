// A module is a gate whose descendants feed nothing outside it, so that it can be solved alone and then stand as
// one independent event. They are found by the dates of a depth-first walk (Dutuit and Rauzy, 1996). The inputs
// of an OR or AND gate that share events only with each other are then gathered into further modules.
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append } from "../../collections/maps.js";
import { countAtMost, countWhile } from "../../numerics/search.js";
import { addJunction, type Formula, junction, junctionOf } from "./formula.js";
import { eventOf } from "./literal.js";

interface Walk {
  /** By event, the dates of its first visit's start and end. */
  readonly entered: Int32Array;
  readonly left: Int32Array;
  /** By event, the first and last date of any visit to it or to a descendant. */
  readonly earliest: Int32Array;
  readonly latest: Int32Array;
  /** By gate, the pairs of positions among its inputs that have a descendant in common. */
  readonly links: Map<number, [number, number][]>;
  readonly gatesInOrder: number[];
}

interface OpenGate {
  readonly event: number;
  /** The date on which the visit to each input began. */
  readonly starts: number[];
}

function walk({ gates, root }: Formula): Walk {
  const dates = () => new Int32Array(gates.length);
  const [entered, left, latest] = [dates(), dates(), dates()];
  const links: Walk["links"] = new Map();
  const gatesInOrder: number[] = [];
  const open: OpenGate[] = [];
  let date = 0;

  const linkTo = (firstVisit: number): void => {
    const openBefore = countWhile(open.length, (i) => entered[open[i]!.event]! <= firstVisit);
    const { event, starts } = open[openBefore - 1]!;
    append(links, event, [Math.max(countAtMost(starts, firstVisit) - 1, 0), starts.length - 1]);
  };
  const visit = (event: number): void => {
    latest[event] = ++date;
    if (entered[event]) {
      linkTo(entered[event]);
      return;
    }
    entered[event] = date;
    const gate = gates[event];
    if (gate) {
      const starts: number[] = [];
      open.push({ event, starts });
      for (const input of gate.inputs) {
        starts.push(date + 1);
        visit(eventOf(input));
      }
      open.pop();
      gatesInOrder.push(event);
    }
    left[event] = date;
  };
  visit(eventOf(root));

  const earliest = entered.slice();
  for (const event of gatesInOrder) {
    for (const input of gates[event]!.inputs) {
      earliest[event] = Math.min(earliest[event]!, earliest[eventOf(input)]!);
      latest[event] = Math.max(latest[event]!, latest[eventOf(input)]!);
    }
  }
  return { entered, left, earliest, latest, links, gatesInOrder };
}

/** The inputs in groups that the links join. */
function clustersOf(inputs: readonly number[], links: readonly [number, number][]): number[][] {
  const sets = new DisjointSets(inputs.length);
  for (const [a, b] of links) sets.join(b, a);
  const clusters: number[][] = inputs.map(() => []);
  for (const [position, input] of inputs.entries()) clusters[sets.leaderOf(position)]!.push(input);
  return clusters.filter((cluster) => cluster.length > 0);
}

/** Adds gates to the formula for the groups of inputs that can be modules, and returns all its modules. */
export function findModules(formula: Formula): Set<number> {
  const { entered, left, earliest, latest, links, gatesInOrder } = walk(formula);
  const modules = new Set<number>();
  for (const event of gatesInOrder) {
    const gate = formula.gates[event]!;
    const isPrivate = (input: number) =>
      earliest[eventOf(input)]! > entered[event]! && latest[eventOf(input)]! <= left[event]!;
    const isModule = gate.inputs.every(isPrivate);
    if (isModule) modules.add(event);

    const kind = junctionOf(gate);
    if (!kind || (isModule && !links.has(event))) continue;
    const gather = (inputs: number[]): number => {
      const literal = addJunction(formula, kind, inputs);
      if (inputs.length > 1) modules.add(eventOf(literal));
      return literal;
    };
    const clusters = clustersOf(gate.inputs, links.get(event) ?? []);
    if (clusters.length === 1) continue;
    const own = clusters.filter((cluster) => cluster.every(isPrivate)).map(gather);
    const shared = new Set(clusters.filter((cluster) => !cluster.every(isPrivate)).flat());
    const rest = gate.inputs.filter((input) => shared.has(input));
    if (own.length > 0) formula.gates[event] = junction(kind, isModule ? own : [gather(own), ...rest]);
  }
  return modules;
}

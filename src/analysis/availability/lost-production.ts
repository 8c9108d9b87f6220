// The share of the demand that a structure of independent parts does not meet, and what each component has to do with it.
import { numberIn } from "../../collections/maps.js";
import { compileProduction, NOTHING } from "../../exact/production/compile.js";
import type { Output } from "../../exact/production/diagrams.js";
import { lossOf } from "../../exact/production/loss.js";
import type { IndependentPart } from "../../exact/structure.js";
import { dot } from "../../markov/vectors.js";
import { type Node, nodesUnder } from "../../model/system.js";
import type { IndependentParts } from "./independent-parts.js";
import type { Amounts } from "./over-time.js";
import { workingGain } from "./part.js";

/** A node of the diagram costs this share of what a part does. */
const NODE_WORK = 0.2;

const hasCapacity = (part: Node) =>
  [...nodesUnder(part)].some((node) => node.kind === "unit" && node.component.capacity < Infinity);

export interface LostProduction {
  /** The mean loss alone. */
  readonly loss: Amounts;
  /** The loss, and then the part of it that each of the `components` could avoid. */
  readonly avoidable: Amounts;
  readonly components: readonly string[];
}

export function lostProductionOf(
  root: Node,
  demand: number,
  { placeOf, sourceOf }: IndependentParts,
): LostProduction {
  const isGraded = (part: IndependentPart) => part.kind !== "unit" && hasCapacity(part);
  const outputsOf = (part: IndependentPart): readonly Output[] =>
    isGraded(part)
      ? sourceOf(part).outcomes!().outputs
      : [{ working: 1, carried: part.kind === "unit" ? part.component.capacity : Infinity }, NOTHING];
  const production = compileProduction(root, demand, outputsOf);
  const { parts } = production;
  const graded = parts.map((part) => (isGraded(part) ? sourceOf(part).outcomes!() : undefined));
  const places = parts.map(placeOf);
  const diagram = lossOf(
    production,
    demand,
    parts.map((part) => outputsOf(part).length),
  );
  const components = new Map<string, number>();
  for (const node of nodesUnder(root)) if (node.kind === "unit") numberIn(components, node.component.name);
  const values = new Float64Array(1 + components.size);
  const add = (component: string, amount: number) => (values[1 + components.get(component)!]! += amount);

  const lossAt = (...[levels, t]: Parameters<Amounts["of"]>) =>
    diagram.at(places.map((place, i) => graded[i]?.chancesAt(t) ?? [levels[place]!.up, levels[place]!.down]));
  const common = { name: "lost production", checked: 1, work: parts.length + NODE_WORK * diagram.size };
  return {
    components: [...components.keys()],
    loss: { ...common, size: 1, of: (levels, t) => values.fill(lossAt(levels, t).mean, 0, 1) },
    avoidable: {
      ...common,
      size: values.length,
      of(levels, t) {
        const { mean, given } = lossAt(levels, t);
        values.fill(0)[0] = mean;
        for (const [i, part] of parts.entries()) {
          const rise = given[i]![1]! - given[i]![0]!;
          if (part.kind === "unit") {
            add(part.component.name, levels[places[i]!]!.down * rise);
            continue;
          }
          const outcomes = sourceOf(part).outcomes!();
          for (const [component, shift] of outcomes.shiftsAt(t)) {
            add(component, graded[i] ? -dot(shift, given[i]!) : workingGain(outcomes, shift) * rise);
          }
        }
        return values;
      },
    },
  };
}

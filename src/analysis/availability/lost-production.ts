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

/** An edge of a diagram costs this share of what a part does. */
const EDGE_WORK = 0.1;

/** Whether a group can carry other amounts than all while it works, and nothing while it does not. */
const carriesInPart = (group: Node) =>
  [...nodesUnder(group)].some((node) =>
    node.kind === "unit" ? node.component.capacity < Infinity : node.kind === "standby" && node.active > 1,
  );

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
  const isGraded = (part: IndependentPart) => part.kind !== "unit" && carriesInPart(part);
  const outputsOf = (part: IndependentPart): readonly Output[] =>
    isGraded(part)
      ? sourceOf(part).outcomes!().outputs
      : [{ working: 1, carried: part.kind === "unit" ? part.component.capacity : Infinity }, NOTHING];
  const production = compileProduction(root, demand, outputsOf);
  const parts = production.parts.map(({ part }) => part);
  const graded = parts.map((part) => (isGraded(part) ? sourceOf(part).outcomes!() : undefined));
  const places = parts.map(placeOf);
  const diagram = lossOf(production, demand);
  const components = new Map<string, number>();
  for (const node of nodesUnder(root)) if (node.kind === "unit") numberIn(components, node.component.name);
  const values = new Float64Array(1 + components.size);
  const add = (component: string, amount: number) => (values[1 + components.get(component)!]! += amount);

  const lossAt = (...[levels, t]: Parameters<Amounts["of"]>) =>
    diagram.mean(
      places.map((place, i) => graded[i]?.chancesAt(t) ?? [levels[place]!.up, levels[place]!.down]),
    );
  const common = { name: "lost production", checked: 1, work: parts.length + EDGE_WORK * diagram.size };
  return {
    components: [...components.keys()],
    loss: { ...common, size: 1, of: (levels, t) => values.fill(lossAt(levels, t), 0, 1) },
    avoidable: {
      ...common,
      size: values.length,
      of(levels, t) {
        values.fill(0)[0] = lossAt(levels, t);
        const given = diagram.given();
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

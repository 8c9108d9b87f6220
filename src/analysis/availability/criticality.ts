// A structure's level, and what each component has to do with it, from one pass up and one down. A part's failure fails
// the system with the chance that the part is critical (Birnbaum's importance), and so does its being down keep it down.
import { getOrMake } from "../../collections/maps.js";
import type { Level } from "../../distributions/history.js";
import { type Decomposition, diagramNodesIn, type Module } from "../../exact/decompose.js";
import { lump } from "../../exact/lump.js";
import { passSlopes } from "../../exact/sensitivity.js";
import type { IndependentPart } from "../../exact/structure.js";
import type { IndependentParts } from "./independent-parts.js";
import type { Amounts } from "./over-time.js";

export enum AMOUNT {
  up,
  down,
  /** These two hold for a coherent structure. */
  failures,
  hiddenFailures,
  /** From here on, the chance that each watched block is down. */
  firstWatched,
}

/** A node of a decision diagram costs this share of what a part does. */
const NODE_WORK = 0.05;

export interface Criticality extends Amounts {
  /** A unit of each component, and each group. */
  readonly kinds: readonly IndependentPart[];
  /** Of each kind, in the last evaluation. */
  readonly birnbaum: Float64Array;
  /** From this amount on, for each of the `kinds`: the chance that it is down and critical, summed over its copies. */
  readonly firstKind: number;
}

/** The chance that a block is down, from the levels of the whole structure's sources. */
export function downChanceOf(block: Decomposition, placeOf: IndependentParts["placeOf"]) {
  const { kinds: places, modules, root } = lump(block, placeOf);
  const chances = new Float64Array(2 * (places.length + modules.length));
  return (levels: readonly Level[]): number => {
    evaluate(modules, places, levels, chances);
    return chances[root]!;
  };
}

function evaluate(
  modules: readonly Module[],
  places: readonly number[],
  levels: readonly Level[],
  chances: Float64Array,
): void {
  for (let i = 0; i < places.length; i++) {
    const { up, down } = levels[places[i]!]!;
    chances[2 * i] = down;
    chances[2 * i + 1] = up;
  }
  for (const module of modules) module.solver.evaluate(module, chances);
}

/** The `watched` blocks lie within the structure. */
export function criticalityOf(
  { structure, placeOf }: IndependentParts,
  watched: readonly Decomposition[] = [],
): Criticality {
  const firstUnits = new Map<unknown, IndependentPart>();
  const lumped = lump(structure, (part) =>
    getOrMake(firstUnits, part.kind === "unit" ? part.component : part, () => part),
  );
  const { kinds, modules, root } = lumped;
  const places = kinds.map(placeOf);
  const chances = new Float64Array(2 * (kinds.length + modules.length));
  const birnbaum = new Float64Array(kinds.length + modules.length);
  const slopes = new Float64Array(modules.reduce((most, { inputs }) => Math.max(most, inputs.length), 0));
  const blocks = watched.map((block) => downChanceOf(block, placeOf));
  const firstKind = AMOUNT.firstWatched + blocks.length;
  const values = new Float64Array(firstKind + kinds.length);
  return {
    name: "availability",
    size: values.length,
    checked: firstKind,
    work: birnbaum.length + NODE_WORK * diagramNodesIn(modules),
    kinds,
    birnbaum,
    firstKind,
    of(levels) {
      for (let i = 0; i < blocks.length; i++) values[AMOUNT.firstWatched + i] = blocks[i]!(levels);
      evaluate(modules, places, levels, chances);
      passSlopes(lumped, chances, birnbaum, slopes);
      let failures = 0;
      let hiddenFailures = 0;
      for (let i = 0; i < kinds.length; i++) {
        const { down, flow, hiddenFlow = 0 } = levels[places[i]!]!;
        values[firstKind + i] = birnbaum[i]! * down;
        if (birnbaum[i] === 0) continue;
        failures += birnbaum[i]! * flow;
        hiddenFailures += birnbaum[i]! * hiddenFlow;
      }
      values[AMOUNT.up] = chances[root ^ 1]!;
      values[AMOUNT.down] = chances[root]!;
      values[AMOUNT.failures] = failures;
      values[AMOUNT.hiddenFailures] = hiddenFailures;
      return values;
    },
  };
}

// A chosen design in the user's terms: as a list of parts, and as a system model.
import type { Block, Component, Model } from "../../model/types.js";
import type { Configuration } from "./configurations.js";
import { amountOf, type Problem, type Stage } from "./problem.js";

export interface SubsystemDesign {
  name: string;
  /** How many of its units must work. */
  k: number;
  units: { option: string; count: number }[];
  reliability: number;
  unreliability: number;
  uses: Record<string, number>;
}

export interface Design {
  reliability: number;
  unreliability: number;
  /** The total of each resource. */
  uses: Record<string, number>;
  design: SubsystemDesign[];
}

function optionsIn({ options }: Stage, { counts }: Configuration) {
  return options.map((option, i) => ({ ...option, count: counts[i]! })).filter(({ count }) => count > 0);
}

export function describeDesign({ stages, resources }: Problem, design: readonly Configuration[]): Design {
  const chosen = stages.map((stage, i) => optionsIn(stage, design[i]!));
  const usesOf = (units: (typeof chosen)[number]) =>
    Object.fromEntries(
      resources.map((resource) => {
        const total = units.reduce((sum, { uses, count }) => sum + count * (uses.get(resource.name) ?? 0), 0);
        return [resource.name, amountOf(total, resource)];
      }),
    );
  const hazard = design.reduce((sum, { totals }) => sum + totals[0]!, 0);
  return {
    reliability: Math.exp(-hazard),
    unreliability: -Math.expm1(-hazard),
    uses: usesOf(chosen.flat()),
    design: stages.map(({ name, k }, i) => ({
      name,
      k,
      units: chosen[i]!.map(({ option, count }) => ({ option: option.name, count })),
      reliability: design[i]!.reliability,
      unreliability: design[i]!.unreliability,
      uses: usesOf(chosen[i]!),
    })),
  };
}

/** Hands out names that a model accepts: distinct, not reserved, and not like a numbered unit's. */
function nameGiver(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted.replace(/\.(\d+)$/, "_$1");
    while (taken.has(name) || name in Object.prototype || name === "prototype") name += "_";
    taken.add(name);
    return name;
  };
}

/** Each subsystem becomes a named block, of components named SUBSYSTEM-OPTION. */
export function modelOf({ input, stages }: Problem, design: readonly Configuration[]): Model {
  const giveName = nameGiver();
  const components: Record<string, Component> = {};
  const blocks: Record<string, Block> = {};
  stages.forEach((stage, i) => {
    const members = optionsIn(stage, design[i]!).map(({ option: { name, uses, ...quality }, count }) => {
      const member = giveName(`${stage.name}-${name}`);
      components[member] = { ...(count > 1 && { count }), ...quality };
      return member;
    });
    blocks[giveName(stage.name)] =
      stage.k > 1 ? { kOutOfN: { k: stage.k, of: members } } : { parallel: members };
  });
  const { allocation, $schema, ...header } = input;
  return {
    ...header,
    ...(allocation.time !== undefined && { missionTime: allocation.time }),
    components,
    blocks,
    system: { series: Object.keys(blocks) },
  };
}

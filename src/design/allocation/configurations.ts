// The undominated configurations of one subsystem. Units are added one at a time; among configurations of the same
// size, one is dropped if another uses no more and is as likely to have j units working, for every j up to k.
// All probabilities are sums of positive terms, so R and Q both keep their relative accuracy.
import { cumulativeHazardOf } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { MAX_SUBSYSTEM_UNITS } from "../../model/allocation.js";
import { quote } from "../../model/suggest.js";
import type { SearchBudget } from "./budget.js";
import { type Point, paretoSet } from "./pareto.js";
import { leastUse, type Problem, type Resource, type Stage } from "./problem.js";

/** Its totals are −ln R, which adds up along a series, and then the use of each resource. */
export interface Configuration extends Point {
  /** How many units of each of the stage's options. */
  readonly counts: readonly number[];
  readonly reliability: number;
  readonly unreliability: number;
}

/** A configuration to add units to. Its totals are its uses, and then −ln P(at least j work) for j from 1 to k. */
interface Extensible extends Point {
  readonly counts: readonly number[];
  /** P(at least j work) and its complement, for j from 0 to k. */
  readonly atLeast: readonly number[];
  readonly fewer: readonly number[];
}

/** Choose one item from each class, so that the sum of totals keeps to `caps` and is least on `objective`. */
export interface Knapsack {
  readonly classes: readonly (readonly Configuration[])[];
  readonly caps: readonly number[];
  readonly objective: number;
}

/** Stands for −ln 0, so that sums stay finite. Its exponential is 0. */
export const CERTAIN_FAILURE = 1000;
/** Further units cannot show in an unreliability below this. */
const NEGLIGIBLE = 1e-300;

function emptyConfiguration({ k, options }: Stage, resources: readonly Resource[]): Extensible {
  const atLeast = Array.from({ length: k + 1 }, (_, j) => (j === 0 ? 1 : 0));
  return {
    totals: resources.map(() => 0),
    counts: options.map(() => 0),
    atLeast,
    fewer: atLeast.map((p) => 1 - p),
  };
}

function withUnit(smaller: Extensible, stage: Stage, index: number, uses: readonly number[]): Extensible {
  const { reliability, unreliability } = stage.options[index]!;
  const grow = (chance: number, j: number, all: readonly number[]) =>
    j === 0 ? chance : unreliability * chance + reliability * all[j - 1]!;
  const atLeast = smaller.atLeast.map(grow);
  const fewer = smaller.fewer.map(grow);
  const totals = [...uses];
  for (let j = 1; j <= stage.k; j++) {
    const hazard = cumulativeHazardOf({ reliability: atLeast[j]!, unreliability: fewer[j]! });
    totals.push(Math.min(hazard, CERTAIN_FAILURE));
  }
  return { totals, counts: smaller.counts.with(index, smaller.counts[index]! + 1), atLeast, fewer };
}

function finish({ totals, counts, atLeast, fewer }: Extensible, resources: number): Configuration {
  return {
    totals: [totals.at(-1)!, ...totals.slice(0, resources)],
    counts,
    reliability: Math.min(1, atLeast.at(-1)!),
    unreliability: Math.min(1, fewer.at(-1)!),
  };
}

interface Setting {
  readonly resources: readonly Resource[];
  /** What the other subsystems leave of each resource, at best. */
  readonly room: readonly number[];
  readonly mixing: boolean;
  readonly budget: SearchBudget;
}

/** The configurations that have one unit more than those of `level`. */
function nextLevel(level: readonly Extensible[], stage: Stage, setting: Setting): Extensible[] {
  const { resources, room, mixing, budget } = setting;
  const width = resources.length + 3 * stage.k + 2 * stage.options.length;
  const next = new Map<string, Extensible>();
  for (const configuration of level) {
    const chosen = mixing ? -1 : configuration.counts.findIndex((count) => count > 0);
    stage.options.forEach((option, index) => {
      if (chosen >= 0 && chosen !== index) return;
      budget.make(3, width);
      const uses = resources.map(({ name }, i) => configuration.totals[i]! + (option.uses.get(name) ?? 0));
      if (uses.some((use, i) => use > room[i]!)) return;
      const grown = withUnit(configuration, stage, index, uses);
      budget.hold(next.set(grown.counts.join(), grown).size, width);
    });
  }
  return mixing ? paretoSet([...next.values()], budget) : [...next.values()];
}

function configurationsOf(stage: Stage, setting: Setting): Configuration[] {
  const { resources, budget } = setting;
  const configurations: Configuration[] = [];
  let level = [emptyConfiguration(stage, resources)];
  for (let size = 1; size <= stage.max && level.length > 0; size++) {
    level = nextLevel(level, stage, setting);
    if (size > MAX_SUBSYSTEM_UNITS && level.length > 0) {
      const reason = `the limits let ${quote(stage.name)} hold over ${MAX_SUBSYSTEM_UNITS} units; give it a \`max\``;
      throw new LimitError(reason, { path: ["allocation", "limits"] });
    }
    if (size < stage.k) continue;
    for (const configuration of level) configurations.push(finish(configuration, resources.length));
    budget.hold(configurations.length, resources.length + stage.options.length);
    level = level.filter(({ fewer }) => fewer[stage.k]! > NEGLIGIBLE);
  }
  return paretoSet(configurations, budget);
}

/**
 * The search for the most reliable design, judged on `resources` alone. Each subsystem is a class, of its undominated
 * configurations that leave room for the others.
 */
export function knapsackOf(problem: Problem, resources: readonly Resource[], budget: SearchBudget): Knapsack {
  const { stages, mixing } = problem;
  const slack = resources.map((resource) =>
    stages.reduce((left, stage) => left - leastUse(stage, resource), resource.cap),
  );
  let held = 0;
  const classes = stages.map((stage) => {
    const room = resources.map((resource, i) => slack[i]! + leastUse(stage, resource));
    const configurations = configurationsOf(stage, { resources, room, mixing, budget });
    held += configurations.length;
    budget.hold(held, resources.length + stage.options.length);
    return configurations;
  });
  return { classes, caps: [Infinity, ...resources.map(({ cap }) => cap)], objective: 0 };
}

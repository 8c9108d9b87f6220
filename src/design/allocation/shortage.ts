// Says why no design exists, by naming the resource that binds.
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { SearchBudget } from "./budget.js";
import { knapsackOf } from "./configurations.js";
import type { Design } from "./design.js";
import { amountOf, leastUse, type Problem, type Resource } from "./problem.js";
import { bestDesign } from "./search.js";

function tooLow(resource: Resource, needed: number, beside: readonly Resource[]): InputError {
  const others = beside.map(({ name }) => quote(name)).join(" and ");
  const designs = others ? `every design that keeps to the limit on ${others}` : "the smallest design";
  const reason = `no design fits: ${designs} needs at least ${amountOf(needed, resource)} of ${quote(resource.name)}`;
  return new InputError(`${reason}, and the limit is ${resource.limit}`, {
    path: ["allocation", "limits", resource.name],
  });
}

/** The least of `resource` that a design within the limits on `others` needs; Infinity if there is none. */
function leastBeside(
  problem: Problem,
  resource: Resource,
  others: readonly Resource[],
  budget: SearchBudget,
): number {
  const smallest = { ...problem, stages: problem.stages.map((stage) => ({ ...stage, max: stage.k })) };
  const knapsack = knapsackOf(smallest, [{ ...resource, cap: Infinity }, ...others], budget);
  const configurations = bestDesign({ ...knapsack, objective: 1 }, budget);
  return configurations?.reduce((sum, { totals }) => sum + totals[1]!, 0) ?? Infinity;
}

/** The refusal of limits that no design keeps to, or undefined if one does. */
export function findShortage(problem: Problem, budget: SearchBudget): InputError | undefined {
  const limited = problem.resources.filter(({ limit }) => limit < Infinity);
  for (const resource of limited) {
    const needed = problem.stages.reduce((sum, stage) => sum + leastUse(stage, resource), 0);
    if (needed > resource.cap) return tooLow(resource, needed, []);
  }
  for (const [i, resource] of limited.entries()) {
    const earlier = limited.slice(0, i);
    const needed = leastBeside(problem, resource, earlier, budget);
    if (needed > resource.cap) return tooLow(resource, needed, earlier);
  }
  return undefined;
}

/** The refusal of a target above the `best` design's reliability. */
export function targetTooHigh({ resources, stages }: Problem, best: Design): InputError {
  const held = (i: number) => best.design[i]!.units.reduce((sum, { count }) => sum + count, 0);
  const open = stages.filter(({ max }, i) => held(i) < max);
  const blocksAnotherUnit = ({ name, limit, scale }: Resource) =>
    (open.length > 0 ? open : stages).some(({ options }) =>
      options.some(({ uses }) => best.uses[name]! + (uses.get(name) ?? 0) / scale > limit),
    );
  const binding = resources
    .filter(blocksAnotherUnit)
    .map(({ name, limit }) => `${quote(name)} (${best.uses[name]} of ${limit} used)`);
  if (open.length < stages.length) binding.push("`max`");
  const cause = binding.length > 0 ? `, and is limited by ${binding.join(" and ")}` : "";
  const reached = best.reliability < 1 ? best.reliability : `1 − ${best.unreliability}`;
  return new InputError(`cannot be met: the best design has a reliability of ${reached}${cause}`, {
    option: "target",
  });
}

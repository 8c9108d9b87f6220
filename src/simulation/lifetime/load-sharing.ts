// The life of a load-sharing group. Each unit has a budget to use up: its life under `ageing`, and a cumulative
// hazard under `hazard`. A failure changes the pace at which the survivors use what is left of theirs.
import type { Row } from "../../kernels/rows.js";
import type { LoadSharingGroup, Unit } from "../../model/system.js";
import { alwaysRuns, type Duty, toAges, toTimes } from "./duty.js";
import type { Lives } from "./lives.js";
import { kthLargest, rank } from "./ranking.js";

/** For a constant hazard the two effects agree, and a fixed probability is moved by neither. */
function spendsAge({ effect }: LoadSharingGroup, { component: { life } }: Unit): boolean {
  switch (effect) {
    case "ageing":
      return true;
    case "hazard":
      return life.timeless || life.constantRate !== undefined;
  }
}

function budgetOf(lives: Lives, group: LoadSharingGroup, unit: Unit): Row {
  return spendsAge(group, unit) ? lives.draw(unit.component.life, unit.id) : lives.hazards(unit.id);
}

/** Takes what a unit would have spent by its failure at the normal pace, and gives the time of that. */
function failureTime(lives: Lives, group: LoadSharingGroup, unit: Unit, spent: Row, duty: Duty): Row {
  const { life, dormancy } = unit.component;
  return toTimes(lives.space, spendsAge(group, unit) ? spent : lives.timesAt(life, spent), duty, dormancy);
}

/** Whether all units spend their budgets at one pace, so that they fail in the order of their budgets. */
function keepsOneClock(group: LoadSharingGroup, duty: Duty): boolean {
  const first = group.children[0]!.component;
  return group.children.every((unit) => {
    const { life, dormancy } = unit.component;
    const sameMeasure =
      life === first.life || (spendsAge(group, unit) && spendsAge(group, group.children[0]!));
    return sameMeasure && (dormancy === first.dormancy || alwaysRuns(duty, 0));
  });
}

function lifeOnOneClock(lives: Lives, group: LoadSharingGroup, duty: Duty): Row {
  const { space } = lives;
  const { children, factors, k } = group;
  const n = children.length;
  const ranking = rank(space, n, n, (i) => budgetOf(lives, group, children[i]!), 1);
  const spent = space.filled(0);
  let previous = space.filled(0);
  for (let failed = 0; failed <= n - k; failed++) {
    if (failed > 0) ranking.offer(space.constant(Infinity));
    space.operations.addExcess(spent, spent, ranking.least, previous, 1 / factors[failed]!);
    space.release(previous);
    previous = space.copy(ranking.least);
  }
  space.release(previous, ranking.close());
  return failureTime(lives, group, children[0]!, spent, duty);
}

/** The failure time of every unit, right for the first `failures` of them in each trial. */
function unitLives(lives: Lives, group: LoadSharingGroup, duty: Duty, failures: number): Row[] {
  const { space } = lives;
  const { operations } = space;
  const { children, factors } = group;
  const n = children.length;
  const targets = children.map((unit) => budgetOf(lives, group, unit));
  for (const target of targets) operations.scale(target, target, 1 / factors[0]!);
  const lifeOf = (i: number) => failureTime(lives, group, children[i]!, space.copy(targets[i]!), duty);
  const times = children.map((_, i) => lifeOf(i));

  for (let failed = 1; failed < failures; failed++) {
    if (factors[failed] === factors[failed - 1]) continue;
    const now = kthLargest(space, n - failed + 1, n, (i) => space.copy(times[i]!));
    children.forEach((unit, i) => {
      const { life, dormancy } = unit.component;
      const age = toAges(space, space.copy(now), duty, dormancy);
      const spent = spendsAge(group, unit) ? age : lives.hazardsAt(life, age);
      operations.addExcess(spent, spent, targets[i]!, spent, factors[failed - 1]! / factors[failed]!);
      operations.choose(targets[i]!, times[i]!, now, spent, targets[i]!);
      space.release(spent, times[i]!);
      times[i] = lifeOf(i);
    });
    space.release(now);
  }
  for (const target of targets) space.release(target);
  return times;
}

/** `keep` is shown the life of every unit, also of those that outlast the group. */
export function loadSharingLife(
  lives: Lives,
  group: LoadSharingGroup,
  duty: Duty,
  keep?: (unit: Unit, life: Row) => void,
): Row {
  const { children, k } = group;
  if (!keep && keepsOneClock(group, duty)) return lifeOnOneClock(lives, group, duty);
  const times = unitLives(lives, group, duty, keep ? children.length : children.length - k + 1);
  if (keep) for (const [i, unit] of children.entries()) keep(unit, times[i]!);
  return kthLargest(lives.space, k, children.length, (i) => times[i]!);
}

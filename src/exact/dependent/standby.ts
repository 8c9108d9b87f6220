// Standby with one member active, for any lives. The distribution of the time at which the place falls vacant is carried
// from member to member. A spare that has failed in waiting is passed over; a sound one takes over with the probability
// of the switch, and otherwise the group ends there. Every term is positive, so nothing cancels.
import { LimitError } from "../../errors.js";
import type { StandbyGroup } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import type { Members } from "./members.js";
import { dormancyOf, type Spare, singleLifeSpare, spareOf } from "./spare.js";
import { LifeTable, TabulatedCurve } from "./tabulated/life-table.js";
import { type Measure, mixture } from "./tabulated/measure.js";

const MAX_SPARES = 100;
const METHOD = "standby by numerical convolution";

export function checkSpares({ children, active }: StandbyGroup): void {
  if (children.length - active > MAX_SPARES) throw new LimitError(`it has more than ${MAX_SPARES} spares`);
}

/** The time of the next vacancy, without the cases in which the switch-over fails. */
export function nextVacancy(vacant: LifeTable, spare: Spare, success: number, budget: Budget): LifeTable {
  const next = mixture([
    [1, spare.found(vacant, false)],
    [success, spare.takingOver(vacant)],
  ]);
  return LifeTable.of(next, budget, vacant.never + success * vacant.mass * spare.never);
}

/** The sum of `count` like lives, by doubling. */
function sumOf(life: LifeTable, count: number, budget: Budget): LifeTable {
  if (count === 1) return life;
  const plus = (a: LifeTable, b: LifeTable) => nextVacancy(a, singleLifeSpare(b, 0, budget), 1, budget);
  const half = sumOf(life, count >> 1, budget);
  const even = plus(half, half);
  return count % 2 === 0 ? even : plus(even, life);
}

function isPlainSum({ children, switch: success }: StandbyGroup): boolean {
  const [first] = children;
  if (success < 1 || first?.kind !== "unit") return false;
  return children
    .slice(1)
    .every(
      (spare) =>
        spare.kind === "unit" && spare.component.life === first.component.life && dormancyOf(spare) === 0,
    );
}

export function standbyCurve(group: StandbyGroup, members: Members): TabulatedCurve {
  const { children, switch: success } = group;
  const { budget } = members;
  if (isPlainSum(group))
    return new TabulatedCurve(sumOf(members.lifeOf(children[0]!), children.length, budget), METHOD);
  checkSpares(group);

  const spares = children.slice(1).map((node) => spareOf(node, members));
  const lost: [number, Measure][] = [];
  let vacant = members.lifeOf(children[0]!);
  for (const spare of spares) {
    if (success < 1) lost.push([1 - success, spare.found(vacant, true)]);
    vacant = nextVacancy(vacant, spare, success, budget);
  }
  return new TabulatedCurve(
    success < 1 ? LifeTable.of(mixture([...lost, [1, vacant]]), budget, vacant.never) : vacant,
    METHOD,
  );
}

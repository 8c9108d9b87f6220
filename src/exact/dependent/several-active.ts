// Several members active, with like cold spares. Until the spares run out, each place is a renewal process of its own,
// and the group has survived if the places' failures add up to no more than the spares, all switched over with success.
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import type { SurvivalPoint } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import type { StandbyGroup } from "../../model/system.js";
import type { Members } from "./members.js";
import { dormancyOf, singleLifeSpare } from "./spare.js";
import { checkSpares, nextVacancy } from "./standby.js";
import { edgesOf } from "./tabulated/instant.js";
import { type LifeTable, TabulatedCurve } from "./tabulated/life-table.js";

const METHOD = "renewals at each place by numerical convolution";

/** The number of failures so far, in some places. The last entry of `chances` is for more than the spares. */
interface Count {
  readonly chances: readonly number[];
  /** The rate at which probability moves on from each count. */
  readonly flows: readonly number[];
}

/** From the curves of the first, second, … failure at one place. */
function countAt(failures: readonly TabulatedCurve[], t: number): Count {
  const points = failures.map((curve) => curve.at(t));
  const exactly = points.map(({ reliability, unreliability }, j) => {
    const earlier = points[j - 1];
    if (!earlier) return reliability;
    const late = reliability < earlier.unreliability;
    return Math.max(0, late ? reliability - earlier.reliability : earlier.unreliability - unreliability);
  });
  return {
    chances: [...exactly, points.at(-1)!.unreliability],
    flows: failures.map(({ life }) => Math.exp(life.logDensityFromRight(t))),
  };
}

function sumOf(a: Count, b: Count): Count {
  const most = a.flows.length;
  const chances = a.chances.map(() => 0);
  const flows = a.flows.map(() => 0);
  for (let i = 0; i <= most; i++) {
    for (let j = 0; j <= most; j++) {
      chances[Math.min(i + j, most)]! += a.chances[i]! * b.chances[j]!;
      if (i + j < most) flows[i + j]! += a.flows[i]! * b.chances[j]! + a.chances[i]! * b.flows[j]!;
    }
  }
  return { chances, flows };
}

function multipleOf(count: Count, times: number): Count {
  if (times === 1) return count;
  const even = multipleOf(sumOf(count, count), times >> 1);
  return times % 2 === 0 ? even : sumOf(even, count);
}

function pointFrom({ chances, flows }: Count, success: number): SurvivalPoint {
  let reliability = 0;
  let unreliability = chances.at(-1)!;
  let density = 0;
  flows.forEach((flow, j) => {
    reliability += chances[j]! * success ** j;
    if (j > 0) unreliability -= chances[j]! * Math.expm1(j * Math.log(success));
    const fatal = j === flows.length - 1 ? 1 : 1 - success;
    if (fatal > 0) density += flow * success ** j * fatal;
  });
  const hazard = density / reliability;
  return unreliability < 0.5
    ? { reliability: 1 - unreliability, unreliability, hazard }
    : { reliability, unreliability: 1 - reliability, hazard };
}

function spareLifeOf({ children, active }: StandbyGroup, members: Members): LifeTable {
  const spares = children.slice(active);
  const refusal = new LimitError(
    "with several members active, the spares must be cold, alike and sure to work at time 0",
  );
  if (spares.some((spare) => dormancyOf(spare) !== 0)) throw refusal;
  const life = members.lifeOf(spares[0]!);
  if (life.atoms[0]?.time === 0 || spares.slice(1).some((spare) => members.lifeOf(spare) !== life))
    throw refusal;
  return life;
}

export function severalActiveCurve(group: StandbyGroup, members: Members): SolvedCurve {
  const { children, active } = group;
  const { budget } = members;
  checkSpares(group);
  const spare = singleLifeSpare(spareLifeOf(group, members), 0, budget);
  const firstMembers = new Map<LifeTable, number>();
  for (const member of children.slice(0, active)) {
    const life = members.lifeOf(member);
    firstMembers.set(life, (firstMembers.get(life) ?? 0) + 1);
  }
  const places = [...firstMembers].map(([first, count]) => {
    const lives = [first];
    while (lives.length <= children.length - active) lives.push(nextVacancy(lives.at(-1)!, spare, 1, budget));
    return { count, failures: lives.map((life) => new TabulatedCurve(life, METHOD)) };
  });
  const curves = places.flatMap(({ failures }) => failures);
  return {
    at(t) {
      const counts = places.map(({ failures, count }) => multipleOf(countAt(failures, t), count));
      return pointFrom(counts.reduce(sumOf), group.switch);
    },
    breakpoints: edgesOf(curves.flatMap(({ breakpoints }) => breakpoints)).slice(1),
    method: METHOD,
    // A place without a failure is known to an error that shrinks with its Q, and R is nil once 700 have failed.
    accuracy: () =>
      Math.min(active, 700) * curves.reduce((worst, curve) => Math.max(worst, curve.accuracy()), 0),
  };
}

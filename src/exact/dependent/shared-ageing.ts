// Two units that share a load, where the survivor ages faster or slower. If their lives are S < X, the first fails at
// S / f₀ and the second at S / f₀ + (X − S) / f₁. On a clock that runs at the pace f₁, that is the handover
// (f₁ / f₀ − 1) S + X, taken in both orders.
import type { LoadSharingGroup } from "../../model/system.js";
import type { Members } from "./members.js";
import { afterHandover } from "./tabulated/handover.js";
import { sameTime } from "./tabulated/instant.js";
import { LifeTable } from "./tabulated/life-table.js";
import { mixture } from "./tabulated/measure.js";

/** The time of the second failure, on a clock that runs at the pace `factors[1]`. */
export function ageingPairLife({ children, factors }: LoadSharingGroup, members: Members): LifeTable {
  const { budget } = members;
  const [a, b] = [members.lifeOf(children[0]!), members.lifeOf(children[1]!)];
  const ratio = factors[1]! / factors[0]!;
  const inOrder = (first: LifeTable, second: LifeTable) =>
    afterHandover(first, second, { carry: ratio - 1, wear: 1 }, budget);
  const ties = a.atoms.flatMap(({ time, mass }) =>
    b.atoms
      .filter((atom) => sameTime(time, atom.time))
      .map((atom) => ({ time: ratio * time, mass: mass * atom.mass })),
  );
  const ordered = mixture(
    a === b
      ? [[2, inOrder(a, a)]]
      : [
          [1, inOrder(a, b)],
          [1, inOrder(b, a)],
        ],
  );
  return LifeTable.of({ ...ordered, atoms: [...ordered.atoms, ...ties] }, budget, a.never + a.mass * b.never);
}

// The curve of a dynamic block without repair. A closed form comes first. After that, lives without memory suit a
// Markov chain and others a numerical method, and each of the two stands in where the other refuses. So a kind of
// block that the exact engine does not know goes to the chain.
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { attempt, LimitError } from "../errors.js";
import { Members } from "../exact/dependent/members.js";
import { closedFormCurve, numericalCurve } from "../exact/dependent/routes.js";
import type { DynamicBlock } from "../exact/logic/formula.js";
import type { Backend } from "../kernels/backend.js";
import { markovGroupCurve } from "../markov/group-curve.js";
import { nameOf, nodesUnder } from "../model/system.js";

type Route = () => SolvedCurve;

/** With more units and factors further apart than these, stepping a chain takes longer than the numerical method. */
const STIFF = { units: 8, spread: 100 };

function suitsChain(group: DynamicBlock): boolean {
  if (group.kind === "loadSharing" && group.children.length > STIFF.units) {
    const factors = group.factors.toSorted((a, b) => a - b);
    if (factors.at(-1)! > STIFF.spread * factors[0]!) return false;
  }
  return [...nodesUnder(group)].every(
    (node) =>
      node.kind !== "unit" || node.component.life.timeless || node.component.life.constantRate !== undefined,
  );
}

/** The result of `first`, or if that passes a limit, of `second`. Where both do, the first one's reason is given. */
function either<Result>(group: DynamicBlock, first: () => Result, second: () => Result): Result {
  const preferred = attempt(first);
  if (!(preferred instanceof LimitError)) return preferred;
  const other = attempt(second);
  if (!(other instanceof LimitError)) return other;
  if (preferred.place.path) throw preferred;
  throw new LimitError(`${nameOf(group)} cannot be computed: ${preferred.reason}`, { path: group.path });
}

/** A chain may pass its limit of work only when it is asked for a late time. The other route then takes over. */
function withFallback(group: DynamicBlock, first: Route, second: Route): SolvedCurve {
  let curve: SolvedCurve;
  const fallBack = () => {
    curve = second();
    return curve;
  };
  curve = either(group, first, fallBack);
  return {
    at: (t) =>
      either(
        group,
        () => curve.at(t),
        () => fallBack().at(t),
      ),
    breakpoints: curve.breakpoints,
    get method() {
      return curve.method;
    },
    accuracy: () => curve.accuracy(),
  };
}

/** Throws a LimitError where only simulation applies. */
export function groupCurve(group: DynamicBlock, backend?: Backend): SolvedCurve {
  // A group within a member is tabulated in any case, so there the numerical method comes first.
  const members: Members = new Members(solve);
  function solve(inner: DynamicBlock): SolvedCurve {
    const closed = closedFormCurve(inner, members);
    if (closed) return closed;
    const numerical = () => numericalCurve(inner, members);
    const markov = () => markovGroupCurve(inner, backend);
    return inner === group && suitsChain(group)
      ? withFallback(group, markov, numerical)
      : either(inner, numerical, markov);
  }
  return solve(group);
}

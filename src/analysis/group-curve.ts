// The curve of a dynamic block without repair. A closed form comes first. After that, lives without memory suit a
// Markov chain and others a numerical method, and each of the two stands in where the other refuses. So a kind of
// block that the exact engine does not know goes to the chain.
import { getOrMake, numberIn } from "../collections/maps.js";
import { once, remembering } from "../collections/remembering.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { FOREVER } from "../distributions/survival.js";
import { attempt, LimitError } from "../errors.js";
import { Members } from "../exact/dependent/members.js";
import { priorityCurve } from "../exact/dependent/priority.js";
import { closedFormCurve, numericalCurve } from "../exact/dependent/routes.js";
import { TabulatedCurve } from "../exact/dependent/tabulated/life-table.js";
import type { DynamicBlock } from "../exact/logic/formula.js";
import { conditionedCurve } from "../exact/modules/conditioning.js";
import { modulesOf, shapeOf } from "../exact/modules/modules.js";
import { withRestrictionAsBlocks } from "../exact/modules/restrictions.js";
import { treeOf } from "../exact/modules/tree.js";
import { compileStructure } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { markovGroupCurve } from "../markov/group-curve.js";
import { type Node, nameOf, nodesUnder, runsMembers, type Unit } from "../model/system.js";
import type { Budget } from "../numerics/budget.js";

type Route = () => SolvedCurve;
type Solver = (group: DynamicBlock) => SolvedCurve;

/** The relative error of R and Q through a structure of closed-form lives, for values down to 1e-300. */
const STRUCTURE_ACCURACY = 1e-9;
/** That a result names. */
const MAX_METHODS = 6;
/** The chain of a module or a priority gate may double with each unit, so past this many it comes second. */
const FEW_UNITS = 10;
/** In evaluations of an integrand. */
const MODULE_WORK = 2000;

/** With more units and factors further apart than these, stepping a chain takes longer than the numerical method. */
const STIFF = { units: 8, spread: 100 };

function suitsChain(group: DynamicBlock): boolean {
  if (group.kind === "loadSharing" && group.children.length > STIFF.units) {
    const factors = group.factors.toSorted((a, b) => a - b);
    if (factors.at(-1)! > STIFF.spread * factors[0]!) return false;
  }
  const lives = [...nodesUnder(group)].flatMap((node) => (node.kind === "unit" ? node.component.life : []));
  if (!runsMembers(group) && lives.length > FEW_UNITS) return false;
  return lives.every((life) => life.timeless || life.constantRate !== undefined);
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
    solveMean: curve.solveMean,
  };
}

/** The curve of a structure of independent parts. */
export function curveOfParts(root: Node, solve: Solver, backend?: Backend): SolvedCurve {
  const structure = compileStructure(root, backend);
  const groups = new Map<Node, SolvedCurve>();
  for (const part of structure.parts) if (part.kind !== "unit") groups.set(part, solve(part));

  const curve = structure.curve((part) => (part.kind === "unit" ? part.component.life : groups.get(part)!));
  // Every search asks for both ends.
  const atEnd = remembering((t: number) => curve.at(t));
  const solved = [...groups.values()];
  return {
    at: (t) => (t === 0 || t === FOREVER ? atEnd(t) : curve.at(t)),
    solveMean: groups.get(root)?.solveMean,
    table: curve.table?.bind(curve),
    reliabilities: curve.reliabilities?.bind(curve),
    breakpoints: curve.breakpoints,
    // A group may change its method when it is asked for a late time.
    get method() {
      const methods = [...new Set(solved.map(({ method }) => method))];
      const shown = methods.length > MAX_METHODS ? [...methods.slice(0, MAX_METHODS), "…"] : methods;
      return (groups.has(root) ? shown : [structure.method, ...shown]).join("; ");
    },
    accuracy: () =>
      Math.max(
        STRUCTURE_ACCURACY,
        solved.reduce((sum, group) => sum + group.accuracy(), 0),
      ),
  };
}

/** A module's density may be too rough to tabulate, and each value of it is dear, so each is charged. */
function metered(curve: SolvedCurve, budget: Budget): SolvedCurve {
  const at = (t: number) => {
    budget.spend(MODULE_WORK);
    return curve.at(t);
  };
  return { at, breakpoints: curve.breakpoints, method: curve.method, accuracy: () => curve.accuracy() };
}

/** What a module has besides its chain, if anything. */
function moduleCurve(module: Node, members: Members, backend?: Backend): SolvedCurve | undefined {
  const tree = treeOf(module);
  const { top, rules } = tree;
  const simpler = withRestrictionAsBlocks(tree);
  if (simpler) return curveOfParts(modulesOf(simpler), groupSolver(backend), backend);
  if (top.kind === "failsInOrder" || top.kind === "failsFirst") return priorityCurve(top, rules, members);
  return conditionedCurve(tree, groupSolver(backend), (block) => markovGroupCurve(block, backend));
}

/** Throws a LimitError where only simulation applies. */
export function groupCurve(group: DynamicBlock, backend?: Backend): SolvedCurve {
  // A group within a member is tabulated in any case, so there the numerical method comes first.
  const members: Members = new Members((inner) => {
    const curve = solve(inner);
    return runsMembers(inner) || curve instanceof TabulatedCurve ? curve : metered(curve, members.budget);
  });
  function solve(inner: DynamicBlock): SolvedCurve {
    const closed = closedFormCurve(inner, members);
    if (closed) return closed;
    const markov = once(() => markovGroupCurve(inner, backend));
    const numerical = () =>
      runsMembers(inner)
        ? numericalCurve(inner, members)
        : (moduleCurve(inner, members, backend) ?? markov());
    return inner === group && suitsChain(group)
      ? withFallback(group, markov, numerical)
      : either(inner, numerical, markov);
  }
  return solve(group);
}

/** As `groupCurve`, but like blocks are solved once. */
export function groupSolver(backend?: Backend): Solver {
  const lives = new Map<Lifetime, number>();
  const unitKey = ({ component: { life, dormancy } }: Unit) => `${numberIn(lives, life)} ${dormancy}`;
  // A refusal is kept too, as it may have taken seconds.
  const routes = new Map<string, Route>();
  const routeOf = (group: DynamicBlock) => once(() => groupCurve(group, backend));
  return remembering((group) => getOrMake(routes, shapeOf(group, unitKey), () => routeOf(group))());
}

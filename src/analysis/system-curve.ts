// The survival curve of a system without repair: units and dynamic blocks are the independent parts of a structure.
import { supported } from "../behaviour/support.js";
import { remembering } from "../collections/remembering.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { FOREVER } from "../distributions/survival.js";
import { attempt, LimitError } from "../errors.js";
import { compileStructure } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { markovGroupCurve } from "../markov/group-curve.js";
import { quote } from "../model/suggest.js";
import { type Node, nameOf, nodesUnder, type System } from "../model/system.js";
import { groupCurve } from "./group-curve.js";

/** Of units: it takes a unit's life for all that there is to know of it. Each block is left to a method that knows it. */
const LIVES_ALONE = { name: "the analysis without repair", supports: [] } as const;

function requirePlainUnits(root: Node): void {
  for (const node of root.kind === "unit" ? [root] : nodesUnder(root)) {
    if (node.kind === "unit") supported(LIVES_ALONE, node);
  }
}

/** The relative error of R and Q through a structure of closed-form lives, for values down to 1e-300. */
const STRUCTURE_ACCURACY = 1e-9;

/** A group that shares a unit with the rest is no independent part, so only a chain of the whole will do. */
function entangledCurve(root: Node, shared: Node, backend?: Backend): SolvedCurve {
  requirePlainUnits(root);
  const curve = attempt(() => markovGroupCurve(root, backend));
  if (!(curve instanceof LimitError)) return curve;
  const cause = `${quote(nameOf(shared))} is used both inside a dependent group and outside it`;
  throw new LimitError(`${cause}, and ${curve.reason}`);
}

/** Throws a LimitError where no exact or numerical method applies. */
export function systemCurve(system: System, backend?: Backend): SolvedCurve {
  if (system.entangled) return entangledCurve(system.root, system.entangled, backend);
  const structure = compileStructure(system.root, backend);
  structure.parts.forEach(requirePlainUnits);
  const groups = new Map<Node, SolvedCurve>();
  for (const part of structure.parts) if (part.kind !== "unit") groups.set(part, groupCurve(part, backend));

  const curve = structure.curve((part) => (part.kind === "unit" ? part.component.life : groups.get(part)!));
  // Every search asks for both ends.
  const atEnd = remembering((t: number) => curve.at(t));
  const solved = [...groups.values()];
  return {
    at: (t) => (t === 0 || t === FOREVER ? atEnd(t) : curve.at(t)),
    table: curve.table?.bind(curve),
    reliabilities: curve.reliabilities?.bind(curve),
    breakpoints: curve.breakpoints,
    // A group may change its method when it is asked for a late time.
    get method() {
      const methods = new Set(solved.map(({ method }) => method));
      return (groups.has(system.root) ? [...methods] : [structure.method, ...methods]).join("; ");
    },
    accuracy: () =>
      Math.max(
        STRUCTURE_ACCURACY,
        solved.reduce((sum, group) => sum + group.accuracy(), 0),
      ),
  };
}

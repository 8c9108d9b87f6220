// The survival curve of a system without repair: units and dependent groups are the independent parts of a structure.
import { remembering } from "../collections/remembering.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { FOREVER } from "../distributions/survival.js";
import { attempt, LimitError } from "../errors.js";
import { compileStructure, type IndependentPart } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { markovGroupCurve } from "../markov/group-curve.js";
import { quote } from "../model/suggest.js";
import { type Node, nameOf, type System } from "../model/system.js";
import { groupCurve } from "./group-curve.js";

/** The relative error of R and Q through a structure of closed-form lives, for values down to 1e-300. */
const STRUCTURE_ACCURACY = 1e-9;

/** A group that shares a unit with the rest is no independent part, so only a chain of the whole will do. */
function entangledCurve(root: Node, shared: Node, backend?: Backend): SolvedCurve {
  const curve = attempt(() => markovGroupCurve(root, backend));
  if (!(curve instanceof LimitError)) return curve;
  const cause = `${quote(nameOf(shared))} is used both inside a dependent group and outside it`;
  throw new LimitError(`${cause}, and ${curve.reason}`);
}

/** Throws a LimitError where no exact or numerical method applies. */
export function systemCurve(system: System, backend?: Backend): SolvedCurve {
  if (system.entangled) return entangledCurve(system.root, system.entangled, backend);
  const structure = compileStructure(system.root, backend);
  const groups = new Map<IndependentPart, SolvedCurve>();
  for (const part of structure.parts) if (part.kind !== "unit") groups.set(part, groupCurve(part, backend));

  const curve = structure.curve((part) => (part.kind === "unit" ? part.component.life : groups.get(part)!));
  // Every search asks for both ends.
  const atEnd = remembering((t: number) => curve.at(t));
  const solved = [...groups.values()];
  const methods = new Set(solved.map(({ method }) => method));
  return {
    at: (t) => (t === 0 || t === FOREVER ? atEnd(t) : curve.at(t)),
    table: curve.table?.bind(curve),
    reliabilities: curve.reliabilities?.bind(curve),
    breakpoints: curve.breakpoints,
    method: (groups.has(system.root as IndependentPart) ? [...methods] : [structure.method, ...methods]).join(
      "; ",
    ),
    accuracy: () =>
      Math.max(
        STRUCTURE_ACCURACY,
        solved.reduce((sum, group) => sum + group.accuracy(), 0),
      ),
  };
}

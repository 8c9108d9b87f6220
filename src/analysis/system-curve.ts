// The survival curve of a system without repair: units and dynamic modules are the independent parts of a structure.
import { supported } from "../behaviour/support.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { attempt, LimitError } from "../errors.js";
import { withModules } from "../exact/modules/modules.js";
import type { Backend } from "../kernels/backend.js";
import { quote } from "../model/suggest.js";
import { isDynamicTree, nameOf, type System } from "../model/system.js";
import { curveOfParts, groupSolver } from "./group-curve.js";

/** Of units: it takes a unit's life for all that there is to know of it. Each block is left to a method that knows it. */
const LIVES_ALONE = { name: "the analysis without repair", supports: [] } as const;

/** Throws a LimitError where no exact or numerical method applies. */
export function systemCurve(system: System, backend?: Backend): SolvedCurve {
  for (const unit of system.units) supported(LIVES_ALONE, unit);
  const curve = attempt(() => curveOfParts(withModules(system, false).root, groupSolver(backend), backend));
  if (!(curve instanceof LimitError)) return curve;
  if (!system.entangled || isDynamicTree(system)) throw curve;
  const cause = `${quote(nameOf(system.entangled))} is used both inside a dependent group and outside it`;
  throw new LimitError(`${cause}, and ${curve.reason}`);
}

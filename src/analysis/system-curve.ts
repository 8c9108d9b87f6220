// The survival curve of a system without repair: units and dynamic modules are the independent parts of a structure.
import { supported } from "../behaviour/support.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { withModules } from "../exact/modules/modules.js";
import type { Backend } from "../kernels/backend.js";
import type { System } from "../model/system.js";
import { curveOfParts, groupSolver } from "./group-curve.js";

/** Of units: it takes a unit's life for all that there is to know of it. Each block is left to a method that knows it. */
const LIVES_ALONE = { name: "the analysis without repair", supports: [] } as const;

/** Throws a LimitError where no exact or numerical method applies. */
export function systemCurve(system: System, backend?: Backend): SolvedCurve {
  for (const unit of system.units) supported(LIVES_ALONE, unit);
  return curveOfParts(withModules(system, false).root, groupSolver(backend), backend);
}

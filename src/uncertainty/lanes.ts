// Samples as the lanes of a structure that is solved once. That takes a system without repair, whose uncertain numbers
// all belong to the lives of units that stand in static blocks.
import { groupCurve } from "../analysis/group-curve.js";
import { STATIC_BLOCKS, supports } from "../behaviour/support.js";
import { getOrMake } from "../collections/maps.js";
import type { FieldPath } from "../errors.js";
import { LaneCurve } from "../exact/lanes/curve.js";
import { lump } from "../exact/lump.js";
import { compileStructure } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { isInService } from "../model/plant.js";
import { isDependentGroup, nodesUnder, type System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import type { Draws } from "./draws.js";
import { LaneLives, type Rows, type Varying } from "./lane-lives.js";
import { newRow } from "./rows.js";

const LANES = { name: "samples as lanes", supports: [...STATIC_BLOCKS, "standby", "loadSharing"] } as const;

/** Any values in range make a life of these. */
const FAMILIES = ["exponential", "weibull", "lognormal", "gamma", "normal"];
const OWN_KEYS = ["mtbf", "mttf", "failureRate", "reliability", "unreliability", "hazardFactor", "age"];
const PLAIN_KEYS: Record<string, string> = {
  mtbf: "mean",
  mttf: "mean",
  failureRate: "rate",
  lambda: "rate",
  beta: "shape",
  eta: "scale",
};

/** Undefined if something else is uncertain too. */
function varyingIn({ components: all }: SystemModel, { parameters, lives }: Draws): Varying | undefined {
  const varying: Varying = { components: new Map(), causes: new Map() };
  const take = ([section, owner, key, inner]: FieldPath, values: Float64Array) => {
    const name = String(owner);
    if (section === "commonCause" && key === "beta") return varying.causes.set(name, values);
    if (section !== "components" || !(key === "life" || OWN_KEYS.includes(key as string))) return false;
    const { life } = all[name]!;
    if (life && !FAMILIES.includes(life.type)) return false;
    const written = String(inner ?? key);
    getOrMake(varying.components, name, (): Rows => ({}))[PLAIN_KEYS[written] ?? written] = values;
    return true;
  };
  const areTaken =
    parameters.every(({ parameter, values }) => parameter.slots.every(({ path }) => take(path, values))) &&
    lives.every(({ life, keys, values }) =>
      life.paths.every((path) => keys.every((key, i) => take([...path, key], values[i]!))),
    );
  return areTaken ? varying : undefined;
}

export interface Lanes {
  readonly method: string;
  /** About the nanoseconds for one sample at one time. */
  readonly work: number;
  /** For each sample of the block that holds this one. */
  unreliabilities(t: number, sample: number): Float64Array;
}

/** Undefined where the samples need more than one structure. Throws a LimitError where that cannot be solved. */
export function lanesOf(
  system: System,
  written: SystemModel,
  draws: Draws,
  backend?: Backend,
): Lanes | undefined {
  const varying = !isInService(system) && !system.entangled && varyingIn(system.model, draws);
  if (!varying || !supports(LANES, system)) return undefined;
  const lives = new LaneLives(system.model, written, varying, draws.functions);
  const varies = (group: System["root"]) =>
    [...nodesUnder(group)].some((node) => node.kind === "unit" && lives.varies(node.component.name));
  if (system.nodes.some((node) => isDependentGroup(node) && varies(node))) return undefined;

  const structure = compileStructure(system.root, backend);
  const lumped = lump(structure, (part) => {
    if (part.kind !== "unit") return lives.certain(groupCurve(part, backend));
    return lives.varies(part.component.name)
      ? lives.uncertain(part.component.name)
      : lives.certain(part.component.life);
  });
  // The reliability of the negated structure is the unreliability, with all its digits.
  const curve = new LaneCurve({ ...lumped, root: lumped.root ^ 1 }, backend);
  const [times, row] = [Array.from(newRow(0.5)), newRow()];
  const nodes = lumped.modules.map(
    ({ solver, inputs }) => ("diagram" in solver ? solver.diagram.low : inputs).length,
  );
  let block: number | undefined;
  return {
    method: structure.method,
    work: nodes.reduce((sum, count) => sum + count, 30 * (lumped.kinds.length + 2)),
    unreliabilities(t, sample) {
      draws.load(sample);
      if (block !== draws.block) for (const step of lives.perBlock) step();
      block = draws.block;
      for (const step of lives.perTime) step(t);
      row.set(curve.reliabilities(times.fill(t)));
      return row;
    },
  };
}

// Minimal cut sets. They are held as one family for each independent module, so they are counted, and the most
// probable found, without listing them all.

import * as v from "valibot";
import {
  DYNAMIC_TREES,
  requireSupport,
  STATIC_BLOCKS,
  supported,
  UNIT_FEATURES,
} from "../behaviour/support.js";
import { attempt, ifPossible, LimitError } from "../errors.js";
import { countByOrder } from "../exact/cuts/count.js";
import { cutFamilies, singlePoints } from "../exact/cuts/families.js";
import { isModular, withModules } from "../exact/modules/modules.js";
import { isDraw } from "../exact/modules/static-triggers.js";
import { compileStructure } from "../exact/structure.js";
import type { Backend, BackendOption } from "../kernels/backend.js";
import { wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import { listSome, quote } from "../model/suggest.js";
import {
  isDependentGroup,
  isDynamicTree,
  type Node,
  nameOf,
  nodesUnder,
  type System,
  type Unit,
} from "../model/system.js";
import type { SetOption, SystemModel } from "../model/types.js";
import { optionFields, setOption, timeOption, validateOptions } from "../model/validate.js";
import { resolveModel } from "../parameters/resolve.js";
import { constantCuts } from "./constant-cuts.js";
import { fatalUnitsOf, smallestSetsOf } from "./parts/module-sets.js";
import { namesOf } from "./parts/names.js";
import { livesOf } from "./parts/part-chances.js";
import { ignoresCrews, probableSets } from "./parts/probable-sets.js";
import { atSomeTime, type ResultAtTime } from "./parts/time.js";

const CUT_SETS = {
  name: "the analysis of cut sets",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES, ...UNIT_FEATURES],
  instead: "give the `system` of one phase in their place",
} as const;

const MAX_TOP = 1_000_000;
/** Of the modules that are opened, and of the sets of each. */
const MAX_OPENED = { modules: 10, sets: 100 };

const IN_SOME_ORDER =
  "The sets within a module can fail it in some order, perhaps not in every order. They are the smallest that were found, without repair, and may not be all.";

export interface CutSetOptions extends BackendOption, SetOption {
  /** How many of the most probable sets to list; 10 by default. */
  top?: number;
  /** When the probabilities are taken. By default the mission time, the long run with repair, or the B10 life. */
  time?: number;
}

export interface CutSet {
  /** The units, and dependent groups, that fail the system together. */
  components: string[];
  /** That all of them have failed. */
  probability: number;
  /** `probability` over the system's. The sets overlap, so the shares add up to more than 1. */
  share: number | null;
}

export interface CutSetResult extends ResultAtTime {
  /** The number of minimal cut sets. */
  count: number;
  /** The number with each number of members, for the orders that have any. */
  byOrder: Record<number, number>;
  /** The most probable first. */
  top: CutSet[];
  /** The units that fail the system alone. A group is never one of them, though a member with no spare may be. */
  singlePoints: string[];
  /** In a dynamic fault tree, for the modules in `top`: the smallest sets of units that can fail each, in some order. */
  moduleSets?: Record<string, string[][]>;
}

/** Of a model that lacks data. The smallest sets are listed first. */
export interface QualitativeCutSets extends Omit<CutSetResult, "top" | "failureProbability"> {
  top: (Pick<CutSet, "components"> & { probability: null; share: null })[];
  failureProbability: null;
}

const optionsSchema = optionFields({
  set: setOption,
  top: v.optional(wholeNumber(0, MAX_TOP)),
  time: v.optional(timeOption),
});

/** The units whose failure alone fails this node. In a group, they are in the members that nothing can stand in for. */
function singleUnitsOf(given: Node, system: System, backend: Backend | undefined): Unit[] {
  const node = supported(CUT_SETS, given);
  const inEach = (nodes: readonly Node[]) => nodes.flatMap((each) => singleUnitsOf(each, system, backend));
  switch (node.kind) {
    case "unit":
      return [node];
    case "failsInOrder":
    case "failsFirst":
    case "dependencies":
      return fatalUnitsOf(node, system, backend);
    case "standby":
      if (isDynamicTree({ nodes: [...nodesUnder(node)] })) return fatalUnitsOf(node, system, backend);
      return node.children.length > node.active && node.switch > 0
        ? []
        : inEach(node.children.slice(0, node.active));
    case "loadSharing":
      return node.children.length > node.k ? [] : inEach(node.children);
    case "vote":
    case "not":
    case "network": {
      const structure = compileStructure(node, backend);
      return inEach(singlePoints(cutFamilies(structure, true)).map((i) => structure.parts[i]!));
    }
  }
}

/** How the sets of a dynamic fault tree deal with order. */
function orderNotes(parts: readonly Node[], names: readonly string[]): string[] {
  const modules = parts.flatMap((part, i) => {
    const units = [...nodesUnder(part)].flatMap((node) => (node.kind === "unit" ? node.name : []));
    return part.kind === "unit" ? [] : `${quote(names[i])} (${listSome(units, 8)})`;
  });
  return [
    "A cut set has no order. A trigger is a member like any other where the order of its failures cannot matter.",
    modules.length > 0 &&
      `Units whose order or timing matters count as one part, with the probability that it is down: ${listSome(modules, 5)}. \`importance\` ranks the units in them.`,
    parts.some((part) => part.kind === "unit" && isDraw(part)) &&
      'A member that ends in "spreads" is the event that this trigger, once down, fails its units.',
  ].filter((note) => note !== false);
}

function notesOn(system: System, count: number, failedAtRest: boolean, failure: number): string[] {
  return [
    !system.coherent &&
      "With `not`, a cut set fails the system while all other parts work; a further failure may undo it.",
    failedAtRest && "The system is failed while all its parts work, so its one minimal cut set is empty.",
    !isModular(system) &&
      system.nodes.some(isDependentGroup) &&
      "A standby or load-sharing group counts as one part of a cut set. Only a unit in it that nothing can stand in for is a single point of failure.",
    !isModular(system) &&
      system.entangled !== undefined &&
      `${quote(nameOf(system.entangled))} is a part of its own, and also in a group that counts as one, so a set may name more than has to fail.`,
    ignoresCrews(system) &&
      "The probabilities ignore the limit on crews, so they may be far too low, the system's too: `analyze` and `importance` allow for it. The cut sets themselves do not depend on that limit.",
    count > Number.MAX_SAFE_INTEGER &&
      "Counts above 9e15 are rounded, and those above 1.8e308 are given as Infinity.",
    !(failure > 0) && "The probability of failure is 0 at this time, so no set has a share of it.",
  ].filter((note) => note !== false);
}

/** The minimal cut sets: how many there are of each order, the most probable, and the single points of failure. */
export function cutsets(model: Quoted<SystemModel>, options?: Quoted<CutSetOptions>): CutSetResult {
  const { set, ...settings } = validateOptions(optionsSchema, options, model);
  return cutSetsOf(resolveModel(model, set), settings);
}

export function cutSetsOf(
  given: System,
  { top = 10, time: asked, backend }: Omit<CutSetOptions, "set"> = {},
): CutSetResult {
  requireSupport(CUT_SETS, given);
  const system = isDynamicTree(given) ? withModules(given, given.repairable) : given;
  const structure = compileStructure(system.root, backend);
  const cuts = constantCuts(system) ?? cutFamilies(structure, system.coherent);
  const { lowest, counts } = countByOrder(cuts);
  const count = counts.reduce((sum, each) => sum + each, 0);

  const lifeOf = livesOf(backend);
  const { time, found, timeNotes } = atSomeTime(system, structure, asked, lifeOf, (time) =>
    probableSets(system, structure, cuts, { top, time, lifeOf, backend }),
  );
  const { sets, fromParts, isApproximate, methods, notes, ...failure } = found;
  const names = namesOf(structure.parts);
  const listed = sets.map(
    ({ set, probability }): CutSet => ({
      components: set.map((part) => names[part]!),
      probability,
      share: fromParts > 0 ? probability / fromParts : null,
    }),
  );
  const single = singlePoints(cuts).map((i) => {
    const part = structure.parts[i]!;
    return part.kind === "unit" ? names[i]! : attempt(() => singleUnitsOf(part, system, backend).map(nameOf));
  });
  const inSets = new Set(isModular(system) ? sets.flatMap(({ set }) => set) : []);
  const opened = [...inSets]
    .filter((i) => structure.parts[i]!.kind !== "unit")
    .slice(0, MAX_OPENED.modules)
    .flatMap((i) => {
      const wanted = Math.min(top, MAX_OPENED.sets);
      const own = ifPossible(() => smallestSetsOf(structure.parts[i]!, system, wanted, backend));
      return own?.length ? [[names[i]!, own.map((set) => set.map(nameOf))] as const] : [];
    });
  const how =
    isApproximate || ignoresCrews(system)
      ? "The sets are exact, and their probabilities approximate, as the notes explain"
      : "Exact, with no cut-off";
  return {
    count,
    byOrder: Object.fromEntries(counts.flatMap((each, i) => (each > 0 ? [[lowest + i, each]] : []))),
    top: listed,
    singlePoints: [...new Set(single.flatMap((found) => (found instanceof LimitError ? [] : found)))],
    ...(opened.length > 0 && { moduleSets: Object.fromEntries(opened) }),
    time,
    basis: system.repairable ? "availability" : "reliability",
    ...failure,
    method: `${how}: ${["zero-suppressed decision diagrams of independent modules", ...methods].join("; ")}.`,
    notes: [
      ...system.notes,
      ...timeNotes,
      ...notes,
      ...(isModular(system) ? orderNotes(structure.parts, names) : []),
      ...(opened.length > 0 ? [IN_SOME_ORDER] : []),
      ...single.flatMap((found) =>
        found instanceof LimitError
          ? `Single points of failure may be missing, because ${found.reason}.`
          : [],
      ),
      ...notesOn(system, count, cuts.root === undefined, fromParts),
    ],
  };
}

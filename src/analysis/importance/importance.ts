// Importance measures. Each follows from the system's chance of failure with one part failed or working, which
// effects.ts finds for all parts together.

import * as v from "valibot";
import { DYNAMIC_TREES, requireSupport, STATIC_BLOCKS, UNIT_FEATURES } from "../../behaviour/support.js";
import { ifPossible } from "../../errors.js";
import { cutFamilies } from "../../exact/cuts/families.js";
import { isModular, withModules } from "../../exact/modules/modules.js";
import { compileStructure, type IndependentPart } from "../../exact/structure.js";
import type { Backend, BackendOption } from "../../kernels/backend.js";
import { flag, oneOf } from "../../model/fields.js";
import type { Quoted } from "../../model/quoted.js";
import { isDependentGroup, isDynamicTree, phasesOf, type System } from "../../model/system.js";
import type { SetOption, SystemModel } from "../../model/types.js";
import { optionFields, setOption, timeOption, validateOptions } from "../../model/validate.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { resolveModel } from "../../parameters/resolve.js";
import { missionEffects } from "../mission/importance.js";
import { namesOf } from "../parts/names.js";
import { livesOf, PartChances, tiedUnits } from "../parts/part-chances.js";
import { atSomeTime, type ResultAtTime } from "../parts/time.js";
import { dependentEffects, type Effect, type Effects, effectsOfParts, withOverlap } from "./effects.js";
import { unitRows } from "./units.js";

export const MEASURES = [
  "birnbaum",
  "structural",
  "criticality",
  "improvementPotential",
  "fussellVesely",
  "riskAchievementWorth",
  "riskReductionWorth",
] as const;

export type ImportanceMeasure = (typeof MEASURES)[number];

const IMPORTANCE = {
  name: "the importance analysis",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES, ...UNIT_FEATURES],
} as const;

/** Below this, the probability of system failure has too few digits left to divide by. */
const SMALLEST_FAILURE = 1e-305;
/** Values that agree to so many digits rank as equal, and keep the order of the model. */
const RANKED_DIGITS = 10;

const OVERRIDDEN =
  "The parts depend on each other. Each measure overrides one part's state and leaves the others as they are.";

const NO_FAILURE =
  "The probability of failure is 0, or below 1e-305, so the measures that divide by it are left out.";

export const LEFT_OUT_ON_REQUEST = "Fussell-Vesely was left out on request.";

export interface ImportanceOptions extends BackendOption, SetOption {
  /** By default the mission time, the long run with repair, or the B10 life. */
  time?: number;
  /** The measure that orders `ranking`; `criticality` by default. */
  rankBy?: ImportanceMeasure;
  /** False leaves out the one measure that needs the cut sets, and can take far longer than all the others. */
  fussellVesely?: boolean;
}

export interface PartImportance extends Record<ImportanceMeasure, number | null> {
  /** That the part has failed, or with repair that it is down. */
  failureProbability: number;
  birnbaum: number;
  structural: number;
  improvementPotential: number;
}

export interface ImportanceResult extends ResultAtTime {
  /** By the name of each unit or dependent group. In a dynamic fault tree, of each unit. */
  components: Record<string, PartImportance>;
  /** Those names, the most important first. */
  ranking: string[];
  rankedBy: ImportanceMeasure;
}

const optionsSchema = optionFields({
  set: setOption,
  time: v.optional(timeOption),
  rankBy: v.optional(oneOf(MEASURES)),
  fussellVesely: v.optional(flag),
});

function measuresOf(effect: Effect, structural: number, failure: number): PartImportance {
  const shareOf = (value: number) =>
    failure < SMALLEST_FAILURE || Number.isNaN(value) ? null : value / failure;
  return {
    failureProbability: effect.failure,
    birnbaum: effect.birnbaum,
    structural,
    criticality: shareOf(effect.gain),
    improvementPotential: effect.gain,
    fussellVesely: shareOf(effect.inFailedCut),
    riskAchievementWorth: shareOf(effect.ifFailed),
    riskReductionWorth: failure < SMALLEST_FAILURE ? null : failure / effect.ifWorking,
  };
}

/** The positions of the parts, the most important first. Birnbaum's measure settles ties. */
function rank(measures: readonly PartImportance[], by: ImportanceMeasure): number[] {
  const keysOf = (measure: ImportanceMeasure) =>
    measures.map((each) => roundToDigits(each[measure] ?? -Infinity, RANKED_DIGITS));
  const [first, second] = [keysOf(by), keysOf("birnbaum")];
  return [...measures.keys()].sort((a, b) => first[b]! - first[a]! || second[b]! - second[a]!);
}

function notesOn(system: System, { failure, parts }: Effects, wantsCuts: boolean): string[] {
  return [
    !isModular(system) &&
      system.nodes.some(isDependentGroup) &&
      "A standby or load-sharing group counts as one part.",
    !system.coherent &&
      "With `not`, a measure is the net effect and is negative where a failure helps. Fussell-Vesely is not defined.",
    !wantsCuts && system.coherent && LEFT_OUT_ON_REQUEST,
    wantsCuts &&
      system.coherent &&
      parts.some(({ inFailedCut }) => Number.isNaN(inFailedCut)) &&
      "Fussell-Vesely is left out where its diagrams pass the limit of nodes. The criticality is a lower bound for it.",
    failure < SMALLEST_FAILURE && NO_FAILURE,
  ].filter((note) => note !== false);
}

/** The fields of a result that give the measures of these parts, in their order. */
function ranked(
  parts: readonly IndependentPart[],
  effects: Effects,
  structural: ArrayLike<number>,
  rankedBy: ImportanceMeasure,
) {
  const measures = effects.parts.map((effect, i) => measuresOf(effect, structural[i]!, effects.failure));
  const names = namesOf(parts);
  const order = rank(measures, rankedBy);
  return {
    components: Object.fromEntries(order.map((i) => [names[i]!, measures[i]!])),
    ranking: order.map((i) => names[i]!),
    rankedBy,
  };
}

function missionImportance(
  system: System,
  asked: number | undefined,
  rankBy: ImportanceMeasure,
  backend?: Backend,
): ImportanceResult {
  const { time, units, structural, notes, ...effects } = missionEffects(system, asked, backend);
  return {
    ...ranked(units, effects, structural, rankBy),
    time,
    basis: "reliability",
    failureProbability: effects.failure,
    method: effects.method,
    notes: [...system.notes, ...notes, ...(effects.failure < SMALLEST_FAILURE ? [NO_FAILURE] : [])],
  };
}

/** Every importance measure of every part, ranked: on reliability or, where there is repair, on availability. */
export function importance(
  model: Quoted<SystemModel>,
  options?: Quoted<ImportanceOptions>,
): ImportanceResult {
  const { set, ...settings } = validateOptions(optionsSchema, options, model);
  return importanceOf(resolveModel(model, set), settings);
}

export function importanceOf(given: System, settings: Omit<ImportanceOptions, "set"> = {}): ImportanceResult {
  const { time: asked, rankBy = "criticality", fussellVesely = true, backend } = settings;
  if (phasesOf(given)) return missionImportance(given, asked, rankBy, backend);
  requireSupport(IMPORTANCE, given);
  const system = isDynamicTree(given) ? withModules(given, given.repairable) : given;
  const structure = compileStructure(system.root, backend);
  const cuts = fussellVesely && system.coherent ? ifPossible(() => cutFamilies(structure, true)) : undefined;
  const lifeOf = livesOf(backend);
  const isTied = tiedUnits(system, structure).size > 0;
  const { time, found, timeNotes } = atSomeTime(system, structure, asked, lifeOf, (time) => {
    const joint = isTied && ifPossible(() => dependentEffects(system, structure, time, cuts, backend));
    if (joint)
      return {
        effects: joint,
        failureProbability: joint.failure,
        isApproximate: false,
        methods: [],
        notes: [OVERRIDDEN],
      };
    const chances = new PartChances(system, structure, time, lifeOf, backend);
    const effects = effectsOfParts(structure, chances, cuts, backend);
    const { overlap, ...conclusion } = chances.conclusion(effects.failure);
    return { effects: overlap ? withOverlap(effects, overlap) : effects, ...conclusion };
  });
  const { effects, isApproximate, methods, notes, ...failure } = found;
  const byUnit = isModular(system) ? unitRows(given, structure, effects, time, lifeOf, backend) : undefined;
  const how =
    isApproximate || byUnit?.isApproximate
      ? "Approximate, as the notes explain"
      : "Computed, not simulated, with no rare-event approximation";
  const structural =
    byUnit?.structural ?? structure.sensitivity(() => ({ reliability: 0.5, unreliability: 0.5 })).birnbaum;

  return {
    ...ranked((byUnit ?? structure).parts, byUnit?.effects ?? effects, structural, rankBy),
    time,
    basis: system.repairable ? "availability" : "reliability",
    ...failure,
    method: `${how}: ${[effects.method, ...methods].join("; ")}.`,
    notes: [
      ...system.notes,
      ...timeNotes,
      ...notes,
      ...(byUnit?.notes ?? []),
      ...notesOn(system, effects, fussellVesely),
    ],
  };
}

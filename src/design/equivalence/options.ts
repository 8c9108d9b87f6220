// The options of `equivalence`: their schema, and the checks that they ask one question.

import * as v from "valibot";
import { InputError } from "../../errors.js";
import type { BackendOption } from "../../kernels/backend.js";
import {
  flag,
  isMapping,
  listOf,
  mustBe,
  named,
  oneOf,
  positive,
  probability,
  text,
  wholeNumber,
} from "../../model/fields.js";
import type { Quoted } from "../../model/quoted.js";
import type { System } from "../../model/system.js";
import type { Component, SetOption } from "../../model/types.js";
import { optionFields, setOption, timeOption, validateOptions } from "../../model/validate.js";

export interface EquivalenceOptions extends BackendOption, SetOption {
  /** The goal is the system in which each unit of these components has a spare. */
  spare?: string | readonly string[];
  /** Whether a spare runs (the default), waits without ageing, or ages at the pace `dormancy` as it waits. */
  mode?: "active" | "cold" | "warm";
  /** For a warm spare; by default, the spare's own. */
  dormancy?: number;
  /** The chance that a cold or warm spare starts; 1 by default. */
  switch?: number;
  /** How many spares each unit gets; 1 by default. */
  copies?: number;
  /** What the spare is, if not a copy: a component, or the name of one in the model. */
  sparePart?: string | Component;
  /** In place of spares, the goal is this reliability, availability or MTTF; with `level`, this time. */
  target?: number;
  /** As `target`, but 1 less it, which keeps every digit of a goal near 1. */
  targetUnreliability?: number;
  /** The components, units or blocks whose hazard falls. Without it, all components are ranked. */
  reduce?: string | readonly string[];
  /** For the ranking: what it costs to halve the hazard of each component. */
  costs?: Readonly<Record<string, number>>;
  /** Compares at this time; by default, the model's mission time. */
  time?: number;
  /** Compares at the time when the system with spares has fallen to this reliability. */
  level?: number;
  /** Compares mean times to failure. */
  mttf?: boolean;
  /** Compares long-run availabilities: the default for a model with repair and no mission time. */
  steadyState?: boolean;
  /** Compares by structure alone, with a reliability of ½ for every unit. */
  structural?: boolean;
  /** With repair, compares the chance of no failure up to `time`, instead of availability. */
  firstFailure?: boolean;
}

const MAX_COPIES = 100;

const names = v.optional(
  v.pipe(
    v.unknown(),
    v.transform((given) => (typeof given === "string" ? [given] : given)),
    listOf(text),
  ),
);
const levelMessage = mustBe("a reliability above 0 and below 1");

const schema = optionFields({
  set: setOption,
  spare: names,
  mode: v.optional(oneOf(["active", "cold", "warm"])),
  dormancy: v.optional(probability),
  switch: v.optional(probability),
  copies: v.optional(wholeNumber(1, MAX_COPIES)),
  sparePart: v.optional(
    v.custom<string | Component>(
      (part) => typeof part === "string" || isMapping(part),
      mustBe("the name of a component, or a component such as { reliability: 0.9 }"),
    ),
  ),
  target: v.optional(timeOption),
  targetUnreliability: v.optional(probability),
  reduce: names,
  costs: v.optional(named(positive)),
  time: v.optional(timeOption),
  level: v.optional(v.pipe(v.number(levelMessage), v.gtValue(0, levelMessage), v.ltValue(1, levelMessage))),
  mttf: v.optional(flag),
  steadyState: v.optional(flag),
  structural: v.optional(flag),
  firstFailure: v.optional(flag),
});

export type Settings = v.InferOutput<typeof schema>;
type Option = keyof Settings;

/** What is compared. */
export type Measure = "reliability" | "availability" | "mttf";

export interface Question {
  readonly measure: Measure;
  /** Unless the measure is the MTTF, or the time follows from a level. */
  readonly time?: number;
}

/** Checks each option, and that they go together. */
export function settingsOf(options: Quoted<EquivalenceOptions>, header?: unknown): Settings {
  const settings = validateOptions(schema, options, header);
  const given = (among: readonly Option[]) =>
    among.filter((option) => settings[option] !== undefined && settings[option] !== false);
  const refuse = (option: Option | undefined, reason: string) => {
    if (option) throw new InputError(reason, { option });
  };
  const { spare, mode, reduce, mttf, level } = settings;

  const goals = given(["spare", "target", "targetUnreliability"]);
  if (goals.length === 0) refuse("spare", "is required, unless a target is given");
  refuse(goals[1], "sets a second goal: give spares or one target");
  refuse(
    given(["time", "level", "mttf", "steadyState", "structural"])[1],
    "is a second criterion: give one of a time, a level, the MTTF, the steady state and the structure",
  );
  if (!spare) refuse(given(["mode", "dormancy", "switch", "copies", "sparePart"])[0], "needs a spare");
  if (mode !== "warm") refuse(given(["dormancy"])[0], "applies only to a warm spare");
  if (!mode || mode === "active") refuse(given(["switch"])[0], "applies only to a cold or warm spare");
  if (reduce)
    refuse(given(["costs"])[0], "apply only to the ranking, where no components are named to reduce");
  if (mttf || level) refuse(given(["targetUnreliability"])[0], "cannot stand for a target that is a time");
  else if (settings.target! > 1 || typeof options.target === "string")
    refuse("target", `must be a probability, not ${options.target}`);
  if (settings.steadyState) refuse(given(["firstFailure"])[0], "has no steady state; give a time instead");
  return settings;
}

export function questionOf(system: System, settings: Settings): Question {
  const { level, mttf, steadyState, structural, firstFailure } = settings;
  if (steadyState && !system.repairable) {
    throw new InputError("needs a model with repair", { option: "steadyState" });
  }
  if (mttf || level) {
    if (system.coherent || system.repairable) return { measure: mttf ? "mttf" : "reliability" };
    const reason = "needs a system without `not`, whose reliability can only fall; give a time";
    throw new InputError(reason, { option: mttf ? "mttf" : "level" });
  }
  const timeless = structural || system.units.every(({ component }) => component.life.timeless);
  const time = steadyState
    ? Infinity
    : (settings.time ?? system.model.missionTime ?? (timeless ? 0 : undefined));
  if (system.repairable && !firstFailure) return { measure: "availability", time: time ?? Infinity };
  if (time !== undefined) return { measure: "reliability", time };
  throw new InputError("is required for a model with lives, unless a level or the MTTF is asked for", {
    option: "time",
  });
}

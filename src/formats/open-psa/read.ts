// Reads the fault trees of the Open-PSA Model Exchange Format as a Bathtub model.

import * as v from "valibot";
import { type FieldPath, InputError } from "../../errors.js";
import { fields, flag, text } from "../../model/fields.js";
import type { Quoted } from "../../model/quoted.js";
import { listSome, noneNamed, quote } from "../../model/suggest.js";
import type { Block, Model } from "../../model/types.js";
import { timeOption, validateOptions } from "../../model/validate.js";
import type { Source } from "../source.js";
import { checkFile, type TextFile } from "../text.js";
import { type Definition, Definitions } from "./definitions.js";
import { type Draw, nameDeviates } from "./deviates.js";
import { Expressions } from "./expressions.js";
import { componentsOf, NO_COMPONENT } from "./over-time.js";
import { Translation } from "./translation.js";
import { parseXml, refusal } from "./xml.js";

/** One year, in hours. */
const DEFAULT_MISSION_TIME = 8760;

const AT_MEANS =
  "Random deviates are taken at their means. The option `parameters` of `parseOpenPsa` keeps them for `uncertainty`.";

export interface OpenPsaOptions {
  /** The gate to analyse. Needed where several gates are used by no other. */
  top?: string;
  /** In hours; 8760 by default. */
  missionTime?: number;
  /** Makes components with tests and repair of `periodic-test` and `GLM`, so that the unavailability holds at all times. */
  overTime?: boolean;
}

const optionsSchema = fields({
  top: v.optional(text),
  missionTime: v.optional(timeOption),
  overTime: v.optional(flag),
  parameters: v.optional(flag, false),
});

interface OpenPsaSource extends Source {
  readonly value: Quoted<Model>;
  /** Set if the model holds at its mission time only, because some probability varies and is not a life. */
  readonly snapshotNote: string | undefined;
}

/** The gates that no other uses. Finding them checks every gate and probability in the files. */
function topGates(definitions: Definitions, time: number): Definition[] {
  const expressions = new Expressions(definitions, time, new Set());
  const everything = new Translation(definitions, expressions);
  const all = definitions.all();
  for (const definition of all) {
    const { kind, element, scope, group } = definition;
    if (kind === "parameter") expressions.inside(element, scope);
    else if (kind === "gate" || group || element.children.length > 0) everything.event(definition);
  }
  return all.filter((definition) => definition.kind === "gate" && !everything.referenced.has(definition));
}

function chooseTop(definitions: Definitions, tops: readonly Definition[], top?: string): Definition {
  const gates = top === undefined ? tops : definitions.all().filter(({ kind }) => kind === "gate");
  const names = gates.map(({ name }) => name);
  const refuse = (reason: string) =>
    new InputError(reason, { option: "top" }, [{ option: "top", values: tops.map(({ name }) => name) }]);
  if (top === undefined) {
    if (tops.length === 1) return tops[0]!;
    if (tops.length === 0) throw new InputError("the Open-PSA files define no gate");
    throw refuse(`must choose one of the ${tops.length} top gates: ${listSome(names, 20)}`);
  }
  const gate = gates.find(({ name, scope }) => name === top || scope + name === top);
  if (gate) return gate;
  throw refuse(noneNamed("gate", top, names));
}

/** The names that the system uses. Folding a constant, or a group member that no gate uses, leaves others over. */
function namesUnder(system: Block, blocks: ReadonlyMap<string, Block>): Set<string> {
  const names = new Set<string>();
  const visit = (part: unknown): void => {
    if (typeof part === "object" && part !== null) Object.values(part).forEach(visit);
    else if (typeof part === "string" && !names.has(part)) visit(names.add(part) && blocks.get(part));
  };
  visit(system);
  return names;
}

function noteSnapshot(event: string, time: number): string {
  return (
    `Every event is fixed at its probability at ${time} h, because that of ${quote(event)} varies with time but ` +
    "is not a life distribution. Results for any other time only repeat these, and a hazard, an MTTF or a B-life has no " +
    "meaning. For another time, read or convert the fault tree again at that time."
  );
}

/**
 * Reads the files of one model. The function that it returns gives the model of one top gate and mission time.
 * In a `qualitative` model, a basic event without a probability becomes a component without data.
 */
export function readOpenPsa(
  files: readonly TextFile[],
  qualitative = false,
): (options?: OpenPsaOptions & { parameters?: boolean }) => OpenPsaSource {
  const readingNotes = new Set<string>();
  const definitions = new Definitions(files.map(parseXml), readingNotes);
  let tops: Definition[] | undefined;

  const locate = ([, name]: FieldPath) => {
    const element = definitions.all().find((definition) => definition.name === name)?.element;
    return { file: element?.file ?? files[0]?.name, line: element?.line };
  };

  return ({ top, missionTime = DEFAULT_MISSION_TIME, overTime, parameters: isNamed = true } = {}) => {
    tops ??= topGates(definitions, missionTime);
    const gate = chooseTop(definitions, tops, top);
    const notes = new Set(readingNotes);
    const translation = new Translation(definitions, new Expressions(definitions, missionTime, notes));
    const term = translation.event(gate);
    const system = typeof term === "boolean" ? gate.name : term;
    if (typeof term === "boolean") {
      notes.add(`House events and constants make the top gate ${term ? "certain" : "impossible"}.`);
      translation.probabilities.set(gate.name, { value: Number(term), varies: false });
    }

    const used = namesUnder(system, translation.blocks);
    const unquantified = translation.unquantified.filter(({ name }) => used.has(name));
    if (unquantified[0] && !qualitative) {
      const { element, name } = unquantified[0];
      throw refusal(
        element,
        `${quote(name)} has no probability; give it one, or use \`bathtub cutsets\`, which needs none`,
      );
    }
    const events = [...translation.probabilities].filter(([name]) => used.has(name));
    const notALife = overTime ? undefined : events.find(([, { varies, life }]) => varies && !life)?.[0];
    const snapshotNote = notALife && noteSnapshot(notALife, missionTime);
    if (snapshotNote) notes.add(snapshotNote);
    const blocks = new Map([...translation.blocks].filter(([name]) => used.has(name)));
    const parts = events.map(([name, { value, varies, overTime, multiple, deviates = 0 }]) => {
      const isFixed = snapshotNote || !varies;
      if (!isFixed && !overTime)
        throw new InputError(
          `the probability of ${quote(name)} ${NO_COMPONENT}`,
          locate(["components", name]),
        );
      const fixed: Draw[] = multiple ? [{ ...multiple, place: ["unreliability"] }] : [];
      const { component, share, draws } = isFixed
        ? { component: { unreliability: value }, share: 1, draws: fixed }
        : overTime!;
      return { name, component, share, draws, others: deviates > draws.length };
    });
    const named = isNamed ? nameDeviates(parts, notes) : undefined;
    if (!named && events.some(([, { deviates }]) => deviates)) notes.add(AT_MEANS);
    const components = parts.flatMap(({ name, component, share }, i) =>
      componentsOf(name, named?.components[i] ?? component, share, blocks),
    );
    const value: Model = {
      version: 1,
      name: gate.name,
      timeUnit: "h",
      missionTime,
      ...(notes.size > 0 && { notes: [...notes] }),
      ...(named?.parameters.size && { parameters: Object.fromEntries(named.parameters) }),
      components: Object.fromEntries([...components, ...unquantified.map(({ name }) => [name, {}])]),
      blocks: Object.fromEntries(blocks),
      system,
    };
    return { value, locate, snapshotNote };
  };
}

/** The model that the files of an Open-PSA fault tree describe. */
export function parseOpenPsa(
  files: readonly TextFile[],
  options?: Quoted<OpenPsaOptions> & { parameters?: false },
): Model;
/** With `parameters`, its random deviates are uncertain parameters, whose names stand in place of their means. */
export function parseOpenPsa(
  files: readonly TextFile[],
  options: Quoted<OpenPsaOptions> & { parameters: boolean },
): Quoted<Model>;
export function parseOpenPsa(files: readonly TextFile[], options?: unknown): Quoted<Model> {
  if (!Array.isArray(files))
    throw new InputError(`the files must be a list, [{ name, content }], not ${quote(files)}`);
  return readOpenPsa(files.map(checkFile))(validateOptions(optionsSchema, options, { timeUnit: "h" })).value;
}

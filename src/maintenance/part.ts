// One component of a system model, as a problem of replacement.
import * as v from "valibot";
import { adjustLifetime, createLifetime } from "../distributions/create.js";
import { InputError } from "../errors.js";
import { cost as costField, type ReplacementProblem } from "../model/replacement.js";
import { noneNamed, quote } from "../model/suggest.js";
import { isDependentGroup, nodesUnder, type System } from "../model/system.js";
import type { Component, SystemModel } from "../model/types.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { resolveModel } from "../parameters/resolve.js";
import { type Process, resolveProcess } from "./process.js";

export interface PartOptions {
  /** The name of a component, or of one of its units. */
  part: string;
  /** By default the component's `costs.service`. */
  plannedCost?: number;
  /** The whole cost of a failure; by default the component's `costs.repair`. */
  failureCost?: number;
}

const optionsSchema = optionFields({
  part: v.string(),
  plannedCost: v.optional(costField),
  failureCost: v.optional(costField),
});

/** The keys that are `unused` are named in a note. */
const KEYS: Record<keyof Component, "used" | "unused" | { refused: string }> = {
  count: "used",
  description: "used",
  life: "used",
  hazardFactor: "used",
  restoration: "used",
  service: "used",
  costs: "used",
  reliability: { refused: "is a fixed probability, but a replacement needs a life" },
  unreliability: { refused: "is a fixed probability, but a replacement needs a life" },
  tests: {
    refused:
      "hide its failures, but `replace` takes each to be seen at once; `sweep` can vary a service of it",
  },
  diagnosticCoverage: "unused",
  repair: "unused",
  crew: "unused",
  priority: "unused",
  spare: "unused",
  capacity: "unused",
  age: "unused",
  dormancy: "unused",
};
const OF_THE_SYSTEM = ["downtimeCost", "idleWhileDown", "commonCause", "dependencies", "phases"] as const;

function nameIn({ model, units }: System, part: string): string {
  if (Object.hasOwn(model.components, part)) return part;
  const unit = units.find(({ name }) => name === part);
  if (unit && Object.hasOwn(model.components, unit.component.name)) return unit.component.name;
  const reason = noneNamed("component", part, Object.keys(model.components));
  throw new InputError(reason, { option: "part" });
}

/** What the model says of the component, and the method leaves out. */
function unusedOf({ model, nodes }: System, name: string): string[] {
  const part = model.components[name]!;
  const keys = (Object.keys(KEYS) as (keyof Component)[]).filter((key) => part[key] !== undefined);
  for (const key of keys) {
    const use = KEYS[key];
    if (typeof use === "object") throw new InputError(use.refused, { path: ["components", name, key] });
  }
  const groups = nodes
    .filter(isDependentGroup)
    .filter((group) =>
      [...nodesUnder(group)].some((node) => node.kind === "unit" && node.component.name === name),
    );
  return [
    ...keys.filter((key) => KEYS[key] === "unused"),
    ...Object.keys(part.service ?? {}).flatMap((key) => (key === "schedule" ? [] : `service.${key}`)),
    ...new Set([...OF_THE_SYSTEM.filter((key) => key in model), ...groups.map(({ kind }) => kind)]),
  ];
}

/** The problem, and its process, which alone can hold the component's `hazardFactor`. */
export function resolvePart(model: SystemModel, options: PartOptions): [ReplacementProblem, Process] {
  const given = validateOptions(optionsSchema, options);
  const system = resolveModel(model);
  const name = nameIn(system, given.part);
  const unused = unusedOf(system, name);
  const { life, hazardFactor = 1, restoration = 1, service, costs } = system.model.components[name]!;
  if (restoration !== 0 && restoration !== 1) {
    const reason = "must be 1 or 0 for `replace`, which takes a unit to be as new or as old after a failure";
    throw new InputError(reason, { path: ["components", name, "restoration"] });
  }
  const costOf = (option: "plannedCost" | "failureCost", key: "service" | "repair") => {
    const cost = given[option] ?? costs?.[key];
    if (cost === undefined)
      throw new InputError(`is required, as ${quote(name)} has no costs.${key}`, { option });
    return [cost, `${cost}${given[option] === undefined ? `, its costs.${key}` : ""}`] as const;
  };
  const [plannedCost, planned] = costOf("plannedCost", "service");
  const [failureCost, failed] = costOf("failureCost", "repair");
  const notes = [
    `This is one unit of ${quote(name)} by itself, new at first and always running, with work that takes no time. A planned replacement costs ${planned}. A failure costs ${failed}, which must include any loss from downtime${restoration ? "" : ", and leaves the unit as old as it was"}.`,
    ...(unused.length > 0 ? [`These keys of the model play no part in it: ${unused.join(", ")}.`] : []),
  ];
  const failures = restoration
    ? { major: { life: life!, replacementCost: failureCost } }
    : { minor: { life: life!, repairCost: failureCost } };
  const replacement = { plannedCost, schedule: service?.schedule, ...failures };
  const problem = { name, timeUnit: system.model.timeUnit, replacement };
  const adjusted = adjustLifetime(createLifetime(life!), 0, hazardFactor);
  if (adjusted.cumulativeHazard(0) > 0)
    throw new InputError("must last longer than 0", { path: ["components", name, "life"] });
  const process = {
    ...resolveProcess(problem),
    [restoration ? "major" : "minor"]: adjusted,
    notes: [...notes, ...system.notes],
  };
  return [problem, process];
}

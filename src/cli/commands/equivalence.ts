import { type Command, InvalidArgumentError } from "commander";
import { equivalence } from "../../design/equivalence/equivalence.js";
import type { EquivalenceOptions } from "../../design/equivalence/options.js";
import type { Figure } from "../../model/quoted.js";
import type { Component, Model } from "../../model/types.js";
import { equivalenceView } from "../../views/equivalence.js";
import {
  addOutputFlags,
  type OutputFlags,
  parseFigure,
  parseMapping,
  parseNames,
  parseNumber,
} from "../flags.js";
import { addInputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";

type Flags = OutputFlags & Omit<EquivalenceOptions, "time"> & { at?: Figure; top?: string };

/** A component's name, a reliability, or a component in YAML. */
function parsePart(text: string): string | Component {
  if (/^(0?\.\d+|[01])$/.test(text)) return { reliability: Number(text) };
  return text.trimStart().startsWith("{") ? (parseMapping(text) as Component) : text;
}

function parseCosts(text: string): Record<string, number> {
  const pairs = parseNames(text).map((pair) => {
    const [, name, cost] = /^(.+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined)
      throw new InvalidArgumentError("It must be a list such as pump=500,valve=80, with no thousands marks.");
    return [name.trim(), parseNumber(cost!)];
  });
  return Object.fromEntries(pairs);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { json, csv, top, at, ...rest } = flags;
  const options = { ...rest, time: at };
  await withInput(files, flags, (model: Model) => {
    const result = equivalence(model, options);
    return printResult(result, () => equivalenceView(result, model, options), flags);
  });
}

export function define(command: Command): void {
  addInputFlags(command)
    .description("find how much better a part must be to match a spare, or to meet a target")
    .optionsGroup("The goal:")
    .option("--spare <names>", "match the system in which each of these has a spare", parseNames)
    .option("--mode <mode>", "active (default), cold or warm")
    .option("--dormancy <factor>", "how fast a warm spare ages, from 0 to 1", parseNumber)
    .option("--switch <probability>", "the chance that a cold or warm spare starts", parseNumber)
    .option("--copies <count>", "spares for each unit (default: 1)", parseNumber)
    .option(
      "--spare-part <part>",
      "not a copy but a component's name, a reliability, or { life: … }",
      parsePart,
    )
    .option(
      "--target <value>",
      "meet this reliability, availability or MTTF; with --level, this time",
      parseFigure,
    )
    .option("--target-unreliability <q>", "meet this unreliability or unavailability", parseNumber)
    .optionsGroup("What to improve:")
    .option("--reduce <names>", "the components whose hazard falls (default: rank them all)", parseNames)
    .option("--costs <name=cost,…>", "rank by cost, given the cost of halving each hazard", parseCosts)
    .optionsGroup("The criterion:")
    .option("--at <time>", "reliability, or with repair availability, at this time", parseFigure)
    .option("--level <reliability>", "at the time when the system with spares falls to this", parseNumber)
    .option("--mttf", "the mean time to failure")
    .option("--steady-state", "long-run availability (the default with repair)")
    .option("--structural", "the structure alone: every unit works with probability ½")
    .option("--first-failure", "with repair, reliability in place of availability")
    .optionsGroup("Options:");
  addOutputFlags(command).action(run);
}

export const examples = [
  "equivalence examples/radar.yaml --spare c1 --reduce c2 --level 0.1",
  "equivalence examples/radar.yaml --spare c1 --mode cold --mttf",
  "equivalence examples/radar.yaml --target 0.9 --at 0.1 --costs c1=40,c2=10,c3=15",
];

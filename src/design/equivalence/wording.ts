// The sentences of a result: why there is no factor, how it was found, and what to know about it.

import { isUnit } from "../../model/rewrite.js";
import { quote } from "../../model/suggest.js";
import { type Node, nodesUnder, type System } from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import type { Comparison } from "./comparison.js";
import type { Score } from "./criterion.js";
import type { Obstacle } from "./factor.js";
import type { Measure, Settings } from "./options.js";
import type { Finding, RankedComponent, Reduction } from "./result.js";
import { dormancyOfSpare } from "./spares.js";

/** A factor whose relative error may be larger than this gets a note. */
const DOUBTFUL = 1e-6;

const MAX_METHODS = 4;

const rounded = (value: number) => String(roundToDigits(value, 6));

/** A probability near 1 is shown by its complement. */
function figureOf({ value, complement }: Score): string {
  return complement! > 0 && complement! < 1e-4 ? `1 − ${rounded(complement!)}` : rounded(value);
}

export function reasonOf(obstacle: Obstacle, measure: Measure, comparison: Comparison, best: Score): string {
  const name = measure === "mttf" ? "MTTF" : measure;
  const [now, target, most] = [comparison.baseline, comparison.goal, best].map(figureOf);
  switch (obstacle) {
    case "past":
      return `the ${name} is already ${now}, above the target of ${target}`;
    case "jump":
      return `no factor above 0 postpones a certain failure, and at 0 the ${name} jumps past the target of ${target} to ${most}`;
    case "short":
      return `even with no hazard at all the ${name} is ${most}, short of the target of ${target}`;
  }
}

export function methodOf({ decomposed, time }: Comparison, findings: readonly Finding[]): string {
  const ways = findings.map(({ closedForm }) =>
    closedForm ? "the closed form in Birnbaum importance" : "a bracketed root",
  );
  const factors = [...new Set(ways)].join(" or ");
  const largestError = findings.reduce((most, { reduction }) => Math.max(most, relativeError(reduction)), 0);
  const structure = decomposed.indivisible ? [] : [decomposed.structure.method];
  const means = time === undefined && !decomposed.indivisible ? ["adaptive quadrature"] : [];
  const engines = [...new Set([...structure, ...decomposed.methods, ...means])]
    .filter(Boolean)
    .slice(0, MAX_METHODS)
    .join("; ");
  const accuracy =
    largestError > 0 && largestError < 1 ? `, to ${largestError.toExponential(0)} relative` : "";
  return `Computed, not simulated: ${engines}. Factors by ${factors}${accuracy}.`;
}

/** The error of a factor relative to itself, or to 1 where it is 0. */
function relativeError({ factor, factorError }: Reduction): number {
  return factor === null ? 0 : factorError! / (factor || 1);
}

export function doubtNotes(results: readonly RankedComponent[]): string[] {
  const doubtful = results.filter((result) => relativeError(result) > DOUBTFUL);
  if (doubtful.length === 0) return [];
  const { name, factorError } = doubtful[0]!;
  const others = doubtful.length > 1 ? ` ${doubtful.length} factors in all are uncertain.` : "";
  const doubt =
    factorError! < 1
      ? `hardly moves the measure, so it is known only to ±${factorError!.toExponential(0)}`
      : "makes no difference that can be computed, so any other factor would do as well";
  return [`The factor of ${quote(name)} ${doubt}.${others}`];
}

/** A curve with a step may never take the value of the level. */
export function levelNotes({ goal }: Comparison, level: number | undefined): string[] {
  if (level === undefined || Math.abs(goal.value - level) <= DOUBTFUL * level) return [];
  return ["The system with spares jumps past the level, so the target is its reliability after the jump."];
}

export function settingNotes(system: System, spared: readonly Node[], settings: Settings): string[] {
  const { components, commonCause = {} } = system.model;
  const nodes = spared.flatMap((node) => [...nodesUnder(node)]);
  const names = new Set(nodes.filter(isUnit).map(({ component }) => component.name));
  const isCopy = settings.sparePart === undefined;
  const aged = isCopy && [...names].some((name) => components[name]?.age);
  const waitsOtherwise = (node: Node) =>
    isUnit(node) && dormancyOfSpare(node.component, settings) !== node.component.dormancy;
  const waiting = nodes.flatMap((node) =>
    node.kind === "standby" ? node.children.slice(system.repairable ? 0 : node.active) : [],
  );
  const changesGroup = isCopy && waiting.some((member) => [...nodesUnder(member)].some(waitsOtherwise));
  const struck = Object.values(commonCause).some(({ of }) => of.some((name) => names.has(name)));
  return [
    settings.structural && "Every unit was given a reliability of ½, so that only the structure counts.",
    aged && !settings.structural && "A spare has the same age as its unit. For a new one, give a spare part.",
    changesGroup &&
      "In the copy of a standby group, every waiting unit has the dormancy of the spare, even after the copy has started.",
    struck && "A common cause that strikes a unit strikes its spares too.",
    !system.coherent &&
      "With `not`, a better part can make a worse system. The largest factor found is given.",
  ].filter((note) => typeof note === "string");
}

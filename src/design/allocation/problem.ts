// Checks an allocation problem and puts it in numbers. Amounts are counted in each resource's last decimal
// place, so that sums are exact and 0.1 + 0.2 fits a limit of 0.3.
import { append } from "../../collections/maps.js";
import { createLifetime } from "../../distributions/create.js";
import { type FieldPath, InputError } from "../../errors.js";
import {
  type AllocationProblem,
  allocationSchema,
  type PartOption,
  type Subsystem,
} from "../../model/allocation.js";
import { expectKind } from "../../model/kind.js";
import { checkSize } from "../../model/limits.js";
import { quote, suggest } from "../../model/suggest.js";
import { validate } from "../../model/validate.js";
import { noteLognormal } from "../../model/warnings.js";
import { roundToDigits } from "../../numerics/rounding.js";

export interface Resource {
  readonly name: string;
  /** As the user gave it, or Infinity. */
  readonly limit: number;
  /** The limit in counts. */
  readonly cap: number;
  /** Counts in one of the user's units. */
  readonly scale: number;
}

/** An option of a subsystem, in numbers. */
interface StageOption {
  readonly option: PartOption;
  readonly reliability: number;
  readonly unreliability: number;
  /** In counts. */
  readonly uses: ReadonlyMap<string, number>;
}

export interface Stage {
  readonly name: string;
  readonly k: number;
  readonly max: number;
  readonly options: readonly StageOption[];
}

export interface Problem {
  readonly input: AllocationProblem;
  readonly resources: readonly Resource[];
  readonly stages: readonly Stage[];
  readonly mixing: boolean;
  readonly notes: readonly string[];
}

/** Sums of amounts with endless decimals, such as 1/3, are equal if they agree to this share. */
export const ROUNDING = 1e-13;
const MAX_COUNT = 1e15;

function resourceOf(name: string, limit: number, amounts: readonly number[]): Resource {
  const largest = amounts.reduce((most, amount) => Math.max(most, amount), 0);
  for (let places = 0; places <= 22; places++) {
    const scale = Number(`1e${places}`);
    if (largest * scale > MAX_COUNT) break;
    if (amounts.every((amount) => Math.round(amount * scale) / scale === amount)) {
      // The limit may itself be a rounded sum, such as 0.1 + 0.7.
      return { name, limit, cap: Math.floor(limit * scale * (1 + 2 * Number.EPSILON)), scale };
    }
  }
  return { name, limit, cap: limit * (1 + ROUNDING), scale: 1 };
}

function checkDistinct(items: readonly { name: string }[], path: FieldPath): void {
  const seen = new Set<string>();
  items.forEach(({ name }, i) => {
    if (seen.has(name)) throw new InputError(`${quote(name)} is used twice`, { path: [...path, i, "name"] });
    seen.add(name);
  });
}

function resolveOption(
  option: PartOption,
  time: number | undefined,
  resources: Map<string, Resource>,
): StageOption {
  if (option.life && time === undefined) {
    throw new InputError(`is required, because the option ${quote(option.name)} has a life`, {
      path: ["allocation", "time"],
    });
  }
  const given = option.life ? createLifetime(option.life).at(time!) : option;
  const uses = Object.entries(option.uses ?? {}).map(([name, amount]) => {
    const { scale } = resources.get(name)!;
    return [name, scale === 1 ? amount : Math.round(amount * scale)] as const;
  });
  return {
    option,
    reliability: given.reliability ?? 1 - given.unreliability!,
    unreliability: given.unreliability ?? 1 - given.reliability!,
    uses: new Map(uses),
  };
}

function checkSubsystem({ k = 1, max, options }: Subsystem, limits: Map<string, number>, path: FieldPath) {
  checkDistinct(options, [...path, "options"]);
  if (max !== undefined && max < k) {
    throw new InputError(`must be at least k, which is ${k}, not ${max}`, { path: [...path, "max"] });
  }
  const isFree = ({ uses = {} }: PartOption) =>
    !Object.entries(uses).some(([name, amount]) => amount > 0 && limits.has(name));
  const free = max === undefined && options.find(isFree);
  if (free) {
    const reason = `is required, because the option ${quote(free.name)} uses nothing that has a limit`;
    throw new InputError(reason, { path: [...path, "max"] });
  }
}

/** A limit that nothing uses, beside a use that has no limit, is taken for a misspelling. */
function noteUnmatched(limits: Map<string, number>, used: readonly string[]): string[] {
  const unlimited = used.filter((name) => !limits.has(name));
  const unused = [...limits.keys()].filter((name) => !used.includes(name));
  if (unused.length > 0 && unlimited.length > 0) {
    const name = unused[0]!;
    throw new InputError(`no option uses ${quote(name)}${suggest(name, used)}`, {
      path: ["allocation", "limits", name],
    });
  }
  return [
    ...unlimited.map((name) => `There is no limit on ${quote(name)}.`),
    ...unused.map((name) => `No option uses ${quote(name)}.`),
  ];
}

export function resolveProblem(given: unknown): Problem {
  expectKind(given, "allocation");
  checkSize(given);
  const input = validate(allocationSchema, given);
  const { time, mixing = false, subsystems } = input.allocation;
  const limits = new Map(Object.entries(input.allocation.limits ?? {}));

  const parts = subsystems.flatMap(({ options }) => options);
  const amounts = new Map<string, number[]>();
  for (const { uses = {} } of parts)
    for (const [name, use] of Object.entries(uses)) append(amounts, name, use);
  const lives = parts.map(({ life }) => life);
  const notes = [
    ...(input.notes ?? []),
    ...noteUnmatched(limits, [...amounts.keys()]),
    ...noteLognormal(lives),
  ];
  const resources = new Map(
    [...limits.keys(), ...amounts.keys()].map((name) => [
      name,
      resourceOf(name, limits.get(name) ?? Infinity, amounts.get(name) ?? []),
    ]),
  );

  checkDistinct(subsystems, ["allocation", "subsystems"]);
  const stages = subsystems.map((subsystem, i) => {
    checkSubsystem(subsystem, limits, ["allocation", "subsystems", i]);
    const { name, k = 1, max = Infinity, options } = subsystem;
    return { name, k, max, options: options.map((option) => resolveOption(option, time, resources)) };
  });
  return { input, resources: [...resources.values()], stages, mixing, notes };
}

/** The least of a resource that a subsystem can do with, in counts. */
export function leastUse({ k, options }: Stage, { name }: Resource): number {
  return k * options.reduce((least, { uses }) => Math.min(least, uses.get(name) ?? 0), Infinity);
}

/** Counts of a resource, in the user's units. */
export function amountOf(counts: number, { scale }: Resource): number {
  return roundToDigits(counts / scale, 15);
}

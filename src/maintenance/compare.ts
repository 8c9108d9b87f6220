// Which of two units is replaced sooner, and whether a theorem of Safaei and Ahmadi says why. The best age solves
// ∫₀ᵀ (a(T) − a(t)) W(t) dt = plannedCost, so whatever steepens the marginal cost a or raises the survival W
// brings it forward. The theorems' conditions on the hazards are checked on a grid of ages, not proved.
import type { Lifetime } from "../distributions/lifetime.js";
import { InputError } from "../errors.js";
import type { Quoted } from "../model/quoted.js";
import type { ReplacementProblem } from "../model/replacement.js";
import { isSameUnit } from "../model/time-units.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { type BestInterval, followsCalendar, optimise } from "./optimise.js";
import { meanMajorCost, type Process, resolveProcess } from "./process.js";
import { type RiskOption, riskFields } from "./replace.js";

export interface ReplacementComparison {
  first: BestInterval;
  second: BestInterval;
  /** Null if the intervals agree. */
  sooner: "first" | "second" | null;
  /** The theorem that explains the order, if one does. */
  theorem: 1 | 2 | 3 | null;
  explanation: string;
  method: string;
  notes: string[];
}

const GRID = 512;
const SAME_INTERVAL = 1e-8;
const ROUNDING = 1e-12;
const SHARED = [
  "plannedCost",
  "discountRate",
  "minorRepairCost",
  "majorRepairCost",
  "replacementCost",
] as const;

const EXPLANATIONS = {
  1: "Theorem 1: the unit that is replaced sooner has the higher rate of minor failures, by a margin that grows with age.",
  2: "Theorem 2: the unit that is replaced sooner has the lower rate of major failures, but that rate rises faster.",
  3: "Theorem 3: the unit that is replaced sooner is more often repaired after a major failure, and that repair costs more than a failure adds to the cost of a replacement.",
};

const optionsSchema = optionFields(riskFields);

const atMost = (a: number, b: number) => a <= b + ROUNDING * Math.abs(b);
const isBelow = (a: number[], b: number[]) => a.every((rate, i) => atMost(rate, b[i]!));
const isSame = (a: number[], b: number[]) => isBelow(a, b) && isBelow(b, a);
const isRising = (rates: number[]) => isBelow(rates.slice(0, -1), rates.slice(1));
/** Whether b − a never falls. */
const gainsOn = (b: number[], a: number[]) =>
  b.every((rate, i) => i === 0 || atMost(b[i - 1]! + a[i]!, rate + a[i - 1]!));

/** The theorem by which `b` is replaced before `a`, judged at ages up to `until`. */
function theoremFor(a: Process, b: Process, until: number): 1 | 2 | 3 | null {
  const ratesOf = (life: Lifetime) =>
    Array.from({ length: GRID }, (_, i) => life.hazard((until * (i + 1)) / GRID));
  const [minorA, minorB] = [ratesOf(a.minor), ratesOf(b.minor)];
  const [majorA, majorB] = [ratesOf(a.major), ratesOf(b.major)];
  // A cost that one unit never pays need not be given, so it cannot differ.
  const unused = [
    a.replacementChance === 1 && "majorRepairCost",
    b.replacementChance === 0 && "replacementCost",
  ];
  const applies =
    SHARED.every((key) => a[key] === b[key] || unused.includes(key)) &&
    [minorA, minorB, majorA, majorB].every(isRising) &&
    [a, b].every(
      (unit) => !followsCalendar(unit) && meanMajorCost(unit) >= unit.replacementChance * unit.plannedCost,
    );
  if (!applies) return null;

  const [sameMinor, sameMajor] = [isSame(minorA, minorB), isSame(majorA, majorB)];
  if (a.replacementChance !== b.replacementChance) {
    const repairCostsMore = a.replacementCost - a.plannedCost < b.majorRepairCost;
    return sameMinor && sameMajor && b.replacementChance < a.replacementChance && repairCostsMore ? 3 : null;
  }
  if (sameMajor && isBelow(minorA, minorB) && gainsOn(minorB, minorA)) return 1;
  return sameMinor && isBelow(majorB, majorA) && gainsOn(majorB, majorA) ? 2 : null;
}

/** Solves two replacement problems, and explains the order of their intervals. */
export function compareReplacement(
  first: Quoted<ReplacementProblem>,
  second: Quoted<ReplacementProblem>,
  options?: RiskOption,
): ReplacementComparison {
  const { maxRisk, set } = validateOptions(optionsSchema, options);
  const solve = (process: Process) => ({ process, ...optimise(process, maxRisk) });
  const [a, b] = [solve(resolveProcess(first, set)), solve(resolveProcess(second, set))];
  if (first.timeUnit && second.timeUnit && !isSameUnit(first.timeUnit, second.timeUnit)) {
    throw new InputError("must be the same in both problems, as it is the unit of the results", {
      path: ["timeUnit"],
    });
  }
  const [early, late] = b.best.interval < a.best.interval ? [b, a] : [a, b];
  const differ = early.best.interval < late.best.interval * (1 - SAME_INTERVAL);
  const until = late.best.interval < Infinity ? late.best.interval : 2 * early.best.interval;
  const isCapped = a.best.capped || b.best.capped;
  const theorem = differ && !isCapped ? theoremFor(late.process, early.process, until) : null;
  const otherwise = differ
    ? "None of the three theorems applies to this pair."
    : "Both have the same interval.";
  return {
    first: a.best,
    second: b.best,
    sooner: !differ ? null : early === a ? "first" : "second",
    theorem,
    explanation: theorem ? EXPLANATIONS[theorem] : otherwise,
    method: [...new Set([a.method, b.method])].join(" "),
    notes: [
      ...new Set([...a.process.notes, ...b.process.notes]),
      ...(theorem ? [`The theorem's conditions were checked at ${GRID} ages, which span both optima.`] : []),
    ],
  };
}

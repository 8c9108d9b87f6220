// Repairable units, whose failures recur. After a minimal repair a unit is like one that enters observation at that
// age, so the power-law process is a Weibull life with late entries, and the one likelihood serves both.
import { InputError } from "../errors.js";
import type { Records } from "../model/life-data.js";
import { quote } from "../model/suggest.js";
import { gammaHazards } from "../numerics/gamma.js";
import { pickRows, rowsByName } from "./rows.js";

export interface Trend {
  /** Whether failures come faster with age. It is "none" unless `pValue` is below 1 − confidence. */
  direction: "worsening" | "improving" | "none";
  /** The chance of so marked a trend, either way, if each unit failed at a constant rate. */
  pValue: number;
}

/**
 * The spells between events: each unit's rows together and in order of age, each entering where the last ended, or
 * later if its own entry says so. Failures that share a row get a spell of no length after the first.
 */
export function spellsOf(records: Records): Records {
  const { lower, upper, count, entry, unit, group } = records;
  const spells: { row: number; from: number; times: number }[] = [];
  for (const rows of rowsByName(unit!).values()) {
    const refuse = (reason: string) =>
      new InputError(`the repairable unit ${quote(unit![rows[0]!])} ${reason}`);
    const isEnd = (row: number) => upper[row] === Infinity;
    rows.sort((a, b) => lower[a]! - lower[b]! || Number(isEnd(a)) - Number(isEnd(b)));
    const start = entry?.[rows[0]!] ?? 0;
    let [watched, ended] = [start, Number.NaN];
    for (const row of rows) {
      const [age, entered] = [lower[row]!, entry?.[row] ?? 0];
      if (!isEnd(row) && upper[row] !== age) {
        throw refuse("has a failure between two ages; recurring failures need the age of each");
      }
      if (upper[row] === 0) throw refuse("fails at age 0, which a power-law process cannot");
      if (isEnd(row) && count[row]! > 1) throw refuse(`has a survivor's row with a count of ${count[row]}`);
      if (group && group[row] !== group[rows[0]!]) {
        throw refuse(
          "is in two groups; give units names of their own, or fit kinds of failure as modes (--mode)",
        );
      }
      if (entered > start && entered < watched)
        throw refuse(`enters at ${entered}, but has a row at ${watched}`);
      if (isEnd(row)) ended = age;
      else if (entered >= ended) ended = Number.NaN;
      spells.push({ row, from: Math.max(entered, watched), times: 1 });
      if (count[row]! > 1) spells.push({ row, from: age, times: count[row]! - 1 });
      watched = age;
    }
    if (ended < watched) {
      throw refuse(
        `fails at ${watched}, after its observation ends at ${ended}; ages must count from new, not from the last repair`,
      );
    }
  }
  return {
    ...pickRows(
      records,
      spells.map(({ row }) => row),
    ),
    count: Float64Array.from(spells, ({ times }) => times),
    entry: Float64Array.from(spells, ({ from }) => from),
  };
}

/**
 * The test of MIL-HDBK-189. At a constant rate, the failures of a unit lie evenly over the time that it was watched,
 * so that the logarithms of their places in that time sum to a gamma variate. A failure that ends the observation, or
 * starts it, has no chance in its place and is left out.
 */
export function trendOf(spells: Records, confidence: number): Trend {
  const { lower, upper, count, entry } = spells;
  let [failures, sum] = [0, 0];
  for (const rows of rowsByName(spells.unit!).values()) {
    const whole = rows.reduce((time, row) => time + (lower[row]! - entry![row]!), 0);
    let watched = 0;
    for (const row of rows) {
      watched += lower[row]! - entry![row]!;
      if (upper[row] === Infinity || watched === 0) continue;
      failures += count[row]! - Number(row === rows.at(-1));
      sum += count[row]! * Math.log(whole / watched);
    }
  }
  if (failures === 0) return { direction: "none", pValue: 1 };
  const tail = gammaHazards(failures, sum).value;
  const [late, early] = [-Math.expm1(-tail), Math.exp(-tail)];
  const pValue = Math.min(1, 2 * Math.min(late, early));
  return { direction: pValue >= 1 - confidence ? "none" : late < early ? "worsening" : "improving", pValue };
}

import { parseLifeData } from "../../dist/lib/formats/index.js";
import { fit, sample } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";

/** Rows in which `rowOf` records a Weibull life, given a number from 0 to 1. */
function recordsOf(count, header, rowOf) {
  const lives = sample({ type: "weibull", shape: 1.8, scale: 1000 }, count, { seed: 1 });
  const shares = sample({ type: "uniform", min: 0, max: 1 }, count, { seed: 2 });
  return [header, ...Array.from(lives, (life, i) => rowOf(life, shares[i]))];
}

const rounded = (age) => Number(age.toPrecision(7));
const withSurvivors = (life, share) =>
  life < 2500 * share ? [rounded(life), "F"] : [rounded(2500 * share), "S"];

function inspected(life, share) {
  const gap = 50 + 200 * share;
  const last = gap * Math.floor(life / gap);
  return [last.toFixed(2), (last + gap).toFixed(2)];
}

export const agesOf = (count) => recordsOf(count, ["time", "status"], withSurvivors);
export const asCsv = (rows) => new TextEncoder().encode(`${rows.join("\n")}\n`);

export function* run() {
  const timeOf = (bytes, options) => measure({ bathtub: () => fit(parseLifeData(bytes), options) });
  const note = "reading, intervals and plot included";
  yield { job: "Ranking five families on a CSV of a million ages", ms: timeOf(asCsv(agesOf(1e6))), note };
  const intervals = asCsv(recordsOf(1e6, ["lower", "upper"], inspected));
  yield {
    job: "Weibull fit to a million distinct intervals",
    ms: timeOf(intervals, { distribution: "weibull" }),
    note,
  };
}

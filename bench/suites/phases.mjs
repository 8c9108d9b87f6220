import { analyze, importance, simulate } from "../../dist/lib/index.js";
import { measure, onBothBackends } from "../measure.mjs";
import { range } from "../models.mjs";

const UNITS = 100;
const wearing = (i) => ({ life: { type: "weibull", shape: 1 + i / UNITS, scale: 3000 + 50 * i } });
const repaired = (i) => ({ mtbf: 3000 + 50 * i, mttr: 2 });

/** Groups of this size in series, of which the first begins at the unit `first`. */
function groups(size, k, first = 0) {
  const members = (group) => range(size, (i) => `u${(first + group * size + i) % UNITS}`);
  return { series: range(UNITS / size, (group) => ({ kOutOfN: { k, of: members(group) } })) };
}

/** A mission of one length, however many its phases. Each stresses one of ten among the 100 unlike units. */
function mission(unit, systemOf, phases = 10) {
  return {
    components: Object.fromEntries(range(UNITS, (i) => [`u${i}`, unit(i)])),
    phases: range(phases, (i) => ({
      duration: ((5 + (i % 10)) * 10) / phases,
      system: systemOf(i),
      hazardFactors: { [`u${i % 10}`]: 3 },
    })),
  };
}

export const overlappingPairs = (phases) => mission(wearing, (i) => groups(2, 1, i % 2), phases);
const overlapping = overlappingPairs(10);
const columns = {
  series: range(10, (column) => ({ parallel: range(10, (row) => `u${10 * row + column}`) })),
};
const JOBS = [
  ["groups of ten, with another k in each", mission(wearing, (i) => groups(10, 1 + ((7 * i + 9) % 10)))],
  ["groups merged and split", mission(wearing, (i) => groups([2, 4, 5, 10, 20, 25, 2, 50, 4, 100][i], 1))],
  ["rows and columns in turn", mission(wearing, (i) => (i % 2 ? columns : groups(10, 1)))],
  ["groups of four with repair", mission(repaired, (i) => groups(4, 1 + (i % 3)))],
];

export function* run() {
  for (const [grouping, model] of JOBS) {
    let result;
    const bathtub = () => {
      result = analyze(model, { exact: true });
    };
    yield {
      job: `Ten phases of 100 unlike units, ${grouping}`,
      ms: measure({ bathtub }),
      note: `Q = ${result.unreliability.at(-1).toPrecision(7)}`,
    };
  }
  yield {
    job: "Importance in ten phases of 100 unlike units, overlapping pairs",
    ms: measure({ bathtub: () => importance(overlapping) }),
  };
  yield {
    job: "100,000 missions of overlapping pairs",
    ms: measure(onBothBackends((backend) => simulate(overlapping, { trials: 1e5, backend }))),
  };
}

// Time and peak memory at a usual size and at ten times that, each in a process of its own.
import { writeXlsx } from "hucre/xlsx";
import { COMMAND, inFreshProcess, runNode } from "../measure.mjs";
import { range, timesUpTo, weibull } from "../models.mjs";
import { PLANT_OF_64, PLANT_OF_1000 } from "../plants.mjs";
import { pairs } from "./equivalence.mjs";
import { agesOf, asCsv } from "./fitting.mjs";
import { evenSites } from "./markov.mjs";
import { overlappingPairs } from "./phases.mjs";
import { wearingPlant } from "./renewal.mjs";
import { MONTH, safetyFunction } from "./safety.mjs";
import { groupsInSeries } from "./simulation.mjs";
import { like, row, series, unlike, vote } from "./structures.mjs";
import { TEN_UNITS } from "./uncertainty.mjs";

const YEAR = 8760;
const LINEAR = "10×";

const analyzed = (model, options) => inFreshProcess("analyze", model, { exact: true, ...options });
const simulated = (model, options) => inFreshProcess("simulate", model, options);
const fitted = (call, bytes) => inFreshProcess(call, bytes, { distribution: "weibull" });
const asWorkbook = (rows) => writeXlsx({ sheets: [{ name: "Records", rows }] });

const inGroups = ({ units = 20, times = 100, trials = 400_000 }) =>
  simulated(groupsInSeries(units / 4).model, { times: timesUpTo(400, times), trials });

/** A crew for every 15 units, and 11 in 12 of them needed. */
const fleet = (count) => ({
  components: { turbine: { ...PLANT_OF_64.components.turbine, count } },
  crews: count / 15,
  system: { kOutOfN: { k: (11 * count) / 12, of: ["turbine"] } },
});

/** Two of three unlike units, each serviced every quarter in a month of its own. */
function serviced(dates) {
  const unit = (i) => ({
    life: weibull(1.8, 9000 + 1000 * i),
    repair: { type: "lognormal", mu: 3, sigma: 0.6 },
    service: { schedule: "block", every: 3 * MONTH, first: (i + 1) * MONTH, duration: 8 },
  });
  const components = Object.fromEntries(range(3, (i) => [`u${i}`, unit(i)]));
  return { ...vote(2, components), missionTime: dates * MONTH };
}

function printed(rows, ...flags) {
  const args = [COMMAND, "analyze", "examples/cooling-loop.yaml", "--at", `1:${rows}:1`, ...flags];
  const { ms, megabytes } = runNode(args);
  return { ms, megabytes };
}

/** The job, with # for its size; the usual size; how it is measured; and the growth in time that it needs. */
const JOBS = [
  ["`analyze`, # like units in series", 5000, (n) => analyzed(series(like(n)))],
  ["`analyze`, # unlike units in series", 5000, (n) => analyzed(series(unlike(n)))],
  ["`analyze`, half of # like units", 10_000, (n) => analyzed(vote(n / 2, like(n)))],
  ["`analyze`, half of # unlike units", 10_000, (n) => analyzed(vote(n / 2, unlike(n))), "13× (n log n)"],
  ["`analyze`, # unlike units in a row, all shared", 1000, (n) => analyzed(row(n))],
  [
    "`equivalence`, ranking # units",
    1000,
    (n) => inFreshProcess("equivalence", pairs(n), { spare: "c1", time: 50 }),
  ],
  ["`simulate`, # unlike units", 20, (units) => inGroups({ units })],
  ["`analyze`, # unlike units with repair", 20, (n) => analyzed(wearingPlant(n, YEAR))],
  [
    "`simulate`, # units with repair and crews",
    60,
    (n) => simulated(fleet(n), { times: [YEAR], trials: 1000 }),
    "15× (n log n)",
  ],
  ["`analyze`, # dates of service", 120, (n) => analyzed(serviced(n))],
  ["`simulate`, # dates of service", 120, (n) => simulated(serviced(n), { trials: 4000 })],
  [
    "`sil`, 30 unlike units over 25 years, # dates of tests",
    300,
    (n) => inFreshProcess("sil", safetyFunction((300 * MONTH) / n, false)),
  ],
  ["`analyze`, # phases of 100 units in overlapping pairs", 10, (n) => analyzed(overlappingPairs(n))],
  ["`simulate`, # such phases", 10, (n) => simulated(overlappingPairs(n), { trials: 10_000 })],
  [
    "`analyze`, a chain of # states",
    10_000,
    (n) => analyzed(evenSites(Math.log10(n)), { times: timesUpTo(20, 100) }),
    "16× (transitions × pace)",
  ],
  ["`simulate`, 20 units, # times", 100, (times) => inGroups({ times }), "1×"],
  ["`simulate`, 20 units, # trials", 400_000, (trials) => inGroups({ trials })],
  [
    "`simulate`, the plant of 1,000 units, # trials",
    40,
    (trials) => simulated(PLANT_OF_1000, { times: [20 * YEAR], trials }),
  ],
  [
    "`uncertainty`, ten units, # samples",
    400_000,
    (samples) => inFreshProcess("uncertainty", TEN_UNITS["uncertain rates"], { times: [500], samples }),
  ],
  ["Weibull fit to a CSV of # rows", 100_000, (n) => fitted("fitCsv", asCsv(agesOf(n)))],
  [
    "Weibull fit to a workbook of # rows",
    10_000,
    async (n) => fitted("fitWorkbook", await asWorkbook(agesOf(n))),
  ],
  ["`bathtub analyze`, whole process, # rows of text", 10_000, (n) => printed(n)],
  ["`bathtub analyze`, whole process, # rows of CSV", 10_000, (n) => printed(n, "--csv")],
];

export async function* run() {
  for (const [job, size, measureAt, needs = LINEAR] of JOBS) {
    const sizes = [size, 10 * size].map((each) => each.toLocaleString("en")).join(" → ");
    yield {
      job: job.replace("#", sizes),
      usual: await measureAt(size),
      tenfold: await measureAt(10 * size),
      needs,
    };
  }
}

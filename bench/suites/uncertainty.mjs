// `uncertainty` against `simulate`, and with `--aralia FOLDER` against SCRAM on those trees with lognormal probabilities.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { simulate, uncertainty } from "../../dist/lib/index.js";
import { COMMAND, measure, onBothBackends } from "../measure.mjs";
import { range } from "../models.mjs";
import { HARDEST, timed } from "./aralia.mjs";

/** SCRAM's default. */
const TREE_SAMPLES = 1000;
/** A tree that takes SCRAM longer is left out of both totals. */
const SCRAM_SECONDS = 10;

const lognormal = (median) => ({ type: "lognormal", median, errorFactor: 3 });

/** Five pairs in series. `unitOf` gets the name of the unit's own parameter. */
const tenUnits = (unitOf, median) => ({
  parameters: Object.fromEntries(range(10, (i) => [`p${i}`, lognormal(median * (1 + i / 10))])),
  components: Object.fromEntries(range(10, (i) => [`u${i}`, unitOf(`p${i}`, i)])),
  system: { series: range(5, (i) => ({ parallel: [`u${2 * i}`, `u${2 * i + 1}`] })) },
});

export const TEN_UNITS = {
  "uncertain rates": tenUnits((failureRate) => ({ failureRate }), 3e-4),
  "uncertain Weibull scales": tenUnits((scale) => ({ life: { type: "weibull", shape: 1.5, scale } }), 3000),
  "uncertain lognormal medians": tenUnits(
    (median) => ({ life: { type: "lognormal", median, sigma: 0.8 } }),
    2000,
  ),
  "Weibull lives from six records each": tenUnits((_, i) => {
    const data = { failures: [410 + i, 980, 1320, 1750], survivors: [2000, 2000] };
    return { life: { type: "weibull", data } };
  }, 1),
};

/** Each probability becomes the mean of a lognormal one with an error factor of 3. */
const withDeviates = (xml) =>
  xml.replace(
    /<float value="[^"]+"\/>/g,
    '<lognormal-deviate>$&<float value="3"/><float value="0.95"/></lognormal-deviate>',
  );

/** Both on one thread. Undefined where SCRAM does not finish. */
function compare(file) {
  const scramFlags = ["--bdd", "--uncertainty", "true", "-l", "1", "--num-trials", `${TREE_SAMPLES}`];
  const theirs = timed("scram", [...scramFlags, file], 1000 * SCRAM_SECONDS);
  if (!theirs.solved) return undefined;
  const ourFlags = ["--samples", `${TREE_SAMPLES}`, "--json"];
  const ours = timed(process.execPath, [COMMAND, "uncertainty", file, ...ourFlags, "--workers", "1"]);
  if (!ours.solved) throw new Error(`${file}: ${ours.stderr}`);
  const { mean, meanStandardError } = JSON.parse(ours.stdout).unreliability;
  const theirFigure = (name) => Number(new RegExp(`<${name} value="([^"]+)"`).exec(theirs.stdout)[1]);
  const theirMean = theirFigure("mean");
  const error = Math.hypot(meanStandardError[0], theirFigure("standard-deviation") / Math.sqrt(TREE_SAMPLES));
  if (!(Math.abs(mean[0] - theirMean) <= 5 * error))
    throw new Error(`${file}: Bathtub gives a mean of ${mean[0]}, and SCRAM ${theirMean}`);
  return { bathtub: ours.ms, SCRAM: theirs.ms };
}

function againstScram(folder) {
  const scratch = mkdtempSync(join(tmpdir(), "bathtub-bench-"));
  try {
    const names = readdirSync(folder).filter((name) => name.endsWith(".xml") && !HARDEST.includes(name));
    return names.map((name) => {
      writeFileSync(join(scratch, name), withDeviates(readFileSync(join(folder, name), "utf8")));
      return compare(join(scratch, name));
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function* run({ aralia: folder }) {
  const times = [500];
  for (const [kind, model] of Object.entries(TEN_UNITS)) {
    const ours = onBothBackends((backend) => uncertainty(model, { times, samples: 1e6, backend }));
    const { trials, ...ms } = measure({ ...ours, trials: () => simulate(model, { times, trials: 1e6 }) });
    yield {
      job: `\`uncertainty\`, ten units with ${kind}, a million samples`,
      ms,
      note: `${(ms.wasm / trials).toPrecision(2)} times as long as a million trials`,
    };
  }
  const tried = folder === undefined ? [] : againstScram(folder);
  const trees = tried.filter(Boolean);
  if (trees.length === 0) return;
  const total = (tool) => trees.reduce((sum, ms) => sum + ms[tool], 0);
  yield {
    job: `${trees.length} Aralia fault trees with lognormal probabilities, 1,000 samples, whole process`,
    ms: { bathtub: total("bathtub"), SCRAM: total("SCRAM") },
    note: `SCRAM is faster on ${trees.filter(({ bathtub, SCRAM }) => SCRAM < bathtub).length} of them, and takes over ${SCRAM_SECONDS} s on ${tried.length - trees.length} more`,
  };
}

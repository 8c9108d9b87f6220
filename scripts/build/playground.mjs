// dist/playground: static files that refer to each other by relative addresses alone.
import { copyFileSync, readFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { writeNotices } from "./notices.mjs";
import { jsonSchema } from "./schema.mjs";
import { SHAKEABLE } from "./shakeable.mjs";

const OUTPUT = "dist/playground";

/** The files of examples/ that the page offers. It opens with the first. */
const GALLERY = {
  Systems: {
    "cooling-loop.yaml": "Cooling loop: 2 of 3 pumps",
    "bridge.yaml": "Bridge supply: a network",
    "compressor-station.yaml": "Compressor station: repair",
    "water-injection.yaml": "Water injection: crews, spare parts and production",
    "pressure-trip.yaml": "High-pressure trip: proof tests and SIL",
    "standby-pumps.yaml": "Fire water pumps: standby",
    "shared-fans.yaml": "Cabinet fans: load sharing",
    "ballast-pumps.dft": "Ballast pumps: a dynamic fault tree",
    "survey-flight.yaml": "Survey flight: a mission in phases",
    "tank-overflow.xml": "Tank overflow: a fault tree",
    "wear-chain.yaml": "Wear: a Markov chain",
  },
  "From the papers": {
    "weibull-redundancy.yaml": "Pourkarim Guilani et al.: Weibull redundancy",
    "radar.yaml": "Chahkandi et al.: equivalence factors",
    "cold-spares.yaml": "Lecture notes: cold spares",
    "safaei-2a.yaml": "Safaei and Ahmadi: replacement, example 2",
    "safaei-3a.yaml": "Safaei and Ahmadi: replacement, example 3",
    "repair-crews.yaml": "Amiri: availability with repair crews",
  },
  "Design and upkeep": {
    "feed-pumps.yaml": "Feed pumps: how often to service",
    "booster-set.yaml": "Booster set: uncertain rates",
    "spare-motors.yaml": "Conveyor line: how many spares",
    "bearing-replacement.yaml": "Pump bearing: when to replace",
    "pump-station-options.yaml": "Pump station: what to buy",
    "pump-failures.csv": "Pump failures: fitting a life",
  },
};

const gallery = Object.entries(GALLERY).map(([heading, titles]) => ({
  heading,
  examples: Object.entries(titles).map(([name, title]) => ({
    name,
    title,
    text: readFileSync(`examples/${name}`, "utf8"),
  })),
}));

const SHARED = {
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

export async function build() {
  const worker = await esbuild.build({
    ...SHARED,
    entryPoints: ["src/playground/worker/main.ts"],
    alias: SHAKEABLE,
    write: false,
  });
  const page = await esbuild.build({
    ...SHARED,
    entryPoints: ["src/playground/page/main.ts"],
    outfile: `${OUTPUT}/playground.js`,
    loader: { ".css": "text" },
    alias: { react: "preact/compat" },
    define: {
      SCHEMA: JSON.stringify(await jsonSchema({ withHints: true })),
      WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
      GALLERY: JSON.stringify(gallery),
    },
  });
  await esbuild.build({ ...SHARED, entryPoints: ["src/playground/playground.css"], outdir: OUTPUT });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`src/playground/${name}`, `${OUTPUT}/${name}`);
  writeNotices({ inputs: { ...worker.metafile.inputs, ...page.metafile.inputs } }, `${OUTPUT}/LICENSES.txt`);
}

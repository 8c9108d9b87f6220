// Whatever is exported is promised for every later release. Add to these lists deliberately, and remove nothing.
import { readFileSync } from "node:fs";
import * as bathtub from "bathtub";
import { parseLifeData } from "bathtub/formats";
import { drawDiagram, renderReport } from "bathtub/report";
import { expect, test } from "vitest";
import { listedInHelp } from "./released/release.mjs";

const expectNames = (found, names) => expect([...found].sort()).toEqual(names.match(/\S+/g) ?? []);

test.each([
  [
    "bathtub",
    `ConvergenceError InputError LimitError allocate analyze compareReplacement cutsets distribution eigen equivalence
     expm fit importance replace sample sil simulate simulateParallel sweep sweepReplacement uncertainty`,
  ],
  [
    "bathtub/formats",
    "parseGalileo parseLifeData parseModel parseOpenPsa parsePrism parseWorkbook writeYaml",
  ],
  ["bathtub/report", "drawDiagram renderReport"],
  ["bathtub/queue", "serveQueue simulateOnQueue"],
])("the exports of %s", async (entry, names) => {
  expectNames(Object.keys(await import(entry)), names);
});

test.each(
  Object.entries({
    index: `AllocateOptions AllocationProblem AllocationResult AnalyzeOptions AvailabilityAnalysis Backend
    BackendOption BestInterval Block ChainModel Choice CommonCause CommonCauseShare CompactChain Component
    CutSet CutSetOptions CutSetResult Design Distribution DistributionFunctions EigenResult
    EquivalenceOptions EquivalenceResult FamilyName FitOptions FitResult FittedDistribution
    ImportanceMeasure ImportanceOptions ImportanceResult LifeData MarkovChain MatrixInput Mission Model
    ParallelOptions ParameterSweep ParameterSweepOptions PartImportance PartOption Phase PhaseRisk Place
    Quoted RankedComponent ReplaceOptions ReplacementComparison ReplacementProblem ReplacementResult
    ReplacementSweep RiskOption SampleOptions SilOptions SilResult SimulateOptions SimulationProgress
    SimulationResult SteadyState Subsystem SubsystemPfd SweepOptions SystemAnalysis UncertaintyOptions
    UncertaintyResult`,
    "formats/index": "LifeDataOptions OpenPsaOptions PrismOptions TextFile",
    "report/index": "DiagramOptions ReportOptions",
    "queue/index": "QueueOptions QueueWorker QueueWorkerOptions",
  }),
)("the types that src/%s.ts exports", (entry, names) => {
  const exported = readFileSync(`src/${entry}.ts`, "utf8").match(/\b[A-Z]\w+/g);
  expectNames(
    exported.filter((name) => !(name in bathtub)),
    names,
  );
});

const functions = { ...bathtub, parseLifeData, drawDiagram, renderReport };

const MODEL = {
  timeUnit: "h",
  missionTime: 100,
  parameters: { rate: { type: "uniform", min: 1e-4, max: 2e-4 } },
  components: { valve: { failureRate: "rate", tests: [{ every: 50 }] } },
  system: "valve",
};

test.each(
  Object.entries({
    allocate: "backend front minimize set target",
    analyze: "backend epsilon exact renewEvery seed set states times trials",
    cutsets: "backend set time top",
    equivalence: `backend copies costs dormancy firstFailure level mode mttf reduce set spare sparePart steadyState
    structural switch target targetUnreliability time`,
    fit: "backend band confidence distribution forecast shape",
    importance: "backend fussellVesely rankBy set time",
    replace: "backend maxRisk seed set times trials",
    sil: "backend detectedTrips seed set target time trials",
    simulate: "backend precision rare seed set times trials",
    sweep: "backend epsilon exact onProgress renewEvery seed set states times trials vary",
    sweepReplacement: "backend maxRisk set sweep values",
    uncertainty: "backend samples seed set times trials",
    parseLifeData: `asOf by count dates decimal delimiter encoding end entry failed file lower mode recurrent sheet skip
    start status suspended time upper`,
    drawDiagram: "backend set time view",
    renderReport: "backend confidence distribution forecast seed set shape times title trials vary view",
  }),
)("the options of %s", (name, names) => {
  let listed = [];
  try {
    functions[name](MODEL, "no options");
  } catch ({ message }) {
    listed = /keys among (.*), not/.exec(message)[1].split(", ");
  }
  expectNames(listed, names);
});

test.each([
  [
    "sil",
    { target: 1 },
    `commonCauses highDemandSil longestIntervalFactor lowDemandSil method notes peakPfd peakTime pfd pfh
    pfhUndetected riskReductionFactor subsystems target time`,
  ],
  ["sweep", { vary: { rate: [1e-4] } }, "best dimensions measures method notes runs"],
  [
    "uncertainty",
    { samples: 2 },
    `drivers driversOf meanUnavailability method notes samples seed times unavailability unreliability`,
  ],
])("the keys of the result of %s", (name, options, names) => {
  expectNames(Object.keys(functions[name](MODEL, options)), names);
});

const RELEASED_FLAGS = JSON.parse(readFileSync("test/released/0.1.0/flags.json", "utf8"));

test.each(
  Object.entries({
    allocate: "set",
    analyze: "set top-gate",
    convert: "over-time set top-gate",
    cutsets: "set",
    equivalence: "set top-gate",
    fit: `as-of by dates end entry forecast mode recurrent sheet start suspended`,
    importance: "set top-gate",
    init: "example",
    playground: "",
    replace: "failure-cost part planned-cost set",
    report: `as-of by dates end entry forecast mode recurrent set sheet start suspended top-gate
    vary view`,
    sil: "at backend csv detected-trips json seed set target top top-gate trials",
    simulate: "set top-gate",
    sweep: "at backend csv exact json renew-every seed set top top-gate trials vary workers",
    uncertainty: "at backend csv json samples seed set top top-gate trials workers",
    worker: "",
  }),
)("the flags that %s has gained since the last release", async (command, names) => {
  const known = [...(RELEASED_FLAGS[command] ?? []), "--help"];
  const gained = (await listedInHelp(".", command)).filter(
    (flag) => flag.startsWith("--") && !known.includes(flag),
  );
  expectNames(
    gained.map((flag) => flag.slice(2)),
    names,
  );
});

test("the keys of a model file", () => {
  const keys = new Set();
  JSON.parse(readFileSync("dist/schema.json", "utf8"), (key, value) => {
    for (const name of key === "properties" ? Object.keys(value) : []) keys.add(name);
    return value;
  });
  expectNames(
    keys,
    `$schema active age allocation alpha beta betaDetected blocks capacity commonCause components costs count
    coverage crew crews data demand dependencies description diagnosticCoverage directed discountRate
    dormancy down downtimeCost duration edges effect errorFactor eta every exclusive factors fails
    failsFirst failsInOrder failureRate first from hazardFactor hazardFactors idleWhileDown initial k
    kOutOfN lambda leadTime life limits loadSharing location major markov max mean median min minor
    missionTime mixing mtbf mttf mttr mu name network not notes of options parallel parameters phases
    plannedCost points priority probability rate reliability repair repairCost repairProbability replacement
    replacementCost restoration scale scale1 scale2 schedule sd sequence series service shape shape1 shape2
    share shared sigma spare spares standby stock subsystems switch system test tests time timeUnit to
    transitions trigger type unreliability uses value version`,
  );
});

// The 126 experiments of Pourkarim Guilani, Sharifi, Azimi and Amiri (2021), table 2. Each contender runs them once.
import { simulate } from "../../dist/lib/index.js";
import { runPython, timeOnce } from "../measure.mjs";
import { estimate, parallelLife } from "../peers/simulation.mjs";

const TRIALS = 1e6;
const MISSION_TIME = 100;
const experiments = [1, 2, 3, 4, 5, 6, 7].flatMap((units) =>
  [0.8, 1.025, 1.25].flatMap((shape) =>
    [100, 120, 140, 160, 180, 200].map((scale) => ({ units, shape, scale })),
  ),
);

function timeAll(runOne) {
  runOne(experiments[0]);
  return timeOnce(() => {
    for (const experiment of experiments) runOne(experiment);
  });
}

const onBackend =
  (backend) =>
  ({ units, shape, scale }) => {
    const components = { unit: { count: units, life: { type: "weibull", shape, scale } } };
    simulate(
      { components, system: { parallel: ["unit"] } },
      { times: [MISSION_TIME], trials: TRIALS, backend },
    );
  };

function inPlainJs({ units, shape, scale }) {
  const lives = Array(units).fill({ shape, scale });
  estimate(() => parallelLife(lives), [MISSION_TIME], TRIALS);
}

export function* run() {
  const input = { name: "experiments", experiments, trials: TRIALS, missionTime: MISSION_TIME };
  yield {
    job: "The Weibull paper's 126 experiments, a million trials each",
    ms: {
      wasm: timeAll(onBackend("wasm")),
      js: timeAll(onBackend("js")),
      "plain JS": timeAll(inPlainJs),
      NumPy: runPython("simulation.py", "numpy", input),
    },
  };
}

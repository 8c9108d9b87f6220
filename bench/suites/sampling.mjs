import stdlibWeibull from "@stdlib/random-array-weibull";
import { sample } from "../../dist/lib/index.js";
import { measure, onBothBackends, runPython } from "../measure.mjs";
import { weibull } from "../peers/simulation.mjs";

const DRAWS = 4e6;

export function* run() {
  const out = new Float64Array(DRAWS);
  const life = { shape: 1.25, scale: 100 };
  const contenders = {
    ...onBothBackends((backend) => sample({ type: "weibull", ...life }, DRAWS, { out, backend })),
    "plain JS": () => {
      for (let i = 0; i < DRAWS; i++) out[i] = weibull(life);
    },
    "@stdlib": () => stdlibWeibull.assign(life.shape, life.scale, out),
  };
  const NumPy = runPython("simulation.py", "numpy", { name: "draws", draws: DRAWS, ...life });
  yield { job: "`sample`, 4 million Weibull draws", ms: { ...measure(contenders), NumPy } };

  const gamma = { type: "gamma", shape: 2.5, scale: 400 };
  yield {
    job: "`sample`, 4 million gamma draws",
    ms: measure(onBothBackends((backend) => sample(gamma, DRAWS, { out, backend }))),
  };
}

import * as mathjs from "mathjs";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { eigen, expm } from "../../dist/lib/index.js";
import { measure, onBothBackends, runPython } from "../measure.mjs";

const SIZES = [8, 32, 64, 200, 500];

/** Entries spread evenly over (−1, 1), from the Park-Miller generator. */
function randomRows(n) {
  let state = 20_260_101;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
  return Array.from({ length: n }, () => Array.from({ length: n }, next));
}

const mirrored = (rows) => rows.map((row, i) => row.map((entry, j) => (j <= i ? entry : rows[j][i])));
const mlMatrixEigen = (rows) => new EigenvalueDecomposition(new Matrix(rows));

/** Each peer has the largest size at which it is timed. mathjs does not converge on the general matrices. */
const JOBS = [
  { kind: "expm", name: "expm", run: expm, peers: { mathjs: [mathjs.expm, 64] } },
  { kind: "general", name: "eigen, general", run: eigen, peers: { "ml-matrix": [mlMatrixEigen, 500] } },
  {
    kind: "symmetric",
    name: "eigen, symmetric",
    run: eigen,
    peers: { "ml-matrix": [mlMatrixEigen, 500], mathjs: [mathjs.eigs, 64] },
  },
];

export function* run() {
  for (const { kind, name, run, peers } of JOBS) {
    for (const n of SIZES) {
      const rows = kind === "symmetric" ? mirrored(randomRows(n)) : randomRows(n);
      const contenders = onBothBackends((backend) => run(rows, { backend }));
      for (const [peer, [work, largestSize]] of Object.entries(peers)) {
        if (n <= largestSize) contenders[peer] = () => work(rows);
      }
      const ms = measure(contenders);
      yield {
        job: `${name}, n = ${n}`,
        ms: { ...ms, SciPy: runPython("matrices.py", "scipy", { kind, rows }) },
      };
    }
  }
}

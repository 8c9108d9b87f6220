// Whole processes of the command.
import { execFileSync } from "node:child_process";
import { COMMAND, measure, processEnv, runNode } from "../measure.mjs";

const MODEL = "examples/cooling-loop.yaml";

const node = (...args) => execFileSync(process.execPath, args, { env: processEnv, encoding: "utf8" });

export function* run() {
  const start = {
    bathtub: () => node(COMMAND, "analyze", MODEL),
    "bare node": () => node("bench/peers/empty.cjs"),
  };
  const ms = measure(start);
  const note = `${Math.round(ms.bathtub - ms["bare node"])} ms more`;
  yield { job: "`bathtub analyze` on a small file, whole process", ms, note };

  const long = runNode([COMMAND, "simulate", MODEL, "--trials", "1e9", "--workers", "1"]);
  yield {
    job: "`bathtub simulate`, 5 units, a billion trials, whole process",
    ms: { bathtub: long.ms },
    note: `peak memory ${long.megabytes} MB`,
  };
}

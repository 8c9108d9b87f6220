// Whole processes on the Aralia fault trees, against SCRAM where it is installed. Needs `--aralia FOLDER`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { COMMAND, processEnv, REPORT_MEMORY } from "../measure.mjs";

const SCRAM_SECONDS = 40;
/** SCRAM solves neither within its time, so they are timed apart and for Bathtub alone. */
export const HARDEST = ["das9701.xml", "nus9601.xml"];
/** SCRAM prints six digits. */
const AGREEMENT = 1e-5;

export function timed(command, args, timeout) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    env: processEnv,
    encoding: "utf8",
    timeout,
    maxBuffer: 2 ** 28,
  });
  return { ms: performance.now() - start, solved: status === 0, stdout, stderr };
}

function runBathtub(file, flags = []) {
  const { ms, solved, stdout, stderr } = timed(process.execPath, [
    ...flags,
    COMMAND,
    "analyze",
    file,
    "--exact",
    "--json",
  ]);
  return { ms, probability: solved ? JSON.parse(stdout).unreliability[0] : undefined, stderr };
}

function runScram(file) {
  const { ms, solved, stdout } = timed(
    "scram",
    ["--bdd", "--probability", "true", "-l", "1", file],
    1000 * SCRAM_SECONDS,
  );
  return solved
    ? { ms, probability: Number(/<sum-of-products[^>]* probability="([^"]+)"/.exec(stdout)[1]) }
    : undefined;
}

function compare(folder, name) {
  const [ours, theirs] = [runBathtub(join(folder, name)), runScram(join(folder, name))];
  if (ours.probability === undefined) throw new Error(`${name}: ${ours.stderr}`);
  if (theirs && !(Math.abs(ours.probability / theirs.probability - 1) < AGREEMENT)) {
    throw new Error(`${name}: Bathtub gives ${ours.probability} and SCRAM ${theirs.probability}`);
  }
  return { name, bathtub: ours.ms, SCRAM: theirs?.ms };
}

export function* run({ aralia: folder }) {
  if (folder === undefined) return;
  const names = readdirSync(folder).filter((name) => name.endsWith(".xml"));
  const all = names.filter((name) => !HARDEST.includes(name)).map((name) => compare(folder, name));
  const shared = all.some(({ SCRAM }) => SCRAM) ? all.filter(({ SCRAM }) => SCRAM) : all;
  const total = (tool) => shared.reduce((sum, times) => sum + (times[tool] ?? 0), 0);
  if (shared.length > 0) {
    yield {
      job: `${shared.length} Aralia fault trees, whole process`,
      ms: { bathtub: total("bathtub"), SCRAM: total("SCRAM") || undefined },
      note: total("SCRAM")
        ? `SCRAM is faster on ${shared.filter(({ bathtub, SCRAM }) => SCRAM < bathtub).length} of them`
        : "",
    };
  }
  for (const name of names.filter((each) => HARDEST.includes(each))) {
    const { ms, probability, stderr } = runBathtub(join(folder, name), REPORT_MEMORY);
    const outcome =
      probability === undefined ? "refused at the limit of nodes" : `Q = ${probability.toPrecision(6)}`;
    const note = `${outcome}, ${stderr.trim().split("\n").at(-1)}`;
    yield { job: `Aralia ${name.slice(0, -4)}, whole process`, ms: { bathtub: ms }, note };
  }
}

// Dynamic fault trees, read and solved, with the states of their chains. Needs `--galileo FOLDER`.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseGalileo } from "../../dist/lib/formats/index.js";
import { analyze, LimitError } from "../../dist/lib/index.js";
import { measure, onBothBackends, timeOnce } from "../measure.mjs";

/** Trees with fewer events share one row. */
const MANY_EVENTS = 12;
/** A tree that takes longer is timed once. Its chain is built in JS on either back end. */
const SLOW_MS = 2000;

const solve = (content, backend) => analyze(parseGalileo(content), { times: [1], exact: true, backend });

function noteOf({ unreliability, method }) {
  const states = [...method.matchAll(/([\d,]+) states/g)].map(([, count]) => count);
  return `${states.length > 0 ? `${states.join(" + ")} states` : "no chain"}; Q(1) = ${unreliability[0].toPrecision(7)}`;
}

function rowOf({ name, content }) {
  const job = `Galileo ${basename(name)}: Q, MTTF and B-lives`;
  let note;
  const first = timeOnce(() => {
    try {
      note = noteOf(solve(content));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  });
  if (!note) return { job, ms: { wasm: first }, note: "refused at the limit of states" };
  const work = (backend) => solve(content, backend);
  const ms = first < SLOW_MS ? measure(onBothBackends(work)) : { wasm: first };
  return { job, ms, note };
}

export function* run({ galileo: folder }) {
  if (folder === undefined) return;
  const trees = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".dft"))
    .sort()
    .map((name) => ({ name: name.slice(0, -4), content: readFileSync(join(folder, name)) }));
  const isLarge = ({ content }) => Object.keys(parseGalileo(content).components).length >= MANY_EVENTS;
  for (const tree of trees.filter(isLarge)) yield rowOf(tree);
  const small = trees.filter((tree) => !isLarge(tree));
  yield {
    job: `${small.length} Galileo trees of fewer than ${MANY_EVENTS} events, together`,
    ms: measure(onBothBackends((backend) => small.map(({ content }) => solve(content, backend)))),
  };
}

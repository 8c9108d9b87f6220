// Whether screening pays. That depends on the system and the number of trials alone, so it is the same wherever a
// job runs.
import { SCREEN_WIDTH } from "../../../kernels/rows/types.js";
import type { Node } from "../../../model/system.js";
import { MAX_TABLES } from "../../workspace.js";
import { neverAges } from "../lives.js";
import type { Trials } from "../trials.js";
import { distinctLives } from "./codes.js";
import { ScreenedTrials } from "./trials.js";

/** A unit takes 14 kB of the screen's memory. */
const MAX_NODES = 4096;
/** A shorter run does not pay for the tables of codes. */
const LEAST_TRIALS = 8 * SCREEN_WIDTH;
/** Costs are for one trial, in exact draws, as measured on the back end that gains less. */
const DECIDER_COST = 1;
/** An undecided trial is queued as well as evaluated in full. */
const UNDECIDED_FACTOR = 1.4;

function costsOf(node: Node): [full: number, screened: number] {
  switch (node.kind) {
    case "unit":
      return [neverAges(node.component.life) ? 0.4 : 1, 0.45];
    case "vote": {
      const { k, children } = node;
      const n = children.length;
      const ranked = Math.min(k, n - k + 1);
      return ranked === 1 ? [0, 0] : [0.15 * n * Math.log2(ranked + 1), 0.15 * k * (n - k + 1)];
    }
    case "network":
      return [node.edges.length, 1.15 * node.edges.length];
    default:
      return [0, Infinity];
  }
}

/** The share of undecided trials below which screening pays. It is not positive where the screen cannot run. */
export function breakEvenShare({ system, width }: Trials): number {
  // Past MAX_TABLES, a life's last digits would depend on which units had decided trials before.
  if (width !== SCREEN_WIDTH || system.nodes.length > MAX_NODES || distinctLives(system).size > MAX_TABLES)
    return 0;
  let full = 0;
  let screened = DECIDER_COST;
  for (const [inFull, inScreen] of system.nodes.map(costsOf)) {
    full += inFull;
    screened += inScreen;
  }
  return (full - screened) / (UNDECIDED_FACTOR * full);
}

export function screenedIfFaster(trials: Trials, count: number): ScreenedTrials | undefined {
  const breakEven = count < LEAST_TRIALS ? 0 : breakEvenShare(trials);
  if (breakEven <= 0) return undefined;
  const screened = new ScreenedTrials(trials);
  return screened.undecidedShare() < breakEven ? screened : undefined;
}

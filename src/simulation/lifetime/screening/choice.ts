// Whether screening pays. That depends on the system and the size of the job alone, so it is the same wherever the
// job runs.
import { type NodeFor, supported, supports } from "../../../behaviour/support.js";
import { CELLS, SCREEN_WIDTH } from "../../../kernels/rows/types.js";
import { parallelMembers, seriesMembers } from "../../../model/members.js";
import type { System } from "../../../model/system.js";
import type { Job } from "../../job.js";
import { MAX_TABLES } from "../../workspace.js";
import { neverAges } from "../lives.js";
import type { Trials } from "../trials.js";
import { distinctLives } from "./codes.js";
import { SCREENING } from "./screen.js";
import { roundOf, ScreenedTrials } from "./trials.js";

/** A unit takes 16 kB of the screen's memory. */
const MAX_NODES = 4096;
/** A shorter run does not pay for the tables of codes. */
const LEAST_TRIALS = 8 * SCREEN_WIDTH;
/** Costs are for one trial, in exact draws, as measured on the back end that gains less. */
const DECIDER_COST = 1;
/** An undecided trial is queued as well as evaluated in full. */
const UNDECIDED_FACTOR = 1.4;

function costsOf(node: NodeFor<typeof SCREENING>): [full: number, screened: number] {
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
  }
}

/** The share of undecided trials below which screening pays. */
function breakEvenShare({ nodes }: System): number {
  let full = 0;
  let screened = DECIDER_COST;
  for (const [inFull, inScreen] of nodes.map((node) => costsOf(supported(SCREENING, node)))) {
    full += inFull;
    screened += inScreen;
  }
  return (full - screened) / (UNDECIDED_FACTOR * full);
}

/**
 * About the least share of undecided trials. A unit in series with all the rest is a candidate whenever it draws its
 * first cell, and one in parallel with them whenever it draws its last.
 */
function leastUndecidedShare({ root }: System): number {
  const counts = [seriesMembers(root), parallelMembers(root)].map(
    (nodes) => nodes.filter(({ kind }) => kind === "unit").length,
  );
  return 1 - (1 - 1 / CELLS) ** Math.max(...counts);
}

/** Whether the screen can run, and is worth a pilot block, which with its tables costs as much as four others. */
export function screeningMayPay({ system, width }: Trials, count: number): boolean {
  return (
    count >= LEAST_TRIALS &&
    width === SCREEN_WIDTH &&
    system.nodes.length <= MAX_NODES &&
    supports(SCREENING, system) &&
    // Past MAX_TABLES, a life's last digits would depend on which units had decided trials before.
    distinctLives(system).size <= MAX_TABLES &&
    leastUndecidedShare(system) < breakEvenShare(system)
  );
}

/** A share that is shorter than a round, as the plain part of a `rare` one often is, would not fill the queues. */
export function screenedIfFaster(trials: Trials, job: Job): ScreenedTrials | undefined {
  const { system } = trials;
  if (job.shareTrials < roundOf(system) || !screeningMayPay(trials, job.trials)) return undefined;
  const screened = new ScreenedTrials(trials);
  return screened.undecidedShare() < breakEvenShare(system) ? screened : undefined;
}

// Reads a unit's levels from the solution of its renewal equations, at times that the solution has reached.
import type { Level, Work } from "../../distributions/history.js";
import { ON_DATE, SAME_TIME } from "../../numerics/lateness.js";
import { TOLERANCE } from "./allowance.js";
import { evaluate, fit, leastOf, offsetOf, roughnessOf, valuesOf } from "./polynomial.js";
import type { Jump } from "./process.js";
import type { Solution } from "./solution.js";
import type { Table } from "./table.js";

interface Place {
  readonly panel: number;
  readonly offset: number;
  /** At the panel's end, what has happened by then but is in the next panel. */
  readonly jump?: Jump | undefined;
}

const clamped = (chance: number) => Math.min(Math.max(chance, 0), 1);

export class Levels {
  /** For each panel, the fit of the chance of a repair or a service, or null where each time needs its convolutions. */
  private readonly outages: (number[] | null | undefined)[] = [];
  private lastPanel = 0;

  constructor(private readonly solution: Solution) {}

  levelAt(t: number): Level {
    const { solution } = this;
    const { process, panels, failures } = solution;
    const { firstLife, running, repair, hidden, shown, isMinimal } = process;
    const { panel, offset, jump } = this.locate(t);
    const state = panels[panel]!;
    const hiddenShare = hidden.length > 0 ? 1 - shown : 0;
    let down: number;
    if (t === 0 && process.firstDate === 0) down = firstLife.atOnce;
    else if (panel === 0 && !process.startsAtOnce)
      down = firstLife.mass(0, t) * (hiddenShare + shown * (1 - repair.law.atOnce));
    else {
      down = this.outageAt(panel, offset);
      if (hidden.length > 0) down += state.hidden + solution.hiding.massIn(panel, offset);
    }
    down = clamped(down);

    const time = failures.edges[panel]! + offset;
    let up = 1 - down;
    if (up < 0.01 && !isMinimal) {
      up = Math.max(running.heldAt(panel, offset, state.first), 0);
      if (state.isFirstLife) up += firstLife.at(time).left;
    }
    if (jump) [up, down] = [clamped(up - jump.down), clamped(down + jump.down)];
    let flow: number;
    if (firstLife.atEnd + running.law.atEnd + running.law.atOnce > 0) flow = Number.NaN;
    else if (panel === 0 && state.isFirstLife) flow = firstLife.at(time).density;
    else if (state.isSmooth) flow = Math.max(failures.valueIn(panel, offset), 0);
    else {
      solution.work.reading.spend(process.takeWork());
      flow = Math.max(running.leavingAt(panel, offset, state.first), 0);
      if (state.isFirstLife) flow += firstLife.at(time).density;
    }
    return { up, down, flow, hiddenFlow: hiddenShare > 0 ? hiddenShare * flow : 0 };
  }

  recoveriesAt(t: number): number {
    const { process, failures, hiding } = this.solution;
    const { panel, offset } = this.locate(t);
    const flow = failures.valueIn(panel, offset);
    let sum = process.isMinimal ? flow : process.repair.leavingAt(panel, offset);
    if (process.type.service?.duration) sum += process.service.leavingAt(panel, offset);
    else if (process.hidden.length > 0 && process.serviceAge < Infinity)
      sum += (1 - process.shown) * flow - hiding.valueIn(panel, offset);
    return Math.max(sum, 0);
  }

  absoluteErrorAt(t: number): number {
    return this.solution.panels[this.locate(t).panel]!.residue;
  }

  workUntil(t: number): Work {
    if (t === 0) return { repairs: 0, services: 0 };
    const { process, failures, panels } = this.solution;
    const { panel, offset, jump } = this.locate(t);
    const begun = jump?.repairs ?? 0;
    const massOf = (table: Table) => table.before[panel]! + table.atoms[panel]! + table.massIn(panel, offset);
    const services = massOf(process.service.entries);
    if (panel === 0 && panels[0]!.isFirstLife) {
      const failed = process.firstLife.mass(0, t) * (process.isMinimal ? 1 : process.shown);
      return { repairs: failed + process.repair.entries.atoms[0]! + begun, services };
    }
    return { repairs: massOf(process.isMinimal ? failures : process.repair.entries) + begun, services };
  }

  /** Once there has been a test or a service, an edge belongs to the panel before it. Until then, to the one after. */
  private locate(t: number): Place {
    const { failures, process } = this.solution;
    const { edges } = failures;
    const isBefore = t * (1 + ON_DATE) >= process.firstDate;
    const time = t * (isBefore ? 1 - ON_DATE : 1 + ON_DATE);
    if (!(edges[this.lastPanel]! <= time && time < edges[this.lastPanel + 1]!))
      this.lastPanel = failures.panelAt(time);
    const panel = this.lastPanel;
    const [from, to] = [edges[panel]!, edges[panel + 1]!];
    const jump = isBefore && to <= t * (1 + ON_DATE) ? process.undatedJumps.get(to) : undefined;
    return { panel, offset: Math.min(Math.max(t - from, 2 * SAME_TIME * from), to - from), jump };
  }

  private outageAt(panel: number, offset: number): number {
    const { edges } = this.solution.failures;
    const width = edges[panel + 1]! - edges[panel]!;
    while (this.outages.length <= panel) this.outages.push(undefined);
    if (this.outages[panel] === undefined) this.outages[panel] = this.fitOutage(panel, width);
    const known = this.outages[panel];
    return known ? evaluate(known, (2 * offset) / width - 1) : this.convolveOutage(panel, offset);
  }

  private convolveOutage(panel: number, offset: number): number {
    const { process, work } = this.solution;
    const { repair, service } = process;
    work.reading.spend(process.takeWork());
    return repair.heldAt(panel, offset) + service.heldAt(panel, offset);
  }

  private fitOutage(panel: number, width: number): number[] | null {
    const values = valuesOf((i) => this.convolveOutage(panel, offsetOf(i, width)));
    const least = leastOf(values) + this.solution.panels[panel]!.hidden;
    const p = fit(values);
    // A transient may hide before the first node, or after the last.
    const misfit = Math.max(
      ...[1e-6, 1].map((share) =>
        Math.abs(evaluate(p, 2 * share - 1) - this.convolveOutage(panel, share * width)),
      ),
    );
    return Math.max(roughnessOf(values), 4 * misfit) <= TOLERANCE * least ? p : null;
  }
}

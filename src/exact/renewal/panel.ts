// The renewal equations on one panel, by collocation at its Gauss nodes (Brunner, "Collocation methods for Volterra
// integral and related functional equations"). With ∗ for convolution:
//   failures = first life + renewals ∗ life,  renewals = shown failures ∗ repair + services ∗ duration of a service.
// A panel is no wider than the age of a service, so its services follow from earlier renewals.

import { leftAtEnd } from "./delay.js";
import { dot, integralOf, offsetOf, solve, TERMS, transposed, valuesOf, zeros } from "./polynomial.js";
import type { UnitProcess } from "./process.js";
import type { Response } from "./stage.js";

/** Densities at the nodes. */
export interface Flows {
  readonly failures: number[];
  readonly renewals: number[];
  readonly services: number[];
  /** The mass that leaves the stages of running, repair and service. */
  readonly left: readonly number[];
}

const respond = ({ known, weights }: Response, entries: readonly number[], extra: number): number[] =>
  valuesOf((i) => known[i]! + dot(weights[i]!, entries) + extra);

export class PanelEquations {
  /** For each depth, the density of the hidden failures that a service by age mends. */
  readonly mended: number[][] = [];
  readonly services = zeros();
  /** The mass of the first life and of the renewals that fall due for service, and how much of each the nodes miss. */
  readonly firstMass: number = 0;
  readonly firstMissed: number = 0;
  readonly dueMass: number = 0;
  readonly dueMissed: number = 0;
  private readonly firstFailures = zeros();
  private responses?: { life: Response; repair: Response; service: Response | undefined };

  constructor(
    private readonly process: UnitProcess,
    private readonly width: number,
    isNarrowest: boolean,
  ) {
    const { now, firstLife, running, serviceAge, hidden } = process;
    if (process.isFirstLife && now < firstLife.end) {
      const density = valuesOf((i) => firstLife.at(now + offsetOf(i, width)).density);
      this.firstMass = firstLife.mass(now, now + width);
      this.firstMissed = this.firstMass - integralOf(density, width);
      this.firstFailures = density;
    }
    if (now + width > serviceAge) {
      const start = now - serviceAge;
      const due = valuesOf((i) => running.entries.valueAt(start, offsetOf(i, width)));
      this.dueMass = running.entries.massBetween(start, start + width);
      this.dueMissed = this.dueMass - integralOf(due, width);
      if (isNarrowest) due.fill(this.dueMass / width);
      for (const depth of hidden) {
        this.mended.push(
          valuesOf((i) => due[i]! * process.foundByService(running.law, start + offsetOf(i, width), depth)),
        );
      }
      const survivors = process.survivorsOf(running.law);
      this.services = valuesOf((i) =>
        this.mended.reduce((sum, found) => sum + found[i]!, due[i]! * survivors),
      );
    } else for (const _ of hidden) this.mended.push(zeros());
  }

  /** `extra` is a mass for the first life and for each stage to let out evenly, besides what the nodes show. */
  solve(extra: readonly number[]): Flows {
    const { process, width, services } = this;
    const { shown } = process;
    this.responses ??= {
      life: process.running.responseOver(width),
      repair: process.repair.responseOver(width),
      service: process.type.service && process.service.responseOver(width),
    };
    const { life, repair, service } = this.responses;
    const first = extra[0]! / width;
    const failing = extra[1]! / width;
    const repaired = extra[2]! / width;
    const served = extra[3]! / width;
    const fromService = service ? respond(service, services, served) : services;
    const knownShown = valuesOf((i) => shown * (this.firstFailures[i]! + first + life.known[i]! + failing));
    const known = respond(repair, knownShown, repaired);
    const columns = transposed(life.weights);
    const rows: number[][] = [];
    for (let i = 0; i < TERMS; i++) {
      known[i]! += fromService[i]!;
      const row = zeros();
      for (let j = 0; j < TERMS; j++)
        row[j] = (i === j ? 1 : 0) - shown * dot(repair.weights[i]!, columns[j]!);
      rows.push(row);
    }
    const renewals = solve(rows, known);
    const later = respond(life, renewals, failing);
    const failures = valuesOf((i) => this.firstFailures[i]! + first + later[i]!);
    const fromRepair = respond(
      repair,
      valuesOf((i) => shown * failures[i]!),
      repaired,
    );
    const left = [integralOf(later, width), integralOf(fromRepair, width), integralOf(fromService, width)];
    if (this.dueMass !== 0) left[0]! += this.dueMass * leftAtEnd(process.running.law);
    return { failures, renewals, services, left };
  }
}

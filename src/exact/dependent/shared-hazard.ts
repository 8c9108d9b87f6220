// Load sharing in which a factor multiplies each survivor's hazard. Which units have failed is then a Markov chain
// with rates that change in time, and it only ever moves on. Like units are counted, not told apart. The states'
// probabilities are carried as logarithms, panel by panel over the axis between each two breakpoints; what flows
// out of the last working states is the density of the group's life.
import type { Lifetime } from "../../distributions/lifetime.js";
import { LimitError } from "../../errors.js";
import type { LoadSharingGroup } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { logSum } from "../../numerics/logarithms.js";
import { samplerOf } from "./lives.js";
import { type Kind, kindsOf, type State, statesOf } from "./shared-states.js";
import { StateEquation } from "./state-equation.js";
import { Axis } from "./tabulated/axis.js";
import { DEGREE, POINTS, pointIn, roughnessOf } from "./tabulated/chebyshev.js";
import { edgesOf, type Instant, sameTime } from "./tabulated/instant.js";
import { LifeTable } from "./tabulated/life-table.js";
import type { Atom } from "./tabulated/measure.js";
import { allowanceOf, FLOOR, noiseOf, type Panel, TOLERANCE } from "./tabulated/panels.js";
import type { Piece } from "./tabulated/piece.js";
import { emptyPanel, gradedPieceOf } from "./tabulated/tabulate.js";

/** Solving one state over one panel costs about as much as this many evaluations of an integrand. */
const STATE_COST = 25;
const LEAST_STEP = 1e-10;

class SharedLoad {
  readonly atoms: Atom[] = [];
  /** The logarithm of each state's probability, at the end of the last panel. */
  readonly reached: Float64Array;
  private readonly states: readonly State[];
  private readonly logHazards: ((at: Instant) => number)[];
  /** The same at the points of the present panel. The last row is for the failed group. */
  private readonly rows: Float64Array[];
  private readonly equation = new StateEquation();

  constructor(
    private readonly group: LoadSharingGroup,
    private readonly kinds: readonly Kind[],
    private readonly budget: Budget,
  ) {
    this.states = statesOf(kinds, group.children.length - group.k);
    this.reached = new Float64Array(this.states.length - 1).fill(-Infinity, 1);
    this.rows = this.states.map(() => new Float64Array(POINTS));
    const logHazard = (life: Lifetime, t: number) => Math.log(Math.min(life.hazard(t), Number.MAX_VALUE));
    this.logHazards = kinds.map(({ life }) => samplerOf(life, logHazard));
  }

  /** Fails the units that a fixed probability or the end of their range fails at this very time, whatever the load. */
  applyJumps(time: number): void {
    const { states, reached } = this;
    this.kinds.forEach(({ life }, kind) => {
      const hazard = life.cumulativeHazard(time * (1 + 1e-13));
      if (time === 0 ? hazard === 0 : hazard < Infinity || !sameTime(time, life.breakpoints.at(-1) ?? 0))
        return;
      states.forEach(({ arrivals }, state) => {
        for (const { from } of arrivals.filter((arrival) => arrival.kind === kind)) {
          const moved = reached[from]! + Math.log(-Math.expm1(-hazard));
          if (state < reached.length) reached[state] = logSum(reached[state]!, moved);
          else this.atoms.push({ time, mass: Math.exp(moved) });
          reached[from]! -= hazard;
        }
      });
    });
  }

  /** Moves on from one end of the axis to the other, and returns the density of failure on it. */
  integrateOver(axis: Axis): Piece[] {
    const panels: Panel[] = [];
    let step = -axis.first / 2;
    for (let from = axis.first; from < axis.last && this.reached.some((value) => value > FLOOR); ) {
      // The middle of a stretch is an edge, lest all that happens there fall between two samples.
      const to = Math.min(from + step, from < 0 && axis.to < Infinity ? 0 : axis.last);
      const errorRatio = this.solvePanel(axis, from, to);
      if (errorRatio <= 1) {
        const values = this.rows.at(-1)!.slice();
        panels.push(values.every(Number.isFinite) ? { from, to, values } : emptyPanel(from, to));
        for (let state = 0; state < this.reached.length; state++)
          this.reached[state] = this.rows[state]![DEGREE]!;
      }
      step = (to - from) * (errorRatio <= 1 ? Math.min(2, 0.9 * errorRatio ** -0.1) : 0.5);
      if (errorRatio <= 1) from = to;
      if (step < LEAST_STEP && from < axis.last)
        throw new LimitError("its hazards change too abruptly to be integrated");
    }
    return gradedPieceOf(axis, panels);
  }

  /** Fills the rows, and returns the largest ratio of a row's roughness to its allowance. It stops at one above 1. */
  private solvePanel(axis: Axis, from: number, to: number): number {
    const { equation, rows, reached } = this;
    const points = Array.from({ length: POINTS }, (_, i) => pointIn(from, to, i));
    const logPaces = points.map((u) => axis.logPaceAt(u));
    const logRates = this.logHazards.map((logHazard) =>
      Float64Array.from(points, (u, i) => logHazard(axis.instantAt(u)) + logPaces[i]!),
    );
    const rates = logRates.map((row) => row.map(Math.exp));
    this.budget.spend(POINTS * rates.length);

    let errorRatio = 0;
    for (let index = 0; index < rows.length && errorRatio <= 1; index++) {
      const { failed, survivors, arrivals } = this.states[index]!;
      const row = rows[index]!;
      const start = reached[index] ?? -Infinity;
      const inflow = equation.gather(arrivals, rows, logRates, this.group.factors[failed - 1] ?? 1);
      if (Math.max(start, inflow) < FLOOR) {
        row.fill(-Infinity);
        continue;
      }
      this.budget.spend(STATE_COST);
      if (index === reached.length) row.set(equation.logInflow);
      else equation.solve(start, survivors, rates, this.group.factors[failed]!, (to - from) / 2, row);

      const roughness = roughnessOf(row);
      if (roughness <= TOLERANCE) errorRatio = Math.max(errorRatio, roughness / TOLERANCE);
      else {
        const top = roughness < Infinity ? Math.max(...row) : Math.max(start, inflow);
        const allowance = allowanceOf(
          axis,
          from,
          to,
          Math.min(top, Math.max(start, inflow) + Math.log1p(to - from)),
        );
        const noise = roughness < Infinity ? noiseOf({ from, to, values: row }) : 0;
        if (allowance < Infinity) errorRatio = Math.max(errorRatio, roughness / (allowance + noise));
        else if (roughness === Infinity) row.fill(-Infinity);
      }
    }
    return errorRatio;
  }
}

export function sharedHazardLife(group: LoadSharingGroup, budget: Budget): LifeTable {
  const kinds = kindsOf(group.children);
  const load = new SharedLoad(group, kinds, budget);
  const edges = edgesOf(kinds.flatMap(({ life }) => life.breakpoints));
  const pieces = edges.flatMap((from, i) => {
    load.applyJumps(from);
    return load.integrateOver(new Axis(from, edges[i + 1] ?? Infinity));
  });
  const never = load.reached.reduce((sum, value) => sum + (value > FLOOR ? Math.exp(value) : 0), 0);
  return new LifeTable(pieces, load.atoms, never, TOLERANCE);
}

// Lives in the form that sampling needs: with every kink named, and exact close to it.
import { HazardFunction } from "../../distributions/hazard-function.js";
import { Lifetime } from "../../distributions/lifetime.js";
import { RemainingLife } from "../../distributions/remaining-life.js";
import { FOREVER } from "../../distributions/survival.js";
import { Uniform } from "../../distributions/uniform.js";
import { Weibull } from "../../distributions/weibull.js";
import type { Node } from "../../model/system.js";
import { POINTS, pointIn, roughnessOf } from "./tabulated/chebyshev.js";
import { edgesOf, type Instant, logAtInstant, since } from "./tabulated/instant.js";
import { FLOOR } from "./tabulated/panels.js";

/** A hazard that no polynomial follows to 1e-11 over this share of the time has a step or a kink there. */
const KINK_WIDTH = 1e-6;
const MAX_SEARCH_PANELS = 20_000;

export const jumpsLater = (life: Lifetime) =>
  life.breakpoints.some((t) => life.at(t * (1 - 1e-15)).reliability - life.at(t).reliability > 1e-9);

/** Whether it is a unit that can fail at one very time, and so together with another. */
export const canJump = (node: Node) =>
  node.kind === "unit" && (node.component.life.cumulativeHazard(0) > 0 || jumpsLater(node.component.life));

/** A life whose hazard is a function, with the steps and kinks that halving finds in it as breakpoints. */
class ScannedHazard extends Lifetime {
  override readonly breakpoints: readonly number[];
  private panels = 0;

  constructor(private readonly life: Lifetime) {
    super();
    const found: number[] = [];
    const first = Math.max(life.timeAt(1e-20) / 1.5, 1 / FOREVER);
    const last = Math.min(life.timeAt(-FLOOR), FOREVER);
    for (let from = first; from < last; from *= 2) found.push(...this.kinksIn(from, 2 * from));
    this.breakpoints = edgesOf(found).slice(1);
  }

  cumulativeHazard(t: number): number {
    return this.life.cumulativeHazard(t);
  }

  hazard(t: number): number {
    return this.life.hazard(t);
  }

  timeAt(cumulativeHazard: number): number {
    return this.life.timeAt(cumulativeHazard);
  }

  private roughness(from: number, to: number): { size: number; height: number } {
    const values = new Float64Array(POINTS).map((_, i) => this.hazard(pointIn(from, to, i)));
    return { size: roughnessOf(values), height: Math.max(...values) };
  }

  private kinksIn(from: number, to: number): number[] {
    const { size, height } = this.roughness(from, to);
    if (size * to <= 1e-11 * Math.max(height * to, 1e-3) || this.panels++ > MAX_SEARCH_PANELS) return [];
    if (to - from < KINK_WIDTH * to) return [this.kinkIn(from, to)];
    return [...this.kinksIn(from, (from + to) / 2), ...this.kinksIn((from + to) / 2, to)];
  }

  private kinkIn(from: number, to: number): number {
    for (let middle = (from + to) / 2; middle > from && middle < to; middle = (from + to) / 2) {
      if (this.roughness(from, middle).size > this.roughness(middle, to).size) to = middle;
      else from = middle;
    }
    return to;
  }
}

/** The same life with its kinks named. An age is folded into them, as adding it to each time would blur them. */
export function withKinksFound(life: Lifetime): Lifetime {
  const whole = life instanceof RemainingLife ? life.whole : life;
  if (whole instanceof HazardFunction) return new ScannedHazard(life);
  if (!(life instanceof RemainingLife)) return life;
  const { age, factor, breakpoints } = life;
  if (whole instanceof Uniform) {
    return new RemainingLife(new Uniform(breakpoints.at(-2) ?? 0, breakpoints.at(-1)!), 0, factor);
  }
  if (whole instanceof Weibull && whole.location > age) {
    return new Weibull(whole.shape, whole.scale / factor ** (1 / whole.shape), whole.location - age);
  }
  return life;
}

/** `f` of a life at an instant. A Weibull life is asked by the time since its location, where it may be singular. */
export function samplerOf(life: Lifetime, f: (life: Lifetime, t: number) => number): (at: Instant) => number {
  if (!(life instanceof Weibull)) return (at) => logAtInstant((t) => f(life, t), at);
  const unshifted = new Weibull(life.shape, life.scale);
  return (at) => {
    const wear = since(at, life.location);
    return wear > 0 ? f(unshifted, wear) : -Infinity;
  };
}

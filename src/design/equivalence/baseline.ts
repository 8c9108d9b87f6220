// A structure, evaluated once, and what becomes of it when some of its parts change. Only the modules on the paths from
// those parts to the root are looked at. Each is linear in each input, so one changed input moves it by a known slope,
// and several are changed one after another. No two system reliabilities are subtracted, so a rise of 1e-30 beside an
// unreliability of 1e-3 keeps all its digits.
import { remembering } from "../../collections/remembering.js";
import type { Module } from "../../exact/decompose.js";
import { eventOf, isNegated } from "../../exact/logic/literal.js";
import type { Probability } from "../../exact/sensitivity.js";
import { integrate } from "../../numerics/quadrature.js";
import type { Estimate } from "./criterion.js";
import { ROUNDING } from "./decomposed-system.js";
import type { ModuleTree, Paths } from "./module-tree.js";

/** A probability that a slope takes below this share of its baseline has lost a digit, and is evaluated afresh. */
const TRUSTED_SHARE = 0.1;
/** With more changed inputs than this, a module is quicker to integrate along the straight line between its ends. */
const MAX_ONE_BY_ONE = 20;

/** A rise in reliability, with its two ends. */
export interface Change extends Estimate {
  readonly from: Probability;
  readonly to: Probability;
}

const NO_RISE: Estimate = { value: 0, error: 0 };

/** The rise that `change` makes in something that depends on it by this slope. */
export function scaled({ value, error }: Estimate, slope: number): Estimate {
  return { value: slope * value, error: Math.abs(slope) * (error + ROUNDING * Math.abs(value)) };
}

function total(rises: readonly Estimate[]): Estimate {
  return rises.reduce((a, b) => ({ value: a.value + b.value, error: a.error + b.error }), NO_RISE);
}

function between({ from, to }: Change, share: number): Probability {
  return {
    reliability: (1 - share) * from.reliability + share * to.reliability,
    unreliability: (1 - share) * from.unreliability + share * to.unreliability,
  };
}

export class Baseline {
  private readonly chances: Float64Array;
  /** By event, the derivative of its parent's reliability by its own. */
  private readonly slopes: Float64Array;

  /** `points` are in the order of the parts. */
  constructor(
    private readonly tree: ModuleTree,
    points: readonly Probability[],
  ) {
    this.chances = new Float64Array(2 * tree.parents.length);
    this.slopes = new Float64Array(tree.parents.length);
    for (let part = 0; part < points.length; part++) this.set(part, points[part]!);
    const slopes = new Float64Array(tree.parents.length);
    for (const module of tree.modules.values()) {
      module.solver.evaluate(module, this.chances);
      this.differentiate(module, slopes);
      for (let i = 0; i < module.inputs.length; i++) this.slopes[eventOf(module.inputs[i]!)] = slopes[i]!;
    }
  }

  pointOf(event: number): Probability {
    return { reliability: this.chances[2 * event + 1]!, unreliability: this.chances[2 * event]! };
  }

  /** Birnbaum's importance. */
  importanceOf(part: number): number {
    const { parents, root } = this.tree;
    let [event, importance] = [part, isNegated(root) ? -1 : 1];
    for (; parents[event]! >= 0; event = parents[event]!) importance *= this.slopes[event]!;
    return event === eventOf(root) ? importance : 0;
  }

  /** The system, with these parts in the place of its own. */
  systemWith(parts: ReadonlyMap<number, Probability>): Probability {
    const { root } = this.tree;
    const point = this.pointsWith(this.tree.pathsFrom(parts.keys()), (part) => parts.get(part))(
      eventOf(root),
    );
    return isNegated(root) ? { reliability: point.unreliability, unreliability: point.reliability } : point;
  }

  /** The rise in the system's reliability that these changes of its parts make together. */
  riseBy(changes: ReadonlyMap<number, Change>): Estimate {
    const { modules, root } = this.tree;
    const paths = this.tree.pathsFrom(changes.keys());
    const before = this.pointsWith(paths, (part) => changes.get(part)?.from);
    const after = this.pointsWith(paths, (part) => changes.get(part)?.to);
    const riseOf = (event: number): Estimate => {
      const inputs = paths.get(event);
      if (!inputs) return changes.get(event) ?? NO_RISE;
      if (inputs.length === 1) {
        const [{ value, error }, slope] = [riseOf(inputs[0]!), this.slopes[inputs[0]!]!];
        return { value: slope * value, error: Math.abs(slope) * error };
      }
      const moves = inputs.map((input) => {
        const { value, error } = riseOf(input);
        return { value, error, from: before(input), to: after(input) };
      });
      return this.riseOfModule(modules.get(event)!, inputs, moves);
    };
    return scaled(riseOf(eventOf(root)), isNegated(root) ? -1 : 1);
  }

  /** The probabilities of any event, where some parts have those of `partAt`. */
  private pointsWith(paths: Paths, partAt: (part: number) => Probability | undefined) {
    const pointAt: (event: number) => Probability = remembering((event) => {
      const inputs = paths.get(event);
      if (!inputs) return partAt(event) ?? this.pointOf(event);
      const points = inputs.map(pointAt);
      const module = this.tree.modules.get(event)!;
      const moved = inputs.length === 1 && this.movedBy(inputs[0]!, points[0]!);
      return moved || this.withInputs(module, inputs, points, () => this.pointOf(event));
    });
    return pointAt;
  }

  /** The parent of an input that has changed alone, unless its slope would give too few digits. */
  private movedBy(input: number, to: Probability): Probability | undefined {
    const from = this.pointOf(input);
    const { reliability, unreliability } = this.pointOf(this.tree.parents[input]!);
    const rise =
      this.slopes[input]! *
      (from.unreliability < 0.5 ? from.unreliability - to.unreliability : to.reliability - from.reliability);
    if (Math.max(-rise / reliability || 0, rise / unreliability || 0) > 1 - TRUSTED_SHARE) return undefined;
    return { reliability: Math.min(1, reliability + rise), unreliability: Math.min(1, unreliability - rise) };
  }

  private riseOfModule(module: Module, inputs: readonly number[], changes: readonly Change[]): Estimate {
    const slopes = new Float64Array(module.inputs.length);
    const differentiateAt = (points: readonly Probability[]) =>
      this.withInputs(module, inputs, points, () => this.differentiate(module, slopes));
    const termOf = (change: Change, i: number) => scaled(change, slopes[this.tree.positions[inputs[i]!]!]!);
    if (changes.length <= MAX_ONE_BY_ONE) {
      const terms = changes.map((change, i) => {
        differentiateAt(changes.map(({ from, to }, j) => (j < i ? to : from)));
        return termOf(change, i);
      });
      return total(terms);
    }
    const slopeAt = (share: number) => {
      differentiateAt(changes.map((change) => between(change, share)));
      return total(changes.map(termOf));
    };
    const { value, error } = integrate((share) => slopeAt(share).value, [0, 1], { maxSplits: 20 });
    return { value, error: error + slopeAt(0.5).error };
  }

  /** What `read` finds while the module is evaluated with these points for some of its inputs. */
  private withInputs<Result>(
    module: Module,
    inputs: readonly number[],
    points: readonly Probability[],
    read: () => Result,
  ): Result {
    const touched = [...inputs, eventOf(module.output)];
    const saved = touched.map((event) => this.pointOf(event));
    for (let i = 0; i < inputs.length; i++) this.set(inputs[i]!, points[i]!);
    module.solver.evaluate(module, this.chances);
    const result = read();
    for (let i = 0; i < touched.length; i++) this.set(touched[i]!, saved[i]!);
    return result;
  }

  /** The slopes of a module that has just been evaluated, by the events of its inputs and not their literals. */
  private differentiate(module: Module, slopes: Float64Array): void {
    module.solver.differentiate(module, this.chances, slopes);
    for (let i = 0; i < module.inputs.length; i++) if (isNegated(module.inputs[i]!)) slopes[i]! *= -1;
  }

  private set(event: number, { reliability, unreliability }: Probability): void {
    this.chances[2 * event] = unreliability;
    this.chances[2 * event + 1] = reliability;
  }
}

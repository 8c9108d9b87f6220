// What trials are drawn from in importance sampling: a mixture of scenarios, in each of which some events are made
// to occur more often than they do. It is plain data, so that a job can carry it to another thread.

/**
 * The failure of a unit or of a switch-over. It occurs where its uniform variate is at most its last edge, and only
 * then can it matter.
 */
export interface BasicEvent {
  readonly stream: number;
  /** Whether the variate is counted from its upper end, so that to occur is to survive. */
  readonly mirrored: boolean;
  /** The upper ends of the bins that an occurrence falls in, ascending. There is one where its time does not matter. */
  readonly edges: readonly number[];
}

export interface Bias {
  /** An index into the proposal's events. */
  readonly event: number;
  /** The probability that it occurs. */
  readonly chance: number;
  /** How its occurrences are shared among its bins. */
  readonly shape: readonly number[];
}

/** Inputs without a bias keep their own distribution. */
export interface Scenario {
  /** The probability that a trial follows this scenario. */
  readonly share: number;
  readonly biases: readonly Bias[];
  /** In place of biases, earlier mixtures with no event in common, from each of which a scenario is followed. */
  readonly parts?: readonly number[];
}

export interface Proposal {
  readonly events: readonly BasicEvent[];
  /** A trial starts from the last. */
  readonly mixtures: readonly (readonly Scenario[])[];
}

/** A proposal that was tuned for the time with the index `last` in the grid, and serves those from `first` on. */
export interface Stage extends Proposal {
  readonly first: number;
  readonly last: number;
  /** Near the unreliability. Weights are summed as multiples of it, so that their squares do not underflow. */
  readonly scale: number;
  /** The share of the unreliability that no scenario seems to lead to, or null if there is no telling. */
  readonly missed: number | null;
}

export function chanceOf({ edges }: BasicEvent): number {
  return edges.at(-1)!;
}

export function widthOf({ edges }: BasicEvent, bin: number): number {
  return edges[bin]! - (edges[bin - 1] ?? 0);
}

export function naturalShape(event: BasicEvent): number[] {
  return event.edges.map((_, bin) => widthOf(event, bin) / chanceOf(event));
}

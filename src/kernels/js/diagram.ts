// The twin of assembly/diagram.
import type { Diagram, DiagramPasses } from "../diagram/types.js";

export class JsDiagramPasses implements DiagramPasses {
  readonly chances: Float64Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly sums: Float64Array;

  constructor(private readonly diagram: Diagram) {
    this.chances = new Float64Array(2 * (diagram.bounds.length - 1));
    this.values = new Float64Array(2 * diagram.low.length);
    this.weights = new Float64Array(diagram.low.length);
    this.sums = new Float64Array(this.chances.length);
  }

  ascend(): void {
    const { chances, values } = this;
    const { low, high, bounds } = this.diagram;
    for (let v = bounds.length - 2, node = 2; v >= 0; v--) {
      const yes = chances[2 * v]!;
      const no = chances[2 * v + 1]!;
      for (const end = bounds[v]!; node < end; node++) {
        const ifNo = 2 * low[node]!;
        const ifYes = 2 * high[node]!;
        values[2 * node] = no * values[ifNo]! + yes * values[ifYes]!;
        values[2 * node + 1] = no * values[ifNo + 1]! + yes * values[ifYes + 1]!;
      }
    }
  }

  descend(): void {
    const { chances, values, weights, sums } = this;
    const { low, high, bounds } = this.diagram;
    for (let v = 0; v < bounds.length - 1; v++) {
      const yes = chances[2 * v]!;
      const no = chances[2 * v + 1]!;
      let firstRise = 0;
      let secondRise = 0;
      let firstTerms = 0;
      let secondTerms = 0;
      for (let node = bounds[v + 1]!, end = bounds[v]!; node < end; node++) {
        const weight = weights[node]!;
        const ifNo = low[node]!;
        const ifYes = high[node]!;
        weights[ifNo]! += no * weight;
        weights[ifYes]! += yes * weight;
        const both = values[2 * ifYes]! + values[2 * ifNo]!;
        if (both < 1) {
          firstRise += weight * (values[2 * ifYes]! - values[2 * ifNo]!);
          firstTerms += weight * both;
        } else {
          secondRise += weight * (values[2 * ifYes + 1]! - values[2 * ifNo + 1]!);
          secondTerms += weight * (values[2 * ifYes + 1]! + values[2 * ifNo + 1]!);
        }
      }
      sums[2 * v] = firstRise - secondRise;
      sums[2 * v + 1] = firstTerms + secondTerms;
    }
  }
}

// Rows of samples, and functions of whole rows by the row kernels, which are several times as fast as those of JS.
import type { Backend } from "../kernels/backend.js";
import type { TableOptions } from "../kernels/random/table.js";
import type { Row } from "../kernels/rows.js";
import { normalScores } from "../simulation/lifetime/lives.js";
import { type Workspace, workspaceOn } from "../simulation/workspace.js";

export const BLOCK = 512;
export const newRow = (value = 0) => new Float64Array(BLOCK).fill(value);

export class RowFunctions {
  readonly width = BLOCK;
  private readonly space: Workspace;

  constructor(backend: Backend | undefined) {
    this.space = workspaceOn(backend);
  }

  /** Independent standard normal scores. */
  drawScores(out: Float64Array, seed: number, block: number, stream: number): void {
    const { space } = this;
    this.fill(out, () => space.apply(normalScores(space), space.streams(seed, block)(stream)));
  }

  exponentiate(values: Float64Array): void {
    this.fill(values, () => {
      const row = this.rowOf(values);
      this.space.operations.exponential(row, row);
      return row;
    });
  }

  /** f must be monotone. */
  apply(f: (x: number) => number, values: Float64Array, out: Float64Array, options: TableOptions): void {
    this.fill(out, () => this.space.apply(this.space.tabulate(f, options), this.rowOf(values)));
  }

  private rowOf(values: Float64Array): Row {
    const row = this.space.row();
    this.space.numbers.set(values, row / 8);
    return row;
  }

  private fill(out: Float64Array, make: () => Row): void {
    const row = this.space.use(this, BLOCK, make);
    out.set(this.space.view(row));
    this.space.release(row);
  }
}

// The way back from a drawing to the model as it is written.
import type { FieldPath } from "../../errors.js";

export type DiagramView = "blocks" | "faultTree";

/** A box, a gate or a block of a drawing. They are listed in reading order, each block before its members. */
export interface Spot {
  /** No other in the drawing has it, and it outlasts edits elsewhere in the model. */
  readonly id: string;
  /** The `id` of the block that it is a member of. */
  readonly parent?: string;
  readonly kind: "unit" | "block";
  /** Its name and what it is, for those who cannot see it. */
  readonly label: string;
  /** Where its parent names or holds it: `system.series[1]`. The units of a counted component have one mention. */
  readonly mention: FieldPath;
  /** `components.pump` or `blocks.train`; for a block without a name, its mention. */
  readonly definition: FieldPath;
  /** Whether it is a block that is drawn as one box. */
  readonly folded: boolean;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

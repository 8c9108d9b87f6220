// The way back from a drawing to the model as it is written.
import type { FieldPath } from "../../errors.js";

export const VIEWS = ["blocks", "faultTree"] as const;
export type DiagramView = (typeof VIEWS)[number];

/**
 * A box, a gate or a block of a drawing. They are listed in reading order, each block before its members. An open
 * block lies around its members in a block diagram, and above them in a fault tree.
 */
export interface Spot {
  /** No other in the drawing has it, it is the same in both views, and it outlasts edits elsewhere in the model. */
  readonly id: string;
  /** The `id` of the block that it is a member of. The system, each phase's system and each dependency have none. */
  readonly parent?: string;
  readonly kind: "unit" | "block";
  /** Its name and what it is, for those who cannot see it. */
  readonly label: string;
  /**
   * Where its parent names or holds it: `system.series[1]`. The units of a counted component have one mention. A
   * common cause, which no block names, has its definition.
   */
  readonly mention: FieldPath;
  /** `components.pump`, `blocks.train` or `commonCause.flood`; for a block without a name, its mention. */
  readonly definition: FieldPath;
  /** Whether it is a block that is drawn as one box. A shared block is so in all its places but one. */
  readonly folded: boolean;
  /** How many members of its parent it stands for: more than 1 only in a stack. The paths are those of the first. */
  readonly count: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

// What the diagram, the forms and the table can do to a model. Each edit becomes a change to its text.
import type { FieldPath } from "../../errors.js";

/** A unit or a block, as the text has it. */
export interface Selection {
  /** Where a block names or holds it. A component that is chosen in the table has none. */
  readonly mention?: FieldPath;
  readonly definition: FieldPath;
}

export type BlockKind =
  "series" | "parallel" | "kOutOfN" | "standby" | "loadSharing" | "failsInOrder" | "failsFirst";

/** `at`, `from` and `to` are mentions. */
export type Edit =
  /** A value that is undefined removes its key. Mappings on the way are made as needed. */
  | { readonly type: "set"; readonly fields: readonly (readonly [FieldPath, unknown])[] }
  /** Renames a component or a block wherever it is named. */
  | { readonly type: "rename"; readonly definition: FieldPath; readonly name: string }
  /** A new component. Without `at` it joins the whole system, or starts one in an empty text. */
  | { readonly type: "add"; readonly at?: FieldPath; readonly as: "series" | "parallel" | "spare" }
  /** Gives a component that is already defined a place in the system. */
  | {
      readonly type: "place";
      readonly name: string;
      readonly at?: FieldPath;
      readonly as: "series" | "parallel";
    }
  | { readonly type: "wrap"; readonly at: FieldPath; readonly kind: BlockKind }
  /** Makes a block one of another kind, with the same members. */
  | { readonly type: "convert"; readonly definition: FieldPath; readonly kind: BlockKind }
  /** An independent copy, beside it. */
  | { readonly type: "duplicate"; readonly at: FieldPath }
  | { readonly type: "delete"; readonly selection: Selection }
  | {
      readonly type: "move";
      readonly from: FieldPath;
      readonly to: FieldPath;
      /** `before` and `after` are in series with `to`, `above` and `below` in parallel, or beside it in a group. */
      readonly side: "before" | "after" | "above" | "below";
    };

export interface TextChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export interface Edited {
  readonly changes: readonly TextChange[];
  /** What the user would go on with, in the new text. */
  readonly selection?: Selection;
}

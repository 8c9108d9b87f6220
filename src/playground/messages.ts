// What the page and its worker say to each other. The page sends one request at a time, and cancels it by ending
// the worker.
import type { Choice, FieldPath } from "../errors.js";
import type { InputKind } from "../model/kind.js";
import type { Diagram, DrawingOptions } from "../report/diagram/diagram.js";
import type { DiagramView } from "../report/diagram/spot.js";
import type { Section } from "../report/section.js";

/** For each option of a reader: the values that the user has chosen, and those that were offered. */
export type Answers = Readonly<Record<string, { chosen: readonly string[]; among: readonly string[] }>>;

export interface OpenFile {
  readonly name: string;
  readonly text: string;
  readonly answers?: Answers;
}

/** The file in the editor, and any that are open beside it. */
export interface Draft extends OpenFile {
  readonly others?: readonly OpenFile[];
}

export type Task =
  "overview" | "simulation" | "importance" | "equivalence" | "sweep" | "benchmark" | "report";

/** The fields of a tab's form, as typed. */
export type Settings = Readonly<Record<string, string>>;

export interface Request {
  readonly draft: Draft;
  readonly task: Task;
  readonly settings: Settings;
  /** Asks for the criticalities too, once the task is done. */
  readonly shade?: boolean;
}

/** Without a view, a file is drawn as its format would have it. */
export interface DiagramRequest {
  readonly draft: Draft;
  readonly task: "diagram";
  readonly options: DrawingOptions;
}

export type Shading = Pick<DrawingOptions, "criticalities" | "shading">;

export interface BoardDiagram extends Diagram {
  readonly view: DiagramView;
}

export interface Outline {
  readonly kind: InputKind | "lifeData";
  readonly title: string;
  readonly components: readonly string[];
  /** Those that can be swept. */
  readonly parameters: readonly string[];
}

export interface Fault {
  readonly message: string;
  /** Whether it lies in the text, rather than in the settings or the method. */
  readonly inText: boolean;
  readonly line?: number;
  /** Nothing is wrong but that the model has no system yet. */
  readonly isUnstarted?: boolean;
  /** The answers that would settle it. */
  readonly choices?: readonly Choice[];
  /** For a form: the field at fault, and the message without its place. */
  readonly field?: { readonly path: FieldPath; readonly reason: string };
}

export type Reply =
  | { readonly type: "outline"; readonly outline: Outline }
  /** A section replaces the one that had its index. `progress` is the share of the work that is done. */
  | {
      readonly type: "section";
      readonly index: number;
      readonly section: Section;
      readonly progress?: number;
    }
  | { readonly type: "diagram"; readonly diagram: BoardDiagram }
  | { readonly type: "shading"; readonly shading: Shading }
  | { readonly type: "done"; readonly fault?: Fault };

/** Shows a section at once. */
export type Show = (index: number, section: Section, progress?: number) => void;

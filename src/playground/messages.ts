// What the page and its worker say to each other. The page sends one request at a time, and cancels it by ending
// the worker.
import type { InputKind } from "../model/kind.js";
import type { Section } from "../report/section.js";

/** The text in the editor, and the name of its file. */
export interface Draft {
  readonly name: string;
  readonly text: string;
}

export type Task =
  "overview" | "simulation" | "importance" | "equivalence" | "sweep" | "benchmark" | "report";

/** The fields of a tab's form, as typed. */
export type Settings = Readonly<Record<string, string>>;

export interface Request {
  readonly draft: Draft;
  readonly task: Task;
  readonly settings: Settings;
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
  | { readonly type: "done"; readonly fault?: Fault };

/** Shows a section at once. */
export type Show = (index: number, section: Section, progress?: number) => void;

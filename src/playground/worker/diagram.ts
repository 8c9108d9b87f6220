// The drawing for the board. It needs the model to be valid, and nothing to be computed.
import { InputError } from "../../errors.js";
import type { Source } from "../../formats/document.js";
import type { SystemModel } from "../../model/types.js";
import { diagramOf } from "../../report/diagram/diagram.js";
import type { BoardDiagram, DiagramRequest, Draft } from "../messages.js";
import { formatOf } from "./read.js";

export function boardDiagram(model: SystemModel, { draft, options }: DiagramRequest): BoardDiagram {
  const view = options.view ?? (formatOf(draft) === "model" ? "blocks" : "faultTree");
  // In the narrow rows of a phone a tree would be tall, and so be fitted smaller still.
  const width = view === "blocks" ? options.width : undefined;
  return { ...diagramOf(model, { ...options, view, width, legendApart: options.width ?? Infinity }), view };
}

/** Whether a model was refused only because it is blank, or has no system. */
export function isUnstarted(error: unknown, draft: Draft, source: Source | undefined): boolean {
  if (!(error instanceof InputError) || formatOf(draft) !== "model") return false;
  if (!source) return !/^[^\S\n]*[^#\s]/m.test(draft.text);
  const isOfWhole = ["system", "components"].includes(String(error.place.path));
  return isOfWhole && ((source.value as Partial<SystemModel>).system ?? null) === null;
}

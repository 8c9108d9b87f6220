import { InputError } from "../../errors.js";
import { kindOf } from "../../model/kind.js";
import { resolveModel } from "../../parameters/resolve.js";
import { Arranger } from "./arrange.js";
import type { Mapping } from "./data.js";
import { readText, rewrite } from "./rewrite.js";
import type { Edit, Edited, Selection } from "./types.js";

function faultOf(work: () => unknown): InputError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function arrange(model: Mapping, edit: Edit): Selection | undefined {
  const arranger = new Arranger(model);
  if (edit.type === "set") return arranger.set(edit.fields);
  if (kindOf(model) !== "system") throw new InputError("This text is no system of units. Change it as text.");
  return arranger[edit.type](edit as never);
}

/**
 * Throws an InputError where the edit cannot be made, or would spoil a valid model. Only `set` is not checked so, as
 * a form may need several steps from one valid model to the next.
 */
export function applyEdit(text: string, edit: Edit): Edited {
  if (faultOf(() => readText(text)))
    throw new InputError(
      "Only a model in YAML or JSON can be changed from here. Mend the text, or convert it.",
    );
  let selection: Selection | undefined;
  const { changes, before, after } = rewrite(
    text,
    (model) => (selection = arrange(model, edit)),
    edit.type === "delete",
  );
  const fault = edit.type === "set" ? undefined : faultOf(() => resolveModel(after));
  if (fault && !faultOf(() => resolveModel(before)))
    throw new InputError(`That would leave the model with an error. ${fault.message}.`);
  return { changes, selection };
}

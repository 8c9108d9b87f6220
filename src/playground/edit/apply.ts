import { InputError, LimitError } from "../../errors.js";
import { dataTablesOf } from "../../formats/data-tables.js";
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

/** The page has not read a model's tables of records, and any will do to check the rest. */
const SOME_RECORDS = { failures: [1, 2, 4] };

/** The first error in a model, if it has one. */
export const faultIn = (model: Mapping) =>
  faultOf(() => {
    const { tables, fill } = dataTablesOf(model);
    resolveModel(fill(tables.map(() => SOME_RECORDS)));
  });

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
  const unreadable = faultOf(() => readText(text));
  if (unreadable instanceof LimitError) throw unreadable;
  if (unreadable) throw new InputError("The text cannot be read as a model. Mend it first.");
  let selection: Selection | undefined;
  const { changes, before, after } = rewrite(
    text,
    (model) => (selection = arrange(model, edit)),
    edit.type === "delete",
  );
  const fault = edit.type === "set" ? undefined : faultIn(after);
  if (fault && !faultIn(before))
    throw new InputError(`That would leave the model with an error. ${fault.message}.`);
  return { changes, selection };
}

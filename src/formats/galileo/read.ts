// Reads a dynamic fault tree in the format of Galileo (Sullivan, Dugan and Coppit, 1999) as a Bathtub model.
import type { FieldPath } from "../../errors.js";
import { RESERVED_NAMES } from "../../model/fields.js";
import { resolveSystem } from "../../model/resolve.js";
import { listSome } from "../../model/suggest.js";
import type { Block, Model } from "../../model/types.js";
import { locateError } from "../document.js";
import type { Source } from "../source.js";
import { decodeText, inFile } from "../text.js";
import { Constraints, type Draft } from "./constraints.js";
import { checkDormancy, settleDormancy } from "./dormancy.js";
import { type Tree, treeOf } from "./elements.js";
import { componentOf } from "./events.js";
import { blockOf, checkNoTies } from "./gates.js";
import { SpareModules } from "./spare-modules.js";

const WITH_REPAIR =
  "With repair, spares, priority gates and dependencies follow Bathtub's rules, which may differ from DFTCalc's.";

/** A model reserves a few names, and takes `A.1` for the first unit of a component `A`. */
function renameTaken({ elements }: Tree, notes: Set<string>): void {
  const types = new Map(elements.map(({ name, type }) => [name, type]));
  const taken = elements.filter(
    ({ name }) =>
      RESERVED_NAMES.includes(name) || (name.endsWith(".1") && types.get(name.slice(0, -2)) === "event"),
  );
  if (taken.length === 0) return;
  const names = listSome(
    taken.map(({ name }) => name),
    3,
  );
  notes.add(`An underscore is added to names that mean something else in a model: ${names}.`);
  for (const element of taken) while (types.has(element.name)) element.name += "_";
}

function draftOf({ elements }: Tree, notes: Set<string>): Draft {
  const events = elements.filter(({ type }) => type === "event");
  const components = new Map(events.map((event) => [event.name, componentOf(event, notes)]));
  const blocks = new Map<string, Block>();
  for (const element of elements) {
    const block = blockOf(element);
    if (block) blocks.set(element.name, block);
  }
  const repaired = [...components.values()].some(({ repair }) => repair);
  if (repaired && elements.some(({ type }) => !["event", "and", "or", "vote"].includes(type)))
    notes.add(WITH_REPAIR);
  return { components, blocks, lines: new Map(elements.map(({ name, line }) => [name, line])), repaired };
}

function sourceOf(tree: Tree, file: string | undefined): Source & { readonly value: Model } {
  const notes = new Set<string>();
  renameTaken(tree, notes);
  const draft = draftOf(tree, notes);
  const modules = new SpareModules(tree);
  const sleepers = settleDormancy(modules, draft.components);
  const { dependencies } = new Constraints(tree.elements, draft);
  const top = tree.top.name;
  const unread = modules.unreadClaimants().map(({ name }) => name);
  const value: Model = {
    version: 1,
    name: top,
    ...(notes.size > 0 && { notes: [...notes] }),
    components: Object.fromEntries(draft.components),
    blocks: Object.fromEntries(draft.blocks),
    ...(dependencies.length > 0 && { dependencies }),
    // This works just while the top does, and makes the others part of the model.
    system: unread.length > 0 ? { parallel: [top, { series: [top, ...unread] }] } : top,
  };
  const locate = ([, key = top]: FieldPath) => ({ file, line: draft.lines.get(key) ?? tree.top.line });
  const source = { value, locate };
  try {
    resolveSystem(value);
  } catch (error) {
    throw locateError(error, source);
  }
  // These rely on the checks of a model, for cycles and depth.
  tree.elements.forEach(checkNoTies);
  checkDormancy(modules, sleepers);
  return source;
}

export function readGalileo(content: string | Uint8Array, file?: string): Source & { readonly value: Model } {
  return inFile(file, () => sourceOf(treeOf(decodeText(content)), file));
}

/** The model that a Galileo `.dft` file describes. A refusal names the line, and `file` if it is given. */
export function parseGalileo(content: string | Uint8Array, file?: string): Model {
  return readGalileo(content, file).value;
}

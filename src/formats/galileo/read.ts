// Reads a dynamic fault tree in the format of Galileo (Sullivan, Dugan and Coppit, 1999) as a Bathtub model.
import type { FieldPath } from "../../errors.js";
import { resolveSystem } from "../../model/resolve.js";
import type { Block, Model } from "../../model/types.js";
import { locateError, type Source } from "../document.js";
import { decodeText, inFile } from "../text.js";
import { Constraints, type Draft } from "./constraints.js";
import { type Tree, treeOf } from "./elements.js";
import { componentOf } from "./events.js";
import { blockOf } from "./gates.js";
import { SpareModules } from "./spare-modules.js";

const WITH_REPAIR =
  "With repair, spares, priority gates and dependencies follow Bathtub's rules, which may differ from DFTCalc's.";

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
  const draft = draftOf(tree, notes);
  const modules = new SpareModules(tree);
  modules.settleDormancy(draft.components);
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
  const source = { value, locate: ([, key = top]: FieldPath) => ({ file, line: draft.lines.get(key) }) };
  try {
    resolveSystem(value);
  } catch (error) {
    throw locateError(error, source);
  }
  modules.check();
  return source;
}

export function readGalileo(content: string | Uint8Array, file?: string): Source & { readonly value: Model } {
  return inFile(file, () => sourceOf(treeOf(decodeText(content)), file));
}

/** The model that a Galileo `.dft` file describes. A refusal names the line, and `file` if it is given. */
export function parseGalileo(content: string | Uint8Array, file?: string): Model {
  return readGalileo(content, file).value;
}

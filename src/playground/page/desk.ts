// The hub of the page. The diagram, the forms and the table read the text here, and change it only through here.
import { type FieldPath, InputError } from "../../errors.js";
import { applyEdit } from "../edit/apply.js";
import { areEqual, type Mapping, valueAt } from "../edit/data.js";
import { Outline } from "../edit/outline.js";
import { isBlank, type Reading, readText } from "../edit/rewrite.js";
import type { Edit, Selection } from "../edit/types.js";
import { formatOf, readDraft } from "../worker/read.js";
import { byId, warn } from "./dom.js";
import type { Cause } from "./editor.js";
import type { Workbench } from "./workbench.js";

const PAUSE_MILLISECONDS = 150;

function ifReadable<Read>(read: () => Read): Read | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export class Desk {
  private chosen: Selection | undefined;
  private read: { readonly source: Reading | undefined } | undefined;
  private pause: number | undefined;
  private refusal: Element | null = null;
  private readonly changeListeners: ((isAnotherFile: boolean) => void)[] = [];
  private readonly selectListeners: ((selection: Selection | undefined) => void)[] = [];

  constructor(private readonly workbench: Workbench) {
    workbench.editor.watch((cause) => this.onText(cause));
  }

  get text(): string {
    return this.workbench.editor.text;
  }

  /** The text as plain data, unchecked. Undefined while it does not parse, is too long, or is not YAML or JSON. */
  get model(): Readonly<Mapping> | undefined {
    this.read ??= {
      source: isBlank(this.text) || this.isForeign ? undefined : ifReadable(() => readText(this.text)),
    };
    return this.read.source?.data;
  }

  /** Whether it is in another format, such as a fault tree's, which is edited only as text. */
  get isForeign(): boolean {
    return formatOf(this.workbench.draft) !== "model";
  }

  get selection(): Selection | undefined {
    return this.chosen;
  }

  /** Also shows its line in the editor. */
  select(selection: Selection | undefined): void {
    this.chosen = selection;
    const line = selection && this.lineOf(selection.definition);
    if (line !== undefined) this.workbench.editor.show(line);
    for (const listener of this.selectListeners) listener(selection);
  }

  /** One step of the editor's history, or more of the last. Returns whether it was made; if not, the user is told why. */
  edit(edit: Edit, continues = false): boolean {
    try {
      if (this.isForeign) throw new InputError("This format is edited as text. Convert it to a model first.");
      const { changes, selection: next } = applyEdit(this.text, edit);
      // A new name or kind leaves it where it was chosen.
      const staysPut = next && "definition" in edit && areEqual(edit.definition, this.chosen?.definition);
      const selection = staysPut
        ? { ...this.chosen, definition: next.definition }
        : (next ?? (edit.type === "delete" ? undefined : this.chosen));
      const isAnother = selection !== this.chosen;
      this.chosen = selection;
      this.workbench.editor.change(changes, continues);
      if (isAnother) this.select(this.chosen);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(error.message);
      return false;
    }
  }

  /** Says why a change was not made, until the text changes. */
  refuse(reason: string): void {
    warn(reason, this.workbench.isForeign ? [this.workbench.converter()] : []);
    this.refusal = byId("warning").firstElementChild;
  }

  undo(): void {
    this.workbench.editor.undo();
  }

  redo(): void {
    this.workbench.editor.redo();
  }

  /** In a field, the keys for undo are the browser's only while something is typed there and not yet entered. */
  offerUndo(element: HTMLElement): void {
    element.addEventListener("keydown", (event) => {
      const { type, value, defaultValue } = event.target as HTMLInputElement;
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if ((key !== "z" && key !== "y") || (type === "text" && value !== defaultValue)) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) this.redo();
      else this.undo();
    });
  }

  /** At once after an edit, an undo or another file, and after a short pause in typing. */
  onChange(listener: (isAnotherFile: boolean) => void): void {
    this.changeListeners.push(listener);
  }

  onSelect(listener: (selection: Selection | undefined) => void): void {
    this.selectListeners.push(listener);
  }

  private lineOf(path: FieldPath): number | undefined {
    const source = this.isForeign
      ? ifReadable(() => readDraft(this.workbench.draft))
      : this.model && this.read?.source;
    const { file, line } = source?.locate(path) ?? {};
    return (file ?? this.workbench.draft.name) === this.workbench.draft.name ? line : undefined;
  }

  /** Whether the text still has it there. */
  private holds({ mention, definition }: Selection): boolean {
    const { model } = this;
    if (!model) return true;
    if ([definition, mention ?? []].some((path) => valueAt(model, path) === undefined)) return false;
    // After an undo, another member may stand at the mention.
    const outline = new Outline(model);
    const isNamed = mention && typeof valueAt(model, mention) === "string" && definition.length === 2;
    return (
      !isNamed ||
      areEqual(mention, definition) ||
      outline.namesUnder([outline.siteAt(...mention)]).has(`${definition[1]}`)
    );
  }

  private onText(cause: Cause): void {
    const tell = () => {
      const isLost = this.chosen && (cause === "load" || !this.holds(this.chosen));
      if (isLost) this.chosen = undefined;
      for (const listener of this.changeListeners) listener(cause === "load");
      if (isLost) this.select(undefined);
    };
    this.read = undefined;
    this.refusal?.parentElement?.replaceChildren();
    clearTimeout(this.pause);
    if (cause === "typing") this.pause = window.setTimeout(tell, PAUSE_MILLISECONDS);
    else tell();
  }
}

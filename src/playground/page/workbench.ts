// The model side of the page: the editor, and the ways in which a text comes into it and leaves it.
import type { EditorState } from "@codemirror/state";
import type { Choice, InputError } from "../../errors.js";
import { writeYaml } from "../../formats/write-yaml.js";
import { draftOf, filesOf, stemOf } from "../draft.js";
import type { Answers, Draft } from "../messages.js";
import { formatOf, groupOf, readDraft } from "../worker/read.js";
import { button, byId, download, html, warn } from "./dom.js";
import { keepDraft, lastEdit, restoreDraft } from "./drafts.js";
import { Editor } from "./editor.js";
import { dropLink, linkedDraft, linkTo } from "./link.js";
import { openFiles } from "./opening.js";
import { Questions } from "./questions.js";

const PAUSE_MILLISECONDS = 300;
const LAST_EDIT = "last edit";

const EXAMPLES: readonly Draft[] = GALLERY.flatMap(({ examples }) => examples);

const warnOf = (error: Error) => warn(error.message);

export interface Listener {
  /** At each keystroke. */
  edited(): void;
  /** After a pause in typing, and when another file has been loaded. */
  changed(isAnotherFile: boolean): void;
}

export class Workbench {
  readonly editor: Editor;
  private readonly gallery = byId<HTMLSelectElement>("gallery");
  private readonly picker = byId<HTMLInputElement>("file");
  private readonly questions = new Questions(byId("questions"), (answers) => this.keepAnswers(answers));
  /** The files that are not in the editor, as they were left there. */
  private readonly left = new Map<string, EditorState>();
  /** The draft, but for the text in the editor. */
  private rest: Omit<Draft, "text">;
  private isAdding = false;
  private pause: number | undefined;
  private unstored = false;

  constructor(private readonly listener: Listener) {
    const { text, ...rest } = restoreDraft() ?? EXAMPLES[0]!;
    this.rest = rest;
    this.editor = new Editor(byId("editor"), text, () => this.onEdit());
    this.offerExamples();
    this.offerFiles();
    this.showName(text);
    byId("share").onclick = () => this.share().catch(warnOf);
    addEventListener("hashchange", () => this.followLink());
    addEventListener("pagehide", () => this.storeEdit());
    addEventListener("beforeunload", (event) => {
      this.storeEdit();
      if (this.unstored) event.preventDefault();
    });
  }

  get draft(): Draft {
    return { ...this.rest, text: this.editor.text };
  }

  get isForeign(): boolean {
    return ["openPsa", "galileo"].includes(formatOf(this.draft));
  }

  /** "Your last edit" brings the fault tree back. */
  converter(): HTMLElement {
    return button(
      "Convert to a model",
      "Write it as a Bathtub model, which can be edited in the diagram",
      () => {
        byId("warning").replaceChildren();
        try {
          const text = writeYaml(readDraft(this.draft).value as object);
          this.store(true);
          this.load({ name: this.nameFor(".yaml"), text });
        } catch (error) {
          warnOf(error as Error);
        }
      },
    );
  }

  /** The name of a file that is made from this one. */
  nameFor(ending: string): string {
    return stemOf(this.rest.name) + ending;
  }

  /** Loads the model in the address, and returns whether there was one. */
  async followLink(): Promise<boolean> {
    const draft = await linkedDraft().catch(warnOf);
    if (draft) this.load(draft);
    return Boolean(draft);
  }

  /** Shows the answers so far, and offers those that the reader asks for. */
  ask(choices: readonly Choice[] = []): void {
    const { draft } = this;
    const { answers = {} } = groupOf(draft)[0]!;
    this.questions.show({ answers, choices, isRecords: formatOf(draft) === "records" });
  }

  private keepAnswers(answers: Answers): void {
    const { draft } = this;
    const { name } = groupOf(draft)[0]!;
    const files = filesOf(draft).map((file) => (file.name === name ? { ...file, answers } : file));
    const { text: _, ...rest } = draftOf(files, draft.name);
    this.rest = rest;
    this.store(true);
    this.listener.changed(false);
  }

  /** `isTurn` where it has the files that are open, so that undo must not bring the text of one into another. */
  load({ text, ...rest }: Draft, isTurn = false): void {
    this.storeEdit();
    const { name } = this.rest;
    this.rest = rest;
    if (!isTurn) this.left.clear();
    if (isTurn && name !== rest.name) this.left.set(name, this.editor.turnTo(text, this.left.get(rest.name)));
    else if (!isTurn || text !== this.editor.text) this.editor.load(text);
    this.store(isTurn && this.unstored);
    this.ask();
    this.listener.changed(true);
  }

  /** "Your last edit" brings it back. */
  private close(): void {
    this.store(true);
    const { others = [] } = this.rest;
    this.load(draftOf(others, others[0]!.name), true);
  }

  private onEdit(): void {
    clearTimeout(this.pause);
    this.listener.edited();
    this.pause = window.setTimeout(() => {
      this.storeEdit();
      this.listener.changed(false);
    }, PAUSE_MILLISECONDS);
  }

  private storeEdit(): void {
    if (this.pause === undefined) return;
    clearTimeout(this.pause);
    this.pause = undefined;
    this.store(true);
  }

  private store(edited: boolean): void {
    const { draft } = this;
    const stored = keepDraft(draft, edited);
    if (stored) dropLink();
    else if (edited && !this.unstored)
      warn("The browser cannot keep this text through a reload. Save it as a file.");
    this.unstored = edited && !stored;
    this.showName(draft.text);
  }

  private showName(text: string): void {
    byId("file-name").textContent = this.rest.name;
    this.showFiles();
    this.gallery.value = EXAMPLES.find((example) => example.text === text)?.name ?? "";
    byId("last-edit").hidden = lastEdit() === undefined;
  }

  private offerExamples(): void {
    const groups = GALLERY.map(({ heading, examples }) =>
      html(
        "optgroup",
        { label: heading },
        ...examples.map(({ name, title }) => html("option", { value: name }, title)),
      ),
    );
    this.gallery.append(html("option", { id: "last-edit", value: LAST_EDIT }, "Your last edit"), ...groups);
    this.gallery.onchange = () => {
      const { value } = this.gallery;
      const draft = value === LAST_EDIT ? lastEdit() : EXAMPLES.find(({ name }) => name === value);
      if (draft) this.load(draft);
      this.gallery.value = value;
    };
  }

  /** Where there are several files, or could be. */
  private showFiles(): void {
    const { draft } = this;
    const tabs = filesOf(draft).map(({ name }) => {
      const tab = button(name, `Show ${name}`, () => {
        this.load(draftOf(filesOf(this.draft), name), true);
        byId("files").querySelector<HTMLElement>("[aria-pressed=true]")!.focus();
      });
      tab.setAttribute("aria-pressed", String(name === draft.name));
      return tab;
    });
    const add = button("Add files", "Open more files of this model", () => this.pick(true));
    const close = button("Close", `Close ${draft.name}`, () => this.close());
    const alone = ["openPsa", "prism"].includes(formatOf(draft)) ? [add] : [];
    byId("files").replaceChildren(...(tabs.length > 1 ? [...tabs, add, close] : alone));
    if (this.isForeign) byId("files").append(this.converter());
  }

  private async open(files: File[], isAdding: boolean, sheets = new Map<string, string>()): Promise<void> {
    if (files.length === 0) return;
    try {
      const { draft, isAdded } = await openFiles(files, this.draft, isAdding, sheets);
      this.load(draft, isAdded);
      byId("warning").replaceChildren();
    } catch (error) {
      const { reason, place: { file = "" } = {}, choices: [asked] = [] } = error as InputError;
      const buttons = asked?.values.map((sheet) =>
        button(sheet, "Open this sheet", () => this.open(files, isAdding, sheets.set(file, sheet))),
      );
      if (buttons && !(error as InputError).place.option)
        warn(`Which sheet of ${file} holds the records?`, buttons);
      else warn(`${file || "The files"} cannot be opened: ${reason}.`);
    }
  }

  private pick(isAdding: boolean): void {
    this.isAdding = isAdding;
    this.picker.click();
  }

  private offerFiles(): void {
    byId("open").onclick = () => this.pick(false);
    this.picker.onchange = async () => {
      await this.open([...this.picker.files!], this.isAdding);
      this.picker.value = "";
      this.isAdding = false;
    };
    // Ahead of the editor, which would put the text of a dropped file into its own.
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "drop") this.open([...event.dataTransfer.files], false);
    };
    for (const type of ["dragover", "drop"] as const) addEventListener(type, onDrag, { capture: true });
    byId("save").onclick = () => download(this.rest.name, "application/octet-stream", this.editor.text);
  }

  private async share(): Promise<void> {
    const field = byId<HTMLInputElement>("link");
    field.value = await linkTo(this.draft);
    const copied = await navigator.clipboard?.writeText(field.value).then(
      () => true,
      () => false,
    );
    byId("link-state").textContent = copied ? "It has been copied." : "Copy it from here.";
    byId<HTMLDialogElement>("link-dialog").showModal();
    field.select();
  }
}

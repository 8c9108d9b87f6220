// The model side of the page: the editor, and the ways in which a text comes into it and leaves it.
import type { InputError } from "../../errors.js";
import { readSheet } from "../../formats/life-data/workbook.js";
import { decodeText, isWorkbook } from "../../formats/text.js";
import type { Draft } from "../messages.js";
import { button, byId, download, html, warn } from "./dom.js";
import { keepDraft, lastEdit, restoreDraft } from "./drafts.js";
import { Editor } from "./editor.js";
import { dropLink, linkedDraft, linkTo } from "./link.js";

const PAUSE_MILLISECONDS = 300;
const MAX_FILE_BYTES = 32e6;
const LAST_EDIT = "last edit";

const EXAMPLES: readonly Draft[] = GALLERY.flatMap(({ examples }) => examples);

const warnOf = (error: Error) => warn(error.message);

/** A workbook opens as the CSV of one of its sheets. */
async function readFile(file: File, sheet?: string): Promise<Draft> {
  if (file.size > MAX_FILE_BYTES) throw new Error("it is past the limit of 32 MB; use the command");
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!isWorkbook(bytes)) return { name: file.name, text: decodeText(bytes) };
  return { name: `${file.name.replace(/\.\w+$/, "")}.csv`, text: (await readSheet(bytes, sheet)).text };
}

export interface Listener {
  /** At each keystroke. */
  edited(): void;
  /** After a pause in typing, and when another file has been loaded. */
  changed(isAnotherFile: boolean): void;
}

export class Workbench {
  readonly editor: Editor;
  private readonly gallery = byId<HTMLSelectElement>("gallery");
  private name: string;
  private pause: number | undefined;
  private unstored = false;

  constructor(private readonly listener: Listener) {
    const { name, text } = restoreDraft() ?? EXAMPLES[0]!;
    this.name = name;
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
    return { name: this.name, text: this.editor.text };
  }

  /** The name of a file that is made from this one. */
  nameFor(ending: string): string {
    return this.name.replace(/\.\w+$/, "") + ending;
  }

  /** Loads the model in the address, and returns whether there was one. */
  async followLink(): Promise<boolean> {
    const draft = await linkedDraft().catch(warnOf);
    if (draft) this.load(draft);
    return Boolean(draft);
  }

  private load({ name, text }: Draft): void {
    this.storeEdit();
    this.name = name;
    this.editor.load(text);
    this.store(false);
    this.listener.changed(true);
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
    byId("file-name").textContent = this.name;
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

  private async open(file: File, sheet?: string): Promise<void> {
    try {
      this.load(await readFile(file, sheet));
      if (sheet !== undefined) byId("warning").replaceChildren();
    } catch (error) {
      const { message, choices: [sheets] = [] } = error as InputError;
      const buttons = sheets?.values.map((name) =>
        button(name, "Open this sheet", () => this.open(file, name)),
      );
      if (buttons) warn(`Which sheet of ${file.name} holds the records?`, buttons);
      else warn(`${file.name} cannot be opened: ${message}.`);
    }
  }

  private offerFiles(): void {
    const picker = byId<HTMLInputElement>("file");
    byId("open").onclick = () => picker.click();
    picker.onchange = async () => {
      const [file] = picker.files ?? [];
      if (file) await this.open(file);
      picker.value = "";
    };
    byId("save").onclick = () => download(this.name, "application/octet-stream", this.editor.text);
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

// The form of the selection. It keeps no data: each change goes to the text, and comes back from there.
import { isBlank } from "../edit/rewrite.js";
import { type Field, formOf, type Group, type Item } from "../help/fields.js";
import type { Fault } from "../messages.js";
import { format } from "./assist.js";
import type { Desk } from "./desk.js";
import { html } from "./dom.js";
import { drawForm } from "./form-view.js";

export class Form {
  private items = new Map<string, Item>();
  private readonly fields = html("div");
  /** The meaning of the field that has the focus. It has a place of its own, so that no field moves for it. */
  private readonly hint = html("p", { class: "hint", "aria-hidden": "true" });
  /** The list that has the focus, and the text as it last left that. */
  private tried: { readonly path: string; readonly text: string } | undefined;
  private fault: Fault["field"];

  constructor(
    element: HTMLElement,
    private readonly desk: Desk,
  ) {
    desk.onSelect(() => this.show());
    desk.onChange((isAnotherFile) => {
      if (isAnotherFile) this.draw(undefined);
      this.mark(undefined);
    });
    // What is half typed belongs to this selection, not to the one that the click is about to make.
    const commit = ({ target }: Event) => {
      if (!element.contains(target as Node)) element.querySelector<HTMLElement>("input:focus")?.blur();
    };
    addEventListener("pointerdown", commit, true);
    element.addEventListener("focusin", () => {
      this.tried = undefined;
      this.showHint();
    });
    desk.offerUndo(element);
    element.append(this.fields, this.hint);
    this.show();
  }

  mark(fault: Fault | undefined): void {
    this.fault = fault?.field;
    this.show();
  }

  private show(): void {
    const { model, text } = this.desk;
    // While the text does not parse, the last form stays in sight, so that the page does not jump.
    const isReadable = model !== undefined || isBlank(text);
    this.fields.inert = !isReadable;
    if (isReadable) this.draw(model);
    this.showHint();
  }

  private draw(model: unknown): void {
    this.items = drawForm(
      this.fields,
      formOf(format, model, this.desk.selection?.definition ?? []),
      this.fault,
      {
        commit: (key, control) => this.commit(key, control),
        remove: (key) => this.desk.edit((this.items.get(key) as Group).remove!),
      },
    );
  }

  private showHint(): void {
    this.hint.textContent = this.fields.inert
      ? "The form follows the text while that can be read as YAML or JSON, up to 2 million characters."
      : (this.fields.querySelector<HTMLElement>(":focus")?.title ?? "");
  }

  private commit(key: string, control: HTMLInputElement): void {
    const field = () => this.items.get(key) as Field | undefined;
    const text = control.value.trim();
    // Arrow keys take each option that they pass. Each takes the place of the last, so that no figure is lost on the way.
    const path = `${field()?.path}`;
    if (this.tried?.path === path && this.tried.text === this.desk.text) this.desk.undo();
    const before = this.desk.text;
    if (field() && text !== field()!.text) this.desk.edit(field()!.edit(text));
    this.tried = field()?.options && this.desk.text !== before ? { path, text: this.desk.text } : undefined;
    control.value = field()?.text ?? "";
  }
}

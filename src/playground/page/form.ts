// The form of the selection. react-jsonschema-form shows it, and keeps no data: each change goes to the text, and
// comes back from there.
import SchemaForm, { type FormProps } from "@rjsf/core/lib/components/Form.js";
import type { ObjectFieldTemplateProps, RJSFSchema, UiSchema, WidgetProps } from "@rjsf/utils";
import { type ComponentType, h, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { FieldPath } from "../../errors.js";
import { NUMERAL } from "../../model/numerals.js";
import { type Field, formOf, type Group, type Item } from "../help/fields.js";
import type { Fault } from "../messages.js";
import { format } from "./assist.js";
import type { Desk } from "./desk.js";
import { html } from "./dom.js";

/** What a template is told of an item. */
interface Shown<Kind extends Item> {
  readonly item: Kind;
  readonly key: string;
  readonly fault: string | undefined;
  readonly holdsFault: boolean;
}

/** The model is checked where it is computed, so that a field gets the model's own message. */
const NO_CHECKS = { isValid: () => true, validateFormData: () => ({ errors: [], errorSchema: {} }) };

const isWithin = (path: FieldPath, outer: FieldPath) => outer.every((key, i) => key === path[i]);

const flatten = (item: Item): Item[] => [item, ...("items" in item ? item.items.flatMap(flatten) : [])];

export class Form {
  private readonly items = new Map<string, Item>();
  private readonly fields = html("div");
  /** The meaning of the field that has the focus. It has a place of its own, so that no field moves for it. */
  private readonly hint = html("p", { class: "hint", "aria-hidden": "true" });
  /** The text as the list that has the focus last left it. */
  private tried: string | undefined;
  private fault: Fault["field"];

  constructor(
    element: HTMLElement,
    private readonly desk: Desk,
  ) {
    desk.onSelect(() => this.show());
    desk.onChange((isAnotherFile) => {
      if (isAnotherFile) render(null, this.fields);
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
    const { model, selection, text } = this.desk;
    const definition = selection?.definition ?? [];
    // While the text does not parse, the last form stays in sight, so that the page does not jump.
    const isReadable = model !== undefined || /^(\s|#.*)*$/.test(text.slice(0, 10_000));
    this.fields.inert = !isReadable;
    if (isReadable) this.draw(model, definition);
    this.showHint();
  }

  private draw(model: unknown, definition: FieldPath): void {
    const form = formOf(format, model, definition);
    const { path: faulty = [], reason } = this.fault ?? {};
    const holders = flatten(form).filter(({ path }) => path.length > 0 && isWithin(faulty, path));
    const culprit = holders.sort((a, b) => a.path.length - b.path.length).at(-1);

    this.items.clear();
    const describe = (item: Item): [key: string, schema: RJSFSchema, ui: UiSchema] => {
      const key = `f${item.path.slice(definition.length).join("/")}`.replace(
        /[^a-z\d]/gi,
        (mark) => `-${mark.charCodeAt(0)}-`,
      );
      this.items.set(key, item);
      const fault = item === culprit ? reason : undefined;
      const shown = { item, key, fault, holdsFault: flatten(item).includes(culprit!) };
      const ui = { "ui:options": { shown, classNames: item.isInset ? "inset" : "" } };
      if (!("items" in item)) return [key, { type: "string", title: item.label, description: item.help }, ui];
      const inner = item.items.map(describe);
      const properties = Object.fromEntries(inner.map(([key, schema]) => [key, schema]));
      return [
        key,
        { type: "object", properties },
        { ...ui, ...Object.fromEntries(inner.map(([key, , ui]) => [key, ui])) },
      ];
    };
    const [, schema, uiSchema] = describe(form);
    const props = { schema, uiSchema, ...this.parts, validator: NO_CHECKS, tagName: "div", idPrefix: "form" };
    const controls = [...this.fields.querySelectorAll<HTMLElement>("input, select, button, summary")];
    const upToFocus = controls.slice(0, controls.indexOf(document.activeElement as HTMLElement) + 1);
    render(
      h(SchemaForm as unknown as ComponentType<FormProps>, props as unknown as FormProps, h("span", null)),
      this.fields,
    );
    // If the focus was on something that has gone, it falls back to what came before.
    upToFocus.findLast((control) => control.checkVisibility())?.focus();
  }

  private showHint(): void {
    this.hint.textContent = this.fields.inert
      ? "The form follows the text while that can be read as YAML or JSON."
      : (this.fields.querySelector<HTMLElement>(":focus")?.title ?? "");
  }

  private commit(key: string, control: HTMLInputElement): void {
    const field = () => this.items.get(key) as Field | undefined;
    const text = control.value.trim();
    // Arrow keys take each option that they pass. Each takes the place of the last, so that no figure is lost on the way.
    if (this.tried === this.desk.text) this.desk.undo();
    const before = this.desk.text;
    if (field() && text !== field()!.text) this.desk.edit(field()!.edit(text));
    this.tried = field()?.options && this.desk.text !== before ? this.desk.text : undefined;
    control.value = field()?.text ?? "";
  }

  private readonly Control = ({ id, options }: WidgetProps) => {
    const { item, key, fault } = options.shown as Shown<Field>;
    const { text, help, options: all, suggestions = [], placeholder, unit } = item;
    const ref = useRef<HTMLInputElement>(null);
    useLayoutEffect(() => {
      const control = ref.current!;
      control.value = control.defaultValue = text;
      control.onchange = () => this.commit(key, control);
    }, [text, String(item.path), String(all)]);
    const list = (words: readonly string[]) =>
      words.map((word) => h("option", { key: word, value: word }, word));
    const shared = {
      id,
      ref,
      title: help,
      "aria-describedby": `${id}__error ${id}__description`,
      "aria-invalid": Boolean(fault),
    };
    const typed = {
      placeholder,
      autocomplete: "off",
      spellcheck: false,
      list: suggestions.length > 0 ? `${id}__list` : undefined,
    };
    return [
      all ? h<object>("select", shared, list(all)) : h<object>("input", { ...shared, ...typed }),
      unit && NUMERAL.test(text) && h("span", { class: "unit" }, unit),
      suggestions.length > 0 && h("datalist", { id: `${id}__list` }, list(suggestions)),
      fault && h("p", { id: `${id}__error`, class: "refusal", role: "alert" }, fault),
    ];
  };

  private readonly Fields = ({ properties, uiSchema }: ObjectFieldTemplateProps) => {
    const { item, key, fault, holdsFault } = uiSchema!["ui:options"]!.shown as Shown<Group>;
    const { label, help, open, remove } = item;
    const ref = useRef<HTMLDetailsElement>(null);
    useLayoutEffect(() => {
      if (ref.current && (open || holdsFault)) ref.current.open = true;
    }, [open, holdsFault]);
    if (item.items.length === 0 && label && !remove)
      return h("p", { class: fault ? "refusal" : "remark" }, fault ?? `${label}.`);
    const body = [
      fault && h("p", { class: "refusal", role: "alert" }, fault),
      properties.map(({ content }) => content),
    ];
    if (open !== undefined) return h("details", { ref }, h("summary", { title: help }, label), body);
    const onClick = () => this.desk.edit((this.items.get(key) as Group).remove!);
    const button =
      remove && h("button", { type: "button", "aria-label": `Remove ${label}`, onClick }, "Remove");
    return h(
      "div",
      label ? { role: "group", "aria-label": label } : {},
      label && h("h3", null, label, button),
      body,
    );
  };

  private readonly parts = {
    widgets: { TextWidget: this.Control },
    templates: { ObjectFieldTemplate: this.Fields },
  };
}

// Shows a form with react-jsonschema-form, which runs on Preact.
import SchemaForm, { type FormProps } from "@rjsf/core/lib/components/Form.js";
import type { ObjectFieldTemplateProps, RJSFSchema, UiSchema, WidgetProps } from "@rjsf/utils";
import { type ComponentType, h, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { FieldPath } from "../../errors.js";
import { NUMERAL } from "../../model/numerals.js";
import type { Field, Group, Item } from "../help/fields.js";
import type { Fault } from "../messages.js";

/** They take an item's key, as a part of the form that looks the same is not drawn anew, and keeps its old item. */
interface Actions {
  commit(key: string, control: HTMLInputElement): void;
  remove(key: string): void;
}

/** What a template is told of an item. */
interface Shown<Kind extends Item> {
  readonly item: Kind;
  readonly key: string;
  readonly fault: string | undefined;
  readonly holdsFault: boolean;
}

const isWithin = (path: FieldPath, outer: FieldPath) => outer.every((key, i) => key === path[i]);

const flatten = (item: Item): Item[] => [item, ...("items" in item ? item.items.flatMap(flatten) : [])];

function Control({ id, options, registry }: WidgetProps) {
  const { item, key, fault } = options.shown as Shown<Field>;
  const { text, help, options: all, suggestions = [], placeholder, unit } = item;
  const ref = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const control = ref.current!;
    control.value = control.defaultValue = text;
    control.onchange = () => (registry.formContext as Actions).commit(key, control);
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
}

function Fields({ properties, uiSchema, registry }: ObjectFieldTemplateProps) {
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
  const onClick = () => (registry.formContext as Actions).remove(key);
  const button =
    remove && h("button", { type: "button", "aria-label": `Remove ${label}`, onClick }, "Remove");
  return h(
    "div",
    label ? { role: "group", "aria-label": label } : {},
    label && h("h3", null, label, button),
    body,
  );
}

const SETTINGS = {
  widgets: { TextWidget: Control },
  templates: { ObjectFieldTemplate: Fields },
  // The model is checked where it is computed, so that a field gets the model's own message.
  validator: { isValid: () => true, validateFormData: () => ({ errors: [], errorSchema: {} }) },
  tagName: "div",
  idPrefix: "form",
};

/** Changes only what differs from the last form, and gives each item by its key. */
export function drawForm(
  element: HTMLElement,
  form: Group,
  refusal: Fault["field"],
  actions: Actions,
): Map<string, Item> {
  const { path: faulty = [], reason } = refusal ?? {};
  const holders = flatten(form).filter(({ path }) => path.length > 0 && isWithin(faulty, path));
  const culprit = holders.sort((a, b) => a.path.length - b.path.length).at(-1);

  const items = new Map<string, Item>();
  const describe = (item: Item): [key: string, schema: RJSFSchema, ui: UiSchema] => {
    const key = `f${item.path.slice(form.path.length).join("/")}`.replace(
      /[^a-z\d]/gi,
      (mark) => `-${mark.charCodeAt(0)}-`,
    );
    items.set(key, item);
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
  const props = { schema, uiSchema, formContext: actions, ...SETTINGS };
  const controls = [...element.querySelectorAll<HTMLElement>("input, select, button, summary")];
  const upToFocus = controls.slice(0, controls.indexOf(document.activeElement as HTMLElement) + 1);
  // Without a child, it would add a button to submit.
  render(
    h(SchemaForm as unknown as ComponentType<FormProps>, props as unknown as FormProps, h("span", null)),
    element,
  );
  // If the focus was on something that goes, it falls back to what came before.
  setTimeout(() => {
    if (upToFocus.at(-1)?.isConnected || document.activeElement !== document.body) return;
    upToFocus.findLast((control) => control.checkVisibility())?.focus();
  });
  return items;
}

// The table of components. Only the rows in sight are in the page, so that thousands stay smooth.
import { type FieldPath, InputError } from "../../../errors.js";
import type { DecimalMark } from "../../../formats/life-data/numbers.js";
import { isCollection, type Mapping, valueAt } from "../../edit/data.js";
import { mappingOf, Outline } from "../../edit/outline.js";
import { isBlank } from "../../edit/rewrite.js";
import type { Edit } from "../../edit/types.js";
import { textOf } from "../../help/fields.js";
import type { Desk } from "../desk.js";
import { button, byId, html } from "../dom.js";
import { decimalMarkOf, faultFrom, figureIn } from "./cells.js";
import { readPaste } from "./paste.js";

/** In pixels, as in table.css. */
const ROW_HEIGHT = 32;
const SPARE_ROWS = 8;
const LIVES = {
  mtbf: "MTBF",
  mttf: "MTTF",
  failureRate: "Failure rate",
  reliability: "Reliability",
  unreliability: "Unreliability",
};
const HINT = "Paste rows from a spreadsheet here, with headings such as Name, Count, MTBF (h) and MTTR (h).";

/** A word, or a field with its label and its path within the component. The name has an empty path. */
type Part = string | { readonly label: string; readonly path: FieldPath };

function partsOf(component: Mapping, key: string, label: string): Part[] {
  if (!isCollection(component[key])) return [label, { label, path: [key] }];
  const { type, ...figures } = component[key];
  const fields = Object.keys(figures).filter((name) => !isCollection(figures[name]));
  return [
    `${type}`.replace(/^./, (first) => first.toUpperCase()),
    ...fields.flatMap((name) => [
      name.replace("errorFactor", "EF"),
      { label: `${label} ${name}`, path: [key, name] },
    ]),
  ];
}

function cellsOf(component: Mapping): Part[][] {
  const [key, label] = Object.entries({ ...LIVES, life: "Life" }).find(([key]) => key in component) ?? [
    "mtbf",
    "MTBF",
  ];
  const isTimeless = /reliability/.test(key) && !("mttr" in component);
  return [
    [{ label: "Name", path: [] }],
    [{ label: "Count", path: ["count"] }],
    partsOf(component, key, label),
    "repair" in component
      ? partsOf(component, "repair", "Repair")
      : isTimeless
        ? []
        : partsOf(component, "mttr", "MTTR"),
    [{ label: "Description", path: ["description"] }],
  ];
}

/** A single cell comes from a spreadsheet with a line break too. */
const holdsRows = (text: string) => /[\t\n]/.test(text.trim());

export class Table {
  private readonly head = html("div", { role: "row" });
  private readonly body = html("div", { role: "rowgroup" });
  private readonly sheet = html("div", { role: "table", "aria-label": "Components", tabindex: 0 });
  private readonly status = html("p", { role: "status" }, HINT);
  private readonly rows = new Map<number, HTMLElement>();
  private readonly paths = new WeakMap<Element, FieldPath>();
  private names: string[] = [];
  private used = new Set<string>();
  private model: Mapping = {};

  constructor(
    element: HTMLElement,
    private readonly desk: Desk,
  ) {
    this.sheet.append(this.head, this.body);
    const add = button("Add a component", "Add a component, in series with the system", () => {
      if (desk.edit({ type: "add", as: "series" })) this.focus(this.names.indexOf(this.selected!), 0);
    });
    element.append(this.sheet, html("footer", {}, add, this.status));
    element.addEventListener("paste", (event) => this.onPaste(event));
    byId("editor").addEventListener(
      "paste",
      (event) => isBlank(desk.text) && this.onPaste(event, true),
      true,
    );
    desk.offerUndo(element);
    this.sheet.onscroll = () => this.draw(true);
    new ResizeObserver(() => this.draw()).observe(this.sheet);
    desk.onChange((isAnotherFile) => {
      if (isAnotherFile) {
        this.list({});
        this.say(desk.isForeign ? "Convert this file to a model to list its components." : HINT);
      }
      this.draw();
    });
    desk.onSelect(() => this.reveal(this.names.indexOf(this.selected!)));
  }

  private get selected(): string | undefined {
    const [section, name] = this.desk.selection?.definition ?? [];
    return section === "components" ? `${name}` : undefined;
  }

  private say(message: string, isFault = false, answers: readonly HTMLElement[] = []): void {
    this.status.className = isFault ? "refused" : "";
    this.status.replaceChildren(message, ...answers);
  }

  private list(model: Mapping): void {
    this.model = model;
    this.names = Object.keys(mappingOf(model.components));
    this.used = new Outline(model).used;
    const unit = model.timeUnit ? ` (times in ${textOf(model.timeUnit)})` : "";
    const headings = ["Name", "Count", `Life${unit}`, `Repair${unit}`, "Description", ""];
    this.head.replaceChildren(...headings.map((heading) => html("div", { role: "columnheader" }, heading)));
    this.sheet.classList.toggle(
      "partly-used",
      this.names.some((name) => !this.used.has(name)),
    );
  }

  private draw(isScrolled = false): void {
    const { sheet, rows, desk } = this;
    if (sheet.clientHeight === 0) return;
    // While the text does not parse, the last rows stay in sight.
    const model = desk.model ?? (isBlank(desk.text) ? {} : this.model);
    if (model !== this.model) this.list(model);
    this.body.inert = !desk.model;
    this.body.style.height = `${this.names.length * ROW_HEIGHT}px`;
    sheet.ariaRowCount = `${this.names.length + 1}`;
    const first = Math.max(Math.floor(sheet.scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
    const end = Math.min(
      first + Math.ceil(sheet.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS,
      this.names.length,
    );
    for (const [index, row] of rows) {
      const stays =
        (index >= first && index < end) || (index < this.names.length && row.matches(":focus-within"));
      if (!stays && rows.delete(index)) row.remove();
    }
    for (let index = first; index < end; index++) {
      if (rows.has(index)) continue;
      const next = Math.min(...[...rows.keys()].filter((other) => other > index));
      rows.set(index, this.body.insertBefore(this.makeRow(index), rows.get(next) ?? null));
      if (isScrolled) this.fill(rows.get(index)!, this.names[index]!);
    }
    if (!isScrolled) for (const [index, row] of rows) this.fill(row, this.names[index]!);
  }

  private makeRow(index: number): HTMLElement {
    const row = html("div", {
      role: "row",
      "aria-rowindex": index + 2,
      style: `top: ${index * ROW_HEIGHT}px`,
    });
    row.addEventListener("focusin", () => {
      if (this.selected !== this.names[index])
        this.desk.select({ definition: ["components", this.names[index]!] });
    });
    row.onchange = ({ target }) => this.commit(this.names[index]!, target as HTMLInputElement);
    row.onkeydown = (event) => this.onKey(event, index);
    return row;
  }

  /** Its fields are made anew only where they must be, so that the focus stays. */
  private fill(row: HTMLElement, name: string): void {
    const component = mappingOf(valueAt(this.model, ["components", name]));
    const cells = cellsOf(component);
    const shape = JSON.stringify(cells);
    if (row.dataset.shape !== shape) {
      row.dataset.shape = shape;
      const make = (part: Part) => {
        if (typeof part === "string") return html("span", {}, part);
        const input = html("input", {
          "aria-label": part.label,
          spellcheck: "false",
          placeholder: part.label === "Count" ? "1" : "",
        });
        this.paths.set(input, part.path);
        return input;
      };
      const index = Number(row.ariaRowIndex) - 2;
      const action = (text: string, title: string, editOf: (name: string) => Edit) =>
        button(text, title, () => {
          if (this.desk.edit(editOf(this.names[index]!)))
            this.focus(Math.min(index, this.names.length - 1), 0);
        });
      const actions = [
        action("Not used: place", "The system does not use it. Put it in series with the system", (name) => ({
          type: "place",
          name,
          as: "series",
        })),
        action("Delete", "Delete this component", (name) => ({
          type: "delete",
          selection: { definition: ["components", name] },
        })),
      ];
      row.replaceChildren(
        ...[...cells.map((parts) => parts.map(make)), actions].map((parts) =>
          html("div", { role: "cell" }, ...parts),
        ),
      );
    }
    row.ariaCurrent = `${name === this.selected}`;
    for (const action of row.querySelectorAll("button")) action.hidden = this.used.has(name);
    for (const input of row.querySelectorAll("input")) {
      const path = this.paths.get(input)!;
      const value = path.length > 0 ? textOf(valueAt(component, path)) : name;
      if (value !== input.defaultValue || input !== document.activeElement)
        input.value = input.defaultValue = value;
      input.style.flexBasis = `${value.length + 2}ch`;
    }
  }

  private commit(name: string, input: HTMLInputElement): void {
    const [path, typed] = [this.paths.get(input)!, input.value.trim()];
    if (!this.desk.model || input.value === input.defaultValue) return;
    this.say(HINT);
    try {
      const definition = ["components", name];
      const isText = typed === "" || path.length === 0 || path[0] === "description";
      const value = isText
        ? typed || undefined
        : figureIn(typed, path.at(-1), decimalMarkOf([typed]), this.desk.model.timeUnit);
      const fields = [[[...definition, ...path], value] as const];
      const fault = path.length > 0 && faultFrom(this.desk.model, fields);
      if (fault) throw fault;
      this.desk.edit(path.length > 0 ? { type: "set", fields } : { type: "rename", definition, name: typed });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.say(
        `${input.ariaLabel} of ${name} is as it was: ${error.place.path?.[1] === name ? error.reason : error.message}`,
        true,
      );
    }
    input.value = input.defaultValue;
  }

  private onKey(event: KeyboardEvent, index: number): void {
    const input = event.target as HTMLInputElement;
    if (!this.paths.has(input) || event.isComposing) return;
    const { key, shiftKey } = event;
    const page = Math.floor(this.sheet.clientHeight / ROW_HEIGHT) - 1;
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: shiftKey ? -1 : 1, PageUp: -page, PageDown: page }[key];
    if (step) {
      this.commit(this.names[index]!, input);
      const cell = input.parentElement!;
      const to = Math.min(Math.max(index + step, 0), this.names.length - 1);
      this.focus(
        to,
        [...cell.parentElement!.children].indexOf(cell),
        [...cell.querySelectorAll("input")].indexOf(input),
      );
    } else if (key === "Escape") input.value = input.defaultValue;
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private reveal(index: number): void {
    const { sheet } = this;
    const top = index * ROW_HEIGHT;
    if (index >= 0)
      sheet.scrollTop = Math.min(Math.max(sheet.scrollTop, top + 2 * ROW_HEIGHT - sheet.clientHeight), top);
    this.draw();
  }

  private focus(index: number, column: number, field = 0): void {
    this.reveal(index);
    const row = this.rows.get(index);
    const inputs = row?.children[column]?.querySelectorAll("input");
    const input = inputs?.[field] ?? inputs?.[0] ?? row?.querySelector("input");
    input?.focus();
    input?.select();
  }

  /** In the editor, what is not a list of components is pasted as text. */
  private onPaste(event: ClipboardEvent, isInEditor = false): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (isInEditor ? !text.includes("\t") || this.desk.isForeign || !this.paste(text) : !holdsRows(text))
      return;
    if (!isInEditor) this.paste(text);
    event.preventDefault();
    event.stopPropagation();
  }

  private paste(text: string, mark?: DecimalMark): boolean {
    try {
      const { fields, summary } = readPaste(text, this.desk.model ?? {}, mark);
      const isMade = this.desk.edit({ type: "set", fields });
      this.say(isMade ? summary : HINT);
      return isMade;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const answers = error.choices[0]?.values.map((value, i) =>
        button(value, "Read all the figures in this way", () => this.paste(text, i ? "comma" : "point")),
      );
      this.say(
        answers ? `${error.message} Which is it?` : `Nothing was pasted. ${error.message}`,
        true,
        answers,
      );
      return false;
    }
  }
}

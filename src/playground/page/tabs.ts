// The tabs of index.html, each with its form of settings. Arrow keys move between them.
import type { Outline, Settings, Task } from "../messages.js";
import { byId, html } from "./dom.js";

export class Tabs {
  task: Task = "overview";
  private readonly tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
  private readonly forms = [...document.querySelectorAll<HTMLFormElement>("form[data-task]")];
  /** The kind of the input, and "parameters" if it has any. */
  private kinds = ["system"];

  constructor(listener: { selected(): void; submitted(): void }) {
    const choose = (tab: HTMLElement) => {
      tab.focus();
      if (tab.dataset.task === this.task) return;
      this.select(tab.dataset.task as Task);
      listener.selected();
    };
    for (const tab of this.tabs) {
      tab.onclick = () => choose(tab);
      tab.onkeydown = (event) => {
        const shown = this.tabs.filter(({ hidden }) => !hidden);
        const at = shown.indexOf(tab);
        const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % shown.length, Home: 0, End: -1 }[event.key];
        if (to === undefined) return;
        event.preventDefault();
        choose(shown.at(to)!);
      };
    }
    for (const form of this.forms) {
      // A form with a button runs when that is pressed, and any other as soon as it changes.
      if (!form.querySelector("button")) {
        form.onchange = () => {
          this.refresh();
          listener.submitted();
        };
      }
      form.onsubmit = (event) => {
        event.preventDefault();
        listener.submitted();
      };
    }
    this.refresh();
  }

  select(task: Task): void {
    this.task = task;
    this.refresh();
  }

  /** Those fields of a form that apply. */
  settingsOf(task: Task): Settings {
    const form = this.forms.find(({ dataset }) => dataset.task === task)!;
    const fields = [...form.querySelectorAll<HTMLInputElement>("label:not([hidden]) [name]")];
    return Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  }

  /** Offers the tabs and fields that apply to this input. */
  offer({ kind, components, parameters }: Outline): void {
    this.kinds = parameters.length > 0 ? [kind, "parameters"] : [kind];
    for (const [id, names] of Object.entries({ components, parameters }))
      byId(id).replaceChildren(...names.map((value) => html("option", { value })));
    this.refresh();
    if (this.tabs.find(({ dataset }) => dataset.task === this.task)!.hidden) this.select("overview");
  }

  reset(): void {
    for (const form of this.forms) form.reset();
    this.refresh();
  }

  private refresh(): void {
    for (const element of document.querySelectorAll<HTMLElement>("[data-kinds]"))
      element.hidden = !element.dataset.kinds!.split(" ").some((kind) => this.kinds.includes(kind));
    for (const label of document.querySelectorAll<HTMLLabelElement>("label[data-when]")) {
      const [name, value] = label.dataset.when!.split("=");
      label.hidden = new FormData(label.form!).get(name!) !== value;
    }
    for (const form of this.forms) form.hidden = form.dataset.task !== this.task;
    for (const tab of this.tabs) {
      const selected = tab.dataset.task === this.task;
      tab.setAttribute("aria-selected", String(selected));
      tab.tabIndex = selected ? 0 : -1;
      if (selected) byId("panel").setAttribute("aria-label", tab.textContent!);
    }
  }
}

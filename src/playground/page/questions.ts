// What a file leaves open, and what the user has said of it: buttons where the answers are known, and else a field.
import type { Choice } from "../../errors.js";
import type { Answers } from "../messages.js";
import { FILE_SETTINGS, labelOfValue, RECORD_SETTINGS } from "../wording.js";
import { button, html } from "./dom.js";

/** A label of a chain marks either its working states or its failed ones. */
const RIVALS: Readonly<Record<string, string>> = { up: "down", down: "up" };

export interface Subject {
  readonly answers: Answers;
  /** What its reader asks now. */
  readonly choices: readonly Choice[];
  readonly isRecords: boolean;
}

export class Questions {
  private isOpen = false;
  private answers: Answers = {};
  private shown = "";

  constructor(
    private readonly element: HTMLElement,
    private readonly onAnswer: (answers: Answers) => void,
  ) {}

  show(subject: Subject): void {
    const { answers, choices, isRecords } = subject;
    this.answers = answers;
    if (this.shown === JSON.stringify(subject)) return;
    this.shown = JSON.stringify(subject);
    const offered = new Map(Object.entries(answers).map(([option, { among }]) => [option, among]));
    for (const { option, values } of choices) offered.set(option, values);
    const rowOf = (option: string) => this.row(option, offered.get(option));
    const options = Object.keys(FILE_SETTINGS);
    const rest = Object.keys(RECORD_SETTINGS).filter((option) => !offered.has(option));
    const more = html("details", {}, html("summary", {}, "Columns, format and fit"), ...rest.map(rowOf));
    more.open = this.isOpen;
    more.ontoggle = () => (this.isOpen = more.open);
    const focused = this.element.contains(document.activeElement) && document.activeElement!.id;
    const rows = options.filter((option) => offered.has(option)).map(rowOf);
    this.element.replaceChildren(...rows, ...(isRecords ? [more] : []));
    if (focused) document.getElementById(focused)?.focus();
  }

  /** A second press takes an answer back. Only the words for a failure can be several. */
  private row(option: string, offered: readonly string[] | undefined): HTMLElement {
    const { label, hint, values = [] } = FILE_SETTINGS[option]!;
    const among = offered?.length ? offered : values;
    const chosen = () => this.answers[option]?.chosen ?? [];
    const isList = option === "failed";
    const answer = (now: readonly string[]) => {
      const kept = Object.entries(this.answers).filter(
        ([other]) => other !== option && other !== RIVALS[option],
      );
      this.answers = Object.fromEntries(now.length > 0 ? [...kept, [option, { chosen: now, among }]] : kept);
      this.onAnswer(this.answers);
    };
    const controls: HTMLElement[] = among.map((value, i) => {
      const toggle = button(labelOfValue(value), `${label}: ${labelOfValue(value)}`, () => {
        const rest = isList ? chosen().filter((other) => other !== value) : [];
        answer(chosen().includes(value) ? rest : [...rest, value]);
      });
      toggle.setAttribute("aria-pressed", String(chosen().includes(value)));
      return Object.assign(toggle, { id: `answer-${option}-${i}` });
    });
    if (hint && (among.length === 0 || hint.endsWith("date"))) {
      const field = html("input", { id: `answer-${option}`, "aria-label": label, placeholder: hint });
      field.value = chosen()
        .filter((value) => !among.includes(value))
        .join(", ");
      field.onchange = () => {
        const words = isList ? field.value.split(",") : [field.value];
        answer(words.map((word) => word.trim()).filter(Boolean));
      };
      controls.push(field);
    }
    const attributes = { class: "question", role: "group", "aria-label": label };
    return html("div", attributes, html("span", {}, label), html("div", {}, ...controls));
  }
}

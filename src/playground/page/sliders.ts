// A slider and a number field for each parameter.
import { h, render } from "preact";
import { hasUnit, numeralAdvice } from "../../model/numerals.js";
import { isPlainNumber, textOf } from "../help/fields.js";
import { type Scale, scalesOf } from "../help/scales.js";
import { format } from "./assist.js";
import type { Desk } from "./desk.js";

const written = (amount: number, unit: string) => (unit ? `${textOf(amount)} ${unit}` : amount);

/** For the browser's own `onchange`, as Preact's comes with every key and every step of a drag. */
const withProperties = (properties: Partial<HTMLInputElement>) => (input: HTMLInputElement | null) => {
  if (input) Object.assign(input, properties);
};

export class Sliders {
  /** By label. One keeps its stops for as long as only its own slider changes it. */
  private scales = new Map<string, Scale>();
  /** The text as the drag that is under way has left it. */
  private dragged: string | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly desk: Desk,
  ) {
    desk.onChange((isAnotherFile) => this.show(isAnotherFile));
    desk.offerUndo(element);
    this.show(true);
  }

  private show(isAnotherFile: boolean): void {
    const { model } = this.desk;
    this.element.inert = !model;
    if (!model && !isAnotherFile) return;
    const scales = scalesOf(format, model).map((scale) => {
      const last = isAnotherFile ? undefined : this.scales.get(scale.label);
      const isSame =
        last?.amount === scale.amount && last.unit === scale.unit && last.bounds === scale.bounds;
      return isSame ? last : scale;
    });
    this.scales = new Map(scales.map((scale) => [scale.label, scale]));
    render(
      scales.map((scale) => this.row(scale)),
      this.element,
    );
  }

  private row(scale: Scale) {
    const { path, label, amount, unit, stops } = scale;
    const text = textOf(written(amount, unit));
    const slider = {
      "aria-valuetext": text,
      type: "range",
      max: stops.length - 1,
      value: stops.indexOf(amount),
      oninput: ({ target }: Event) => {
        const amount = stops[(target as HTMLInputElement).valueAsNumber]!;
        this.scales.set(label, { ...scale, amount });
        this.desk.edit(
          { type: "set", fields: [[path, written(amount, unit)]] },
          this.dragged === this.desk.text,
        );
        this.dragged = this.desk.text;
      },
      ref: withProperties({ onchange: () => (this.dragged = undefined) }),
    };
    const onchange = ({ target }: Event) => {
      const typed = (target as HTMLInputElement).value.trim();
      const value = isPlainNumber(typed) ? written(Number(typed), unit) : hasUnit(typed) && typed;
      if (value === false)
        this.desk.refuse(
          `${label} must be a figure such as ${text}; ${(!Number(typed) && numeralAdvice(typed)) || "it is unchanged"}.`,
        );
      else this.desk.edit({ type: "set", fields: [[path, value]] });
      this.show(false);
    };
    const ref = withProperties({ onchange, defaultValue: text });
    return h(
      "div",
      { key: label },
      h("label", null, h("span", null, label), h<object>("input", slider)),
      h("input", { "aria-label": `Value of ${label}`, value: text, ref, autocomplete: "off" }),
    );
  }
}

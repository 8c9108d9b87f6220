// The diagram of a model as the text of an SVG file. It needs no DOM.
import * as v from "valibot";
import { InputError } from "../../errors.js";
import { checkInput } from "../../formats/parse-model.js";
import type { BackendOption } from "../../kernels/backend.js";
import { resolveChain } from "../../model/chain.js";
import type { ChainModel } from "../../model/chain-types.js";
import { oneOf } from "../../model/fields.js";
import { kindOf } from "../../model/kind.js";
import type { Quoted } from "../../model/quoted.js";
import type { SetOption, SystemModel } from "../../model/types.js";
import { optionFields, setOption, timeOption, validateOptions } from "../../model/validate.js";
import { withSettings } from "../../parameters/template.js";
import { printable } from "../../views/text.js";
import { FONT } from "../palette.js";
import type { Drawing, Shape } from "../section.js";
import { SystemStudy } from "../sections/system.js";
import { inColumn, wrapped } from "./arrange.js";
import { diagramOf } from "./diagram.js";
import { flattened, line, shape } from "./shapes.js";
import { type DiagramView, VIEWS } from "./spot.js";
import { stateDiagram } from "./states.js";

const MARGIN = 12;

export interface DiagramOptions extends BackendOption, SetOption {
  /** Of a system: its reliability block diagram, by default, or its fault tree. */
  view?: DiagramView;
  /** Shades each unit of a system by its criticality at this time. */
  time?: number;
}

const optionsSchema = optionFields({
  view: v.optional(oneOf(VIEWS)),
  set: setOption,
  time: v.optional(timeOption),
});

/** XML has no way to write half a surrogate pair, or the last two codes of the first plane. */
const escaped = (text: string) =>
  printable(text)
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");

function textOf(element: Shape | string): string {
  if (typeof element === "string") return escaped(element);
  const { tag, attributes, children } = element;
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${escaped(String(value))}"`);
  return `<${tag}${pairs.join("")}${children.length > 0 ? `>${children.map(textOf).join("")}</${tag}>` : "/>"}`;
}

function svgOf(drawing: Drawing, name: string | undefined): string {
  const caption = wrapped(drawing.caption, Math.max(drawing.width, 360) / 6).map((text) => line(text));
  const { shapes, ...size } = flattened(
    caption.length > 0 ? inColumn([drawing, inColumn(caption, 1)], 14) : drawing,
  );
  const [width, height] = [Math.ceil(size.width) + 2 * MARGIN, Math.ceil(size.height) + 2 * MARGIN];
  const viewBox = `${-MARGIN} ${-MARGIN} ${width} ${height}`;
  return textOf({
    tag: "svg",
    attributes: {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox,
      role: "img",
      "font-family": FONT,
    },
    children: [
      shape("title", {}, name ? `${drawing.title}: ${name}` : drawing.title),
      shape("rect", { x: -MARGIN, y: -MARGIN, width, height, fill: "#fff" }),
      ...shapes,
    ],
  });
}

/** The block diagram or the fault tree of a system, or the state diagram of a chain, as SVG that stands alone. */
export function drawDiagram(
  model: Quoted<SystemModel | ChainModel>,
  options?: Quoted<DiagramOptions>,
): string {
  const { view, set, time, backend } = validateOptions(optionsSchema, options, model);
  const input = withSettings(model, set);
  if (kindOf(input) === "markov") {
    const option = view ? "view" : time !== undefined && "time";
    if (option) throw new InputError("applies to a system, not to a Markov chain", { option });
    const chain = checkInput(input as ChainModel);
    return svgOf(stateDiagram(resolveChain(chain)), chain.name);
  }
  const study = new SystemStudy(input as SystemModel, { backend }, time);
  const { system } = study;
  const shading = time === undefined ? {} : study.shading();
  return svgOf(diagramOf(input as SystemModel, { view, system, ...shading }), system.model.name);
}

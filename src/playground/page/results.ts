// Shows sections, with the controls that a report on paper cannot have: logarithmic axes and exports.
import { drawFigure } from "../../report/draw/figure.js";
import { drawSection, type Sheet } from "../../report/draw/section.js";
import type { Chart, Figure, Section } from "../../report/section.js";
import { formatCsv } from "../../views/csv.js";
import { button, download, html } from "./dom.js";

const EXPORT_WIDTH = 720;
const FOCUSABLE = "button, [tabindex]";

type Direction = "x" | "y";

const tools = (...buttons: HTMLElement[]) => html("div", { class: "tools" }, ...buttons);

/** The axes that could be logarithmic. Probability paper is fixed, and a difference has negative values. */
function logAxesOf({ y, traces }: Chart): Direction[] {
  if (y.ticks) return [];
  return traces.some((trace) => trace.y.some((value) => value! < 0)) ? ["x"] : ["x", "y"];
}

export class Results {
  private sections: Section[] = [];
  /** The indices of the sections that have changed since they were drawn. */
  private readonly changed = new Set<number>();
  /** The user's choices of logarithmic axes, which outlast an edit. */
  private readonly logs = new Map<string, boolean>();
  /** The sections that belong to an earlier text or earlier settings. */
  private stale = new Set<Section>();
  private width = 0;
  private frame: number | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly nameFor: (ending: string) => string,
  ) {
    new ResizeObserver(() => {
      if (element.clientWidth === this.width) return;
      for (const [index, section] of this.sections.entries()) this.show(index, section);
    }).observe(element);
  }

  /** Draws at the next frame, so that a fast run cannot flood the page. */
  show(index: number, section: Section): void {
    this.sections[index] = section;
    this.changed.add(index);
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  /** Dims the sections until each is replaced. */
  markStale(): void {
    this.stale = new Set(this.sections);
    for (const drawn of this.element.children) drawn.classList.add("stale");
  }

  /** Removes all sections but the first `count`. */
  keep(count: number): void {
    this.sections = this.sections.slice(0, count);
    this.draw();
    while (this.element.children.length > count) this.element.lastElementChild!.remove();
  }

  private draw(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.width = this.element.clientWidth;
    const controls = () => [...this.element.querySelectorAll<HTMLElement>(FOCUSABLE)];
    const focused = controls().indexOf(document.activeElement as HTMLElement);
    for (const [index, section] of this.sections.entries()) {
      if (!this.changed.has(index)) continue;
      const drawn = drawSection(
        { ...section, figures: section.figures.map((figure) => this.asChosen(figure)) },
        this.sheet(),
      );
      drawn.classList.toggle("stale", this.stale.has(section));
      const old = this.element.children[index];
      if (old) old.replaceWith(drawn);
      else this.element.append(drawn);
    }
    this.changed.clear();
    controls()[focused]?.focus({ preventScroll: true });
  }

  private sheet(): Sheet {
    return {
      document,
      width: this.width,
      interactive: true,
      figureTools: (figure, redraw) => {
        const toggles =
          figure.kind === "chart"
            ? logAxesOf(figure).map((axis) => this.logToggle(figure, axis, redraw))
            : [];
        const save = button("SVG", `Save as SVG: ${figure.title}`, () => this.saveSvg(figure));
        return tools(...toggles, save);
      },
      tableTools: (table, title) => {
        const save = () => this.save(title, "csv", "text/csv", formatCsv(table));
        return tools(button("CSV", `Save as CSV: ${title}`, save));
      },
    };
  }

  private keyOf({ x, y }: Chart, axis: Direction): string {
    return JSON.stringify([x.label, y.label, axis]);
  }

  private asChosen<Kind extends Figure>(figure: Kind): Kind {
    if (figure.kind !== "chart") return figure;
    const chosen = (axis: Direction) => ({
      ...figure[axis],
      log: this.logs.get(this.keyOf(figure, axis)) ?? figure[axis].log,
    });
    return { ...figure, x: chosen("x"), y: chosen("y") };
  }

  private logToggle(chart: Chart, axis: Direction, redraw: (figure: Figure) => void): HTMLElement {
    const toggle = button(`Log ${axis}`, `Logarithmic scale for ${chart[axis].label}`, () => {
      const log = toggle.getAttribute("aria-pressed") !== "true";
      this.logs.set(this.keyOf(chart, axis), log);
      toggle.setAttribute("aria-pressed", String(log));
      redraw(this.asChosen(chart));
    });
    toggle.setAttribute("aria-pressed", String(chart[axis].log ?? false));
    return toggle;
  }

  private saveSvg(figure: Figure): void {
    const svg = drawFigure(this.asChosen(figure), { document, width: EXPORT_WIDTH });
    this.save(figure.title, "svg", "image/svg+xml", new XMLSerializer().serializeToString(svg));
  }

  private save(title: string, extension: string, type: string, text: string): void {
    const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? ["export"];
    download(this.nameFor(`-${words.slice(0, 5).join("-")}.${extension}`), type, text);
  }
}

// Shows a picture through a window that pans and zooms. One CSS transform moves it, so nothing is laid out anew.
import { pointer, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { type Point, shape } from "../../../report/diagram/shapes.js";
import { drawShape } from "../../../report/draw/elements.js";
import type { Picture } from "../../../report/section.js";
import { html } from "../dom.js";
import type { Area } from "./places.js";

/** In pixels of the screen. */
const MARGIN = 16;
const LARGEST_FIT = 1.2;
/** Below the first scale no name can be read, and at the second all can. */
const LEGIBLE = { least: 0.5, well: 0.8 };
const SCALES: [number, number] = [0.01, 4];

export class Viewport {
  private readonly picture = html("div", { class: "picture", "aria-hidden": "true" });
  private readonly marks = html("div", { class: "marks" });
  private readonly zoom = zoom<HTMLElement, unknown>().scaleExtent(SCALES).clickDistance(4);
  private size = { width: 1, height: 1 };
  /** Until the user moves the view, it keeps the whole picture in sight. */
  private isFitted = true;

  constructor(readonly element: HTMLElement) {
    element.append(this.picture, this.marks);
    this.zoom
      .on("start end", ({ type }) => element.classList.toggle("panning", type === "start"))
      .on("zoom", ({ transform: { x, y, k }, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        if (sourceEvent) this.isFitted = false;
        for (const { style } of [this.picture, this.marks])
          style.transform = `translate(${x}px, ${y}px) scale(${k})`;
        this.marks.style.setProperty("--pixel", `${1 / Math.min(k, 1)}px`);
      });
    new ResizeObserver(() => this.isFitted && this.fit()).observe(element);
  }

  /** Takes the gestures that no earlier listener has taken. */
  listen(): void {
    select(this.element).call(this.zoom).on("dblclick.zoom", null);
  }

  show({ width, height, shapes }: Picture): void {
    this.picture.replaceChildren(
      drawShape(document, { ...shape("svg", { width, height }), children: shapes }),
    );
    this.size = { width, height };
    if (this.isFitted) this.fit();
  }

  /** Makes a frame with this class, and returns the function that puts it around an area, or hides it. */
  marker(name: string): (area: Area | undefined, side?: string) => void {
    const mark = this.marks.appendChild(html("div", { class: `mark ${name}`, hidden: "" }));
    return (area, side = "") => {
      mark.hidden = !area;
      mark.dataset.side = side;
      if (area)
        mark.style.cssText = `translate: ${area.x}px ${area.y}px; width: ${area.width}px; height: ${area.height}px`;
    };
  }

  /** The point of the picture that is under the mouse or a finger. */
  pointOf(event: MouseEvent | TouchEvent): Point {
    const source = "changedTouches" in event ? event.changedTouches[0] : event;
    const [x, y] = zoomTransform(this.element).invert(pointer(source, this.element));
    return { x, y };
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.element;
    const { width, height } = this.size;
    const room = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    const k = Math.max(SCALES[0], Math.min(LARGEST_FIT, room));
    const centred = zoomIdentity.translate((clientWidth - k * width) / 2, (clientHeight - k * height) / 2);
    this.zoom.transform(select(this.element), centred.scale(k));
    this.isFitted = true;
  }

  zoomBy(factor: number): void {
    this.isFitted = false;
    this.zoom.scaleBy(select(this.element), factor);
  }

  /** In pixels of the screen. */
  panBy(x: number, y: number): void {
    if (x === 0 && y === 0) return;
    const { k } = zoomTransform(this.element);
    this.isFitted = false;
    this.zoom.translateBy(select(this.element), x / k, y / k);
  }

  /** Pans no further than it must, and zooms in on a box that the whole picture shows too small to read. */
  reveal({ x, y, width, height }: Area, isBox: boolean): void {
    const whole = zoomTransform(this.element);
    if (this.isFitted && isBox && whole.k < LEGIBLE.least) {
      this.isFitted = false;
      this.zoom.scaleTo(select(this.element), LEGIBLE.well, whole.apply([x + width / 2, y + height / 2]));
    }
    if (this.isFitted) return;
    const view = zoomTransform(this.element);
    const shift = (start: number, length: number, room: number) => {
      const [toStart, toEnd] = [3 * MARGIN - start, room - 3 * MARGIN - start - length * view.k];
      return Math.min(Math.max(0, Math.min(toStart, toEnd)), Math.max(toStart, toEnd));
    };
    const { clientWidth, clientHeight } = this.element;
    this.panBy(shift(view.applyX(x), width, clientWidth), shift(view.applyY(y), height, clientHeight));
  }
}

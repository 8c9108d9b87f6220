// Draws a section as HTML: its single figures, its diagrams and plots, its tables, and how it was computed.
import { panelsOf } from "../../views/panels.js";
import { capitalised } from "../../views/phrases.js";
import { type Cell, type Fact, formatCell, type Table } from "../../views/view.js";
import type { Figure, Section } from "../section.js";
import { htmlOf } from "./elements.js";
import { type Canvas, drawFigure, pictureFor } from "./figure.js";

const MAX_ROWS = 200;
const HEADING_LINES = 3;
/** A fact with a longer value takes a row of its own. */
const LONG_FACT = 24;
/** On a narrow screen a diagram shrinks to this share of its size, and then scrolls. */
const LEAST_ZOOM = 0.55;
const PLOT_GAP = 24;
const LEAST_PLOT_WIDTH = 340;

export interface Sheet extends Canvas {
  /** For a page that cannot redraw: each wide figure is drawn again at this width, for its style sheet to choose. */
  readonly phoneWidth?: number;
  /** The controls to put beside the title of a figure. `redraw` replaces it by another. */
  figureTools?(figure: Figure, redraw: (figure: Figure) => void): Node;
  tableTools?(table: Table, title: string): Node;
}

/** So that the keyboard can scroll it. */
const scrollable = (name: string) => ({ tabindex: 0, role: "group", "aria-label": name });

function canvasElement(figure: Figure, canvas: Canvas, kind = ""): HTMLElement {
  const html = htmlOf(canvas.document);
  const svg = drawFigure(figure, canvas);
  if (figure.kind !== "drawing") return html("div", { class: kind }, svg);
  const style = `min-width: ${Math.round(LEAST_ZOOM * pictureFor(figure, canvas.width).width)}px`;
  return html(
    "div",
    { class: `scroll drawing ${kind}`, ...scrollable(figure.title) },
    html("div", { style }, svg),
  );
}

function figureElement(figure: Figure, sheet: Sheet, wide: boolean): HTMLElement {
  const html = htmlOf(sheet.document);
  const canvas = { ...sheet, width: wide ? sheet.width : Math.floor((sheet.width - PLOT_GAP) / 2) };
  const drawn =
    wide && sheet.phoneWidth
      ? [
          canvasElement(figure, canvas, "on-desktop"),
          canvasElement(figure, { ...sheet, width: sheet.phoneWidth }, "on-phone"),
          ...(figure.kind === "drawing" ? (figure.sheets ?? []) : []).map((picture) =>
            canvasElement({ ...figure, ...picture }, canvas, "on-paper"),
          ),
        ]
      : [canvasElement(figure, canvas)];
  const frame = html("div", {}, ...drawn);
  const tools = sheet.figureTools?.(figure, (other) => frame.replaceChildren(canvasElement(other, canvas)));
  const isDrawing = figure.kind === "drawing";
  return html(
    "figure",
    wide ? { class: "wide" } : {},
    html("figcaption", { class: "heading" }, html(isDrawing ? "h2" : "h3", {}, figure.title), tools),
    frame,
    isDrawing && html("p", { class: "remark" }, figure.caption),
  );
}

function gridElement({ columns, rows }: Table, { document }: Sheet): HTMLElement {
  const html = htmlOf(document);
  const isText = (column: number) =>
    rows.every((row) => typeof (row[column] ?? "") === "string") && rows.some((row) => row[column] !== null);
  const classes = columns.map((_, column) => (isText(column) ? "text" : "number"));
  const head = columns.map((name, i) => html("th", { scope: "col", class: classes[i]! }, name));
  const line = (row: readonly Cell[]) =>
    html("tr", {}, ...row.map((cell, i) => html("td", { class: classes[i]! }, formatCell(cell))));
  const grid = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...head)),
    html("tbody", {}, ...rows.map(line)),
  );
  return html("div", { class: "scroll", ...scrollable("Table") }, grid);
}

function tableElement(table: Table, title: string, sheet: Sheet): HTMLElement {
  const html = htmlOf(sheet.document);
  const rows = table.rows.slice(0, table.mostRows ?? MAX_ROWS);
  return html(
    "div",
    table.columns.length > 2 || table.mostRows ? {} : { class: "slim" },
    html(
      "div",
      { class: "heading" },
      html("h3", {}, table.title ?? "Values"),
      sheet.tableTools?.(table, table.title ?? title),
    ),
    ...panelsOf({ ...table, rows }, HEADING_LINES).map((panel) => gridElement(panel, sheet)),
    rows.length < table.rows.length &&
      html("p", { class: "remark" }, `The first ${rows.length} of ${table.rows.length} rows.`),
  );
}

/** Plots stand in pairs where there is room. One that is left over has the whole width. */
export function drawSection(section: Section, sheet: Sheet): HTMLElement {
  const html = htmlOf(sheet.document);
  const {
    title,
    answer,
    lead = [],
    doubts = [],
    facts,
    figures,
    tables,
    legend = [],
    method,
    notes,
  } = section;
  const tile = ([name, value]: Fact) => {
    const text = formatCell(value);
    return html(
      "div",
      text.length > LONG_FACT ? { class: "long" } : {},
      html("dt", {}, name),
      html("dd", {}, text),
    );
  };
  const tiles = (some: readonly Fact[], kind = "facts") =>
    some.length > 0 && html("dl", { class: kind }, ...some.map(tile));
  const needsWidth = figures.some((figure) => figure.kind === "chart" && figure.zones);
  const halves = figures.filter((figure) => !(figure.kind === "chart" && figure.wide));
  const paired =
    needsWidth || sheet.width < 2 * LEAST_PLOT_WIDTH + PLOT_GAP
      ? []
      : halves.slice(0, halves.length - (halves.length % 2));
  return html(
    "section",
    { class: "result" },
    title && html("h2", {}, title),
    answer && html("p", { class: "answer" }, answer),
    tiles(lead, "facts lead"),
    ...doubts.map((doubt) => html("p", { class: "doubt" }, html("strong", {}, "Check. "), doubt)),
    tiles(facts),
    figures.length > 0 &&
      html(
        "div",
        { class: "figures" },
        ...figures.map((figure) => figureElement(figure, sheet, !paired.includes(figure))),
      ),
    ...tables.map((table) => tableElement(table, title, sheet)),
    legend.length > 0 && html("ul", { class: "legend" }, ...legend.map((line) => html("li", {}, line))),
    method &&
      html("p", { class: "method" }, html("strong", {}, "Method and accuracy. "), capitalised(method)),
    notes.length > 0 && html("ul", { class: "notes" }, ...notes.map((note) => html("li", {}, note))),
  );
}

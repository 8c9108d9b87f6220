// The diagram of a system, in either view, for a screen that can pan or for a page that cannot.
import type { System } from "../../model/system.js";
import type { SystemModel } from "../../model/types.js";
import { resolveModel } from "../../parameters/resolve.js";
import { counted } from "../labels.js";
import { PLAIN_FILL, RULE, SHADES } from "../palette.js";
import type { Drawing, Picture, Shape } from "../section.js";
import { inColumn, inSeries, sideBySide } from "./arrange.js";
import { BlockDiagram } from "./blocks.js";
import { Cards } from "./cards.js";
import { SystemGraph } from "./graph.js";
import { type Criticalities, type Folds, type Item, isJoint, Outline } from "./outline.js";
import { flattened, line, moved, type Patch, type Piece, type Placed, shape, sharedMark } from "./shapes.js";
import type { DiagramView, Spot } from "./spot.js";
import { FaultTree } from "./tree.js";

/** In boxes and blocks together. Past this many, like members are stacked, and then the lowest levels folded. */
const MAX_ON_SCREEN = 4000;
/** A page stacks past `unstacked`. What then passes `stacked` cannot be shown whole, and gets an overview. */
const MAX_ON_PAGE = { unstacked: 60, stacked: 400, overview: 100 };
/** Where rows wrap. A page shrinks a fault tree a little, as its rows break less well. */
const WIDTHS = {
  blocks: { page: 860, screen: 1000, growth: 1.4 },
  faultTree: { page: 1040, screen: 1800, growth: 2.4 },
};
const PHONE_WIDTH = 400;
/** A network cannot wrap. Up to this width a page shrinks it, and a phone scrolls it. */
const WIDEST_NETWORK = 1160;
/** The height of a printed diagram, for each unit of its width. */
const SHEET = 1.1;
const TITLES = { blocks: "Reliability block diagram", faultTree: "Fault tree" };

export interface DrawingOptions extends Folds {
  /** `blocks` by default. */
  readonly view?: DiagramView | undefined;
  readonly criticalities?: Criticalities;
  /** Says what the criticalities are of, or why there are none. */
  readonly shading?: string | undefined;
  /** Those of an earlier diagram, for boxes to keep while there are no criticalities. */
  readonly fills?: Diagram["fills"] | undefined;
  /** Leaves the legend out of the picture, and gives it as `legend`, wrapped at this width. */
  readonly legendApart?: number | undefined;
  /** Fits it to the width of a page, and of a phone. */
  readonly onPage?: boolean | undefined;
  /** Where rows wrap on a screen. By default, at a width that grows with the system. */
  readonly width?: number | undefined;
  /** The model, resolved, if the caller has it. */
  readonly system?: System | undefined;
}

export interface Diagram extends Drawing {
  /** In the coordinates of `shapes`. */
  readonly spots: readonly Spot[];
  /** By the ids of the spots. */
  readonly fills: ReadonlyMap<string, string>;
  readonly legend?: Picture | undefined;
}

function outlineOf(graph: SystemGraph, options: DrawingOptions): Outline {
  const within = (unstacked: number, most: number) =>
    new Outline(graph, options.criticalities, options, graph.size > unstacked, most);
  if (!options.onPage) return within(MAX_ON_SCREEN, MAX_ON_SCREEN);
  const whole = within(MAX_ON_PAGE.unstacked, MAX_ON_PAGE.stacked);
  return whole.isCut ? within(0, MAX_ON_PAGE.overview) : whole;
}

function legendOf({ criticalities, items, isCut, graph }: Outline, cards: Cards, room: number): Patch[] {
  const words = (text: string, style = {}): Piece => ({ ...line(text, style), axis: 7 });
  const key = (text: string, fill: string, ...marks: Shape[]) => {
    const swatch = shape("rect", { width: 16, height: 14, rx: 3, fill, stroke: RULE });
    return inSeries([{ width: 21, height: 14, axis: 7, shapes: [swatch, ...marks] }, words(text)], 0);
  };
  const keys = [
    criticalities && [
      words("Criticality", { "font-weight": 600 }),
      ...SHADES.map(({ label, fill }) => key(label, fill)),
    ],
    items.some((item) => cards.of(item).shared) && [
      key("Shared: drawn in several places", PLAIN_FILL, sharedMark(16)),
    ],
    isCut && [words(`Too large to draw whole: ${counted(graph.system.units.length, "unit")}, partly folded`)],
  ].filter((some) => !!some);
  const groups = keys.map((some) => ({ ...sideBySide(some, room, 12), axis: 0 }));
  return groups.length > 0 ? [sideBySide(groups, room, 24)] : [];
}

function captionOf({ items }: Outline, view: DiagramView): string[] {
  const has = (kind: string) =>
    view === "blocks" && items.some(({ part, members }) => members && part.kind === kind);
  return [
    view === "faultTree" && "Each box is a failure. A circle marks a basic event: the failure of one unit.",
    view === "faultTree" &&
      items.some(({ part, members }) => part.kind !== "unit" && !members) &&
      "A triangle under a box stands for a branch that is folded, or drawn elsewhere under that name.",
    items.some(({ parts, rest }) => parts.length > 1 && !rest) &&
      "A stack stands for as many like units or blocks as it says, and shows the first.",
    has("standby") && "Dashed wires lead to spares.",
    has("failsInOrder") &&
      "A block that fails in order does so only if its members fail as they are numbered.",
    has("failsFirst") && "A block that fails first does so with member 1, unless another has failed before.",
  ].filter((remark) => remark !== false);
}

/** Whether it is written as a unit or as a block, unlike the list of phases or the join of a unit and its common cause. */
const hasSpot = ({ part, members }: Item) =>
  !members || !(isJoint(part) || part.kind === "phases" || part.kind === "dependencies");

function spotOf(item: Item, { patch, x, y }: Placed, label: string, graph: SystemGraph): Spot {
  const { id, part, parts, rest, mention, members } = item;
  const joint = item.parent && isJoint(item.parent.part) ? item.parent : undefined;
  const parent = (joint ?? item).parent;
  const kind = part.kind === "unit" && !rest ? "unit" : "block";
  return {
    id,
    parent: parent && hasSpot(parent) ? parent.id : undefined,
    kind,
    label,
    mention,
    definition: part.name === undefined || isJoint(part) ? mention : graph.definitionOf(part),
    folded: kind === "block" && !members,
    count: joint && item.index === 0 ? joint.parts.length : parts.length,
    x,
    y,
    width: patch.width,
    height: patch.height,
  };
}

/** Each cut is made in the lower half of a sheet, where it passes through the fewest spots. */
function sheetsOf(whole: Patch, spots: readonly Spot[], most: number): Picture[] {
  const crossed = (cut: number) => spots.filter(({ y, height }) => y < cut && cut < y + height).length;
  const sheets: Picture[] = [];
  for (let top = 0; top < whole.height; ) {
    const cuts = spots.map(({ y }) => y - 3).filter((y) => y > top + most / 2 && y < top + most);
    const best = cuts.sort((a, b) => crossed(a) - crossed(b) || b - a)[0] ?? top + most;
    const bottom = whole.height - top > most ? best : whole.height;
    sheets.push(flattened({ width: whole.width, height: bottom - top, shapes: [moved(whole, 0, -top)] }));
    top = bottom;
  }
  return sheets;
}

/** `model` is as it is written, which is what the paths of the spots lead into. */
export function diagramOf(model: SystemModel, options: DrawingOptions = {}): Diagram {
  const { view = "blocks", onPage = false, system = resolveModel(model), shading } = options;
  const graph = new SystemGraph(system, model);
  const outline = outlineOf(graph, options);
  const cards = new Cards(outline, view, options.fills);
  const artist =
    view === "blocks" ? new BlockDiagram(cards, onPage ? WIDEST_NETWORK : Infinity) : new FaultTree(cards);
  const legend = (room: number) => legendOf(outline, cards, room);
  const panels = (room: number) => outline.roots.map((root) => artist.panel(root, room));
  const drawn = (room: number) =>
    inColumn([...panels(room), ...(options.legendApart ? [] : legend(room))], 26);

  const spots: Spot[] = [];
  const { page, screen, growth } = WIDTHS[view];
  const natural = Math.max(screen, growth * cards.width * Math.sqrt(outline.items.length));
  const room = onPage ? page : (options.width ?? natural);
  const whole = drawn(room);
  const picture = flattened(whole, (placed) => {
    const { item, tooltip } = placed.patch;
    if (item && hasSpot(item)) spots.push(spotOf(item, placed, tooltip ?? cards.of(item).tooltip, graph));
  });
  return {
    kind: "drawing",
    title: TITLES[view],
    caption: [shading ?? [], captionOf(outline, view)].flat().join(" "),
    ...picture,
    ...(onPage && { narrow: flattened(drawn(PHONE_WIDTH)) }),
    ...(onPage && whole.height > SHEET * page && { sheets: sheetsOf(whole, spots, SHEET * page) }),
    ...(options.legendApart && { legend: legend(options.legendApart).map((keys) => flattened(keys))[0] }),
    spots,
    fills: new Map(outline.items.map((item) => [item.id, cards.of(item).fill])),
  };
}

// What the boxes and the blocks of a diagram say, in both views.
import {
  type AbsorbedKey,
  descriptionOf,
  kindName,
  kindTitle,
  type LoadSharingGroup,
  type Node,
  nameOfPart,
  type Phases,
  type StandbyGroup,
  type System,
  type Unit,
} from "../../model/system.js";
import type { Component } from "../../model/types.js";
import { formatCell } from "../../views/view.js";
import { brief, counted, describeDistribution, shorten } from "../labels.js";
import { PLAIN_FILL, SHADES } from "../palette.js";
import { isRule, type Part } from "./graph.js";
import { cutSetsOf } from "./network-cuts.js";
import { type Item, isJoint, type Outline } from "./outline.js";
import { widthFor } from "./shapes.js";
import type { DiagramView } from "./spot.js";

const MAX_NAME = 28;
const MAX_COMMON_WIDTH = 128;
const MAX_FACTORS = 3;
/** Folded blocks may share what they hold, so this bounds the nodes that are counted in all of them together. */
const MAX_COUNTED = 4_000_000;

const someOf = (words: readonly string[], most: number) =>
  words.slice(0, most).join(", ") + (words.length > most ? ", …" : "");

function describeUnit({ component }: Unit, { model }: System): string {
  if (!Object.hasOwn(model.components, component.name)) return "common cause";
  const written: Pick<Component, "life" | "age" | AbsorbedKey> = model.components[component.name]!;
  const { life, reliability, unreliability, count, description, age, hazardFactor, ...others } = written;
  // A further way to give a life is a type error here until it is shown.
  others satisfies Record<string, never>;
  if (life?.type === "exponential" && life.mean !== undefined)
    return `${component.repair ? "MTBF" : "MTTF"} ${brief(life.mean, 4)} ${shorten(model.timeUnit ?? "", 6)}`.trim();
  if (life) return describeDistribution(life);
  return reliability === undefined ? `Q = ${brief(unreliability!)}` : `R = ${formatCell(reliability)}`;
}

export function describeBlock(part: Part): string {
  if (isRule(part)) return part.kind;
  const isKOutOfN = part.kind === "vote" && kindName(part) === "kOutOfN";
  return isKOutOfN ? `${part.k} of ${part.children.length}` : kindTitle(part);
}

export function describeLoads({ factors, children, k }: LoadSharingGroup): string {
  const used = factors.slice(0, Math.min(5, children.length - k + 1)).map((factor) => brief(factor));
  return `load sharing, × ${someOf(used, 4)}`;
}

export function describeSwitching(group: StandbyGroup): string {
  const switching = group.switch < 1 ? `, switch ${formatCell(group.switch)}` : "";
  return `standby, ${group.active} active${switching}${group.sharesSpare ? ", shared spare" : ""}`;
}

/** Its name and times, and then its hazard factors if it has any. */
export function describePhase({ phases }: Phases, index: number, { model }: System): string[] {
  const { name, start, end } = phases[index]!;
  const title = `${shorten(name, 28)}: ${brief(start, 6)} to ${brief(end, 6)} ${shorten(model.timeUnit ?? "", 12)}`;
  const factors = Object.entries(("phases" in model && model.phases[index]!.hazardFactors) || {}).map(
    ([unit, factor]) => `${shorten(unit, 16)} × ${brief(factor)}`,
  );
  return [title.trim(), ...(factors.length > 0 ? [`Hazards: ${someOf(factors, MAX_FACTORS)}`] : [])];
}

/** Undefined for one block that has no name, and needs none to be referred to. */
function nameOfItem({ part, parts, rest, shared }: Item): string | undefined {
  const count = parts.length.toLocaleString("en");
  if (rest) return `${count} more`;
  if (isRule(part)) return undefined;
  const name = part.name ?? (shared || isJoint(part) ? nameOfPart(part) : undefined);
  if (parts.length === 1) return name;
  if (name === undefined) return `${describeBlock(part)} × ${count}`;
  const stem = name.replace(/\.\d+$/, "");
  return parts.every((other) => nameOfPart(other as Node).startsWith(`${stem}.`))
    ? `${stem} × ${count}`
    : `${name} + ${(parts.length - 1).toLocaleString("en")} alike`;
}

/** How many units the parts hold, and of which components. */
function contentsOf(parts: readonly Part[], { graph, items }: Outline): [units: string, components: string] {
  const most = items.length < 200 ? Infinity : MAX_COUNTED / items.length + parts.length;
  const found = new Set(parts);
  const components = new Set<string>();
  let [units, isWhole] = [0, true];
  for (const part of found) {
    if (part.kind === "unit") {
      units++;
      if (components.size < 3) components.add(shorten(part.component.name, 12));
    }
    const members = graph.membersOf(part);
    if (found.size + members.length > most) isWhole = false;
    else for (const member of members) found.add(member);
  }
  return [isWhole ? counted(units, "unit") : "many units", someOf([...components], 2)];
}

function linesOf(item: Item, isNamed: boolean, outline: Outline): string[] {
  const { part, parts, rest, members, elsewhere } = item;
  if (part.kind === "unit" && !rest) return [describeUnit(part, outline.graph.system)];
  const kind = isNamed && !rest ? [describeBlock(part)] : [];
  if (members) return kind;
  if (elsewhere) return ["drawn elsewhere"];
  const [units, components] = contentsOf(parts, outline);
  return [[...kind, units].join(", "), components].filter(Boolean);
}

/** Within the frame of the copy `train.1`, its own `train.1.pump` is just `pump`. */
function withinFrame(name: string, { parent, shared }: Item): string {
  for (let frame = parent; frame && !shared; frame = frame.parent) {
    const { name: prefix, original } = frame.part as Node;
    if (original && prefix && name.startsWith(`${prefix}.`) && frame.parent)
      return name.slice(prefix.length + 1);
  }
  return name;
}

function cardOf(item: Item, outline: Outline, view: DiagramView, fill = PLAIN_FILL) {
  const { part, parts, members, rest, elsewhere, parent } = item;
  const inCuts = view === "faultTree" && parent && cutSetsOf(parent)?.filter((cut) => cut.includes(item));
  const shared = item.shared || (!!inCuts && inCuts.length > 1);
  const ownName = nameOfItem(item);
  const name = ownName ?? describeBlock(part);
  const lines = linesOf(item, ownName !== undefined, outline);
  const description = rest || isRule(part) ? undefined : descriptionOf(part, outline.graph.system);
  const isShaded = outline.criticalities && !members && !isRule(part);
  const criticality = outline.criticalityOf(parts);
  const stacked = parts.length > 1 || (part.kind !== "unit" && !members && !elsewhere);
  const remarks = [
    ...lines,
    shared && "in several places",
    isShaded && `criticality ${stacked || elsewhere ? "up to " : ""}${brief(100 * criticality)}%`,
  ];
  const title = shorten(description ? `${name} (${description})` : name, 200);
  return {
    name: shorten(view === "blocks" ? withinFrame(name, item) : name, MAX_NAME),
    isNamed: ownName !== undefined,
    lines,
    description,
    fill: isShaded ? SHADES.find(({ below }) => criticality < below)!.fill : members ? PLAIN_FILL : fill,
    tooltip: [title, ...remarks.filter(Boolean)].join("; "),
    stacked,
    shared,
  };
}

export class Cards {
  readonly system: System;
  /** Of a box: enough for most, so that they line up, and a few long names do not widen them all. */
  readonly width: number;
  private readonly cards: ReadonlyMap<Item, ReturnType<typeof cardOf>>;

  constructor(outline: Outline, view: DiagramView, fills?: ReadonlyMap<string, string>) {
    this.system = outline.graph.system;
    this.cards = new Map(
      outline.items.map((item) => [item, cardOf(item, outline, view, fills?.get(item.id))]),
    );
    const widths = outline.items.flatMap((item) => (item.members ? [] : widthFor(this.of(item))));
    this.width = Math.min(MAX_COMMON_WIDTH, widths.sort((a, b) => a - b)[Math.floor(0.85 * widths.length)]!);
  }

  of(item: Item) {
    return this.cards.get(item)!;
  }
}

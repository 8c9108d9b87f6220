// Chooses what a diagram shows: a tree of items, each of them open or one box. All is open where there is room.
// Otherwise like members are stacked first, and then the lowest levels stay folded.
import { append } from "../../collections/maps.js";
import type { FieldPath } from "../../errors.js";
import { joinsShock, type Node } from "../../model/system.js";
import { isRule, type Part, type SystemGraph } from "./graph.js";

/** A level is left folded if its blocks could show fewer members than this. */
const LEAST_SHOWN = 6;
/** Fewer like units than this say more side by side. */
const LEAST_STACKED = 4;

/** By node id: that of a part, that of its group for a member, and otherwise the largest within. */
export type Criticalities = Float64Array | undefined;

/** What the reader has chosen, by the ids of spots. */
export interface Folds {
  readonly folded?: Iterable<string> | undefined;
  /** Blocks to open even if they are shared, or past the limit of size. */
  readonly unfolded?: Iterable<string> | undefined;
}

export interface Item {
  readonly id: string;
  readonly parent: Item | undefined;
  /** The first of its `parts`, which is the one that is drawn if it is open. */
  readonly part: Part;
  /** More than one in a stack of like members, and in the `rest` of a list that is too long. */
  readonly parts: readonly Part[];
  readonly rest: boolean;
  /** Of `part`, among its parent's members. */
  readonly index: number;
  readonly mention: FieldPath;
  readonly shared: boolean;
  members?: readonly Item[];
  /** A shared block that has its own drawing in another place. */
  elsewhere?: boolean;
}

/** A unit in series with its common cause. The model has no such block, so it is never folded. */
export const isJoint = (part: Part): boolean => !isRule(part) && joinsShock(part);

const firstName = (part: Part): string =>
  part.kind === "unit" ? part.name : (part.name ?? firstName(part.children[0]!));

export class Outline {
  readonly roots: readonly Item[];
  readonly items: Item[] = [];
  /** Whether anything is folded or left out for want of room. */
  isCut = false;
  private readonly folded: ReadonlySet<string>;
  private readonly unfolded: ReadonlySet<string>;
  private readonly drawn = new Set<Part>();
  private readonly ids = new Map<string, number>();

  /** `most` is the number of items that there is room for. */
  constructor(
    readonly graph: SystemGraph,
    readonly criticalities: Criticalities,
    { folded, unfolded }: Folds,
    private readonly stacks: boolean,
    private readonly most: number,
  ) {
    this.folded = new Set(folded);
    this.unfolded = new Set(unfolded);
    this.roots = graph.roots.map((node) => {
      const room = this.items.length + most;
      const isPlain = node.kind !== "phases" && node.kind !== "dependencies";
      const root = this.add(undefined, [node], 0, [isPlain ? "system" : node.kind]);
      for (let level = [root]; level.length > 0; ) level = this.openLevel(level, room - this.items.length);
      return root;
    });
  }

  criticalityOf(parts: readonly Part[]): number {
    return parts.reduce(
      (most, part) => Math.max(most, isRule(part) ? 0 : (this.criticalities?.[part.id] ?? 0)),
      0,
    );
  }

  private add(
    parent: Item | undefined,
    parts: readonly Part[],
    index: number,
    mention: FieldPath,
    restId?: string,
  ): Item {
    const part = parts[0]!;
    const name = firstName(part).replace(/[\\/#(]/g, "\\$&");
    const stem = parent ? `${parent.id}/${part.name === undefined ? `(${name})` : name}` : `${mention[0]}`;
    const number = (this.ids.get(stem) ?? 0) + 1;
    this.ids.set(stem, number);
    const id = restId ?? (number > 1 ? `${stem}#${number}` : stem);
    const shared = !restId && (this.graph.isShared(part) || (!!parent?.shared && isJoint(parent.part)));
    const item: Item = { id, parent, part, parts, rest: !!restId, index, mention, shared };
    this.items.push(item);
    if (!restId && isJoint(part)) {
      item.members = this.graph
        .membersOf(part)
        .map((unit, i) => this.add(item, [unit], i, i === 0 ? mention : this.graph.definitionOf(unit)));
    }
    return item;
  }

  /** Opens the blocks of one level alike, and gives the next. */
  private openLevel(level: readonly Item[], room: number): Item[] {
    const blocks = level.filter((item) => {
      if (item.part.kind === "unit" || item.rest || item.members) return false;
      item.elsewhere = this.drawn.has(item.part) && !this.unfolded.has(item.id);
      this.drawn.add(item.part);
      return !item.elsewhere && !this.folded.has(item.id);
    });
    const lists = blocks.map(({ part }) => this.gather(part));
    const fits = !this.stacks || lists.reduce((sum, { length }) => sum + length, 0) <= room;
    // Half of the room is kept for the levels below.
    const share = fits ? Infinity : Math.floor(room / 2 / blocks.length);
    return blocks.flatMap((item, i) => {
      const most = this.unfolded.has(item.id) ? this.most : share;
      if (most >= LEAST_SHOWN) return this.open(item, lists[i]!, most);
      this.isCut = true;
      return [];
    });
  }

  /** The indices of a block's members, in one list for each box. */
  private gather(part: Part): number[][] {
    const members = this.graph.membersOf(part);
    if (!this.stacks || ["network", "phases", "dependencies"].includes(part.kind))
      return members.map((_, i) => [i]);
    const stacks = new Map<number, number[]>();
    const seen = new Set<Part>();
    // Where order matters only neighbours are stacked, and none across the end of those that come first.
    const border =
      part.kind === "standby" ? part.active : ["failsFirst", "trigger"].includes(part.kind) ? 1 : 0;
    let [run, last] = [0, -1];
    members.forEach((member, i) => {
      const isRepeat = this.graph.isShared(member) && seen.size === seen.add(member).size;
      const likeness = isRepeat ? -1 - i : this.graph.likenessOf(member as Node);
      if (likeness !== last || i === border) [run, last] = [i, likeness];
      append(stacks, part.kind === "vote" ? likeness : run, i);
    });
    const isFew = (stack: number[]) => stack.length < LEAST_STACKED && members[stack[0]!]!.kind === "unit";
    return [...stacks.values()].flatMap((stack) => (isFew(stack) ? stack.map((i) => [i]) : [stack]));
  }

  /** Of too many members, those that stay are the most critical of a vote, and the first of any other block. */
  private open(item: Item, stacks: readonly number[][], step: number): readonly Item[] {
    const members = this.graph.membersOf(item.part);
    const mentionOf = this.graph.mentionsIn(item.part as Exclude<Part, { kind: "unit" }>);
    const partsOf = (stack: readonly number[]) => stack.map((i) => members[i]!);
    const add = (stack: readonly number[], restId?: string) =>
      this.add(item, partsOf(stack), stack[0]!, mentionOf(stack[0]!), restId);
    let [most, page] = [step, 1];
    for (; this.unfolded.has(`${item.id}/#${page}`); page++) most += this.most;
    if (stacks.length <= most) item.members = stacks.map((stack) => add(stack));
    else {
      const rank = (stack: readonly number[]) => this.criticalities![(members[stack[0]!] as Node).id]!;
      const ranked =
        this.criticalities && item.part.kind === "vote"
          ? stacks.toSorted((a, b) => rank(b) - rank(a))
          : stacks;
      const kept = ranked.slice(0, most - 1).sort((a, b) => a[0]! - b[0]!);
      item.members = [
        ...kept.map((stack) => add(stack)),
        add(ranked.slice(most - 1).flat(), `${item.id}/#${page}`),
      ];
      this.isCut = true;
    }
    return item.members;
  }
}

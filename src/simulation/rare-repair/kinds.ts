// The kinds of basic event, and the ways in which a unit of each may be made to fail.
import { likenessOf } from "../../behaviour/alike.js";
import { type HiddenClass, hiddenClasses } from "../../behaviour/proof-tests.js";
import { takesTurns, type UnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element } from "../../behaviour/types.js";
import { append, getOrMake } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { FIRST_KIND, OF_KIND } from "../../kernels/events/rare/layout.js";
import type { Way } from "../../kernels/events/rare/records.js";
import {
  childrenOf,
  isDynamicTree,
  type Node,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import { rulesOf } from "../repairable/order.js";
import type { CutSets } from "./cut-sets.js";

/** The widths of a branch's windows rise by factors of 2, or by more where that would take more than this many. */
const MOST_WIDTHS = 24;
/** The narrowest is this share of the shortest time that matters. */
const NARROWEST = 1 / 16;
/** For a hazard that falls with age, and for a failure that must come before another that is soon to come. */
const EARLY_SHARES = {
  wearIn: [2 ** -12, 2 ** -8, 2 ** -4],
  race: [2 ** -20, 2 ** -16, 2 ** -12, 2 ** -8, 2 ** -4],
};
/** The first toss within such a share of the time before the target is forced, or else the very first. */
const DRAW_SHARES = {
  once: [1 / 8, 1],
  repaired: [18, 15, 12, 9, 7, 5, 3, 1].map((octaves) => 2 ** -octaves),
};
/** With fewer units than this that must wait for their turn, forced failures fall in order often enough by chance. */
const LONG_ORDER = 3;

/** A spare that ages more slowly than this seldom fails before its turn. */
const COLD = 0.1;

/** A sort of failure. It shows at once unless it has `tests`. */
export type Branch = Pick<HiddenClass, "share"> & Partial<HiddenClass>;

export interface Kind {
  /** None for a draw or for luck, and several only for unlike units that take turns. */
  readonly types: readonly UnitType[];
  /** Of a draw, or of luck. */
  readonly chance?: number;
  readonly isPassing?: boolean;
  /** If they are given, a failure matters for as long as one of these would be down. */
  readonly effects?: readonly UnitType[] | undefined;
  /** In the order of the exits by chance of its machine. */
  readonly branches: readonly Branch[];
  readonly ways: readonly Way[];
  /** The place of its numbers in a regime's block. */
  readonly at: number;
}

export function branchesOf(type: UnitType): Branch[] {
  const shown = type.tests ? type.diagnosticCoverage : 1;
  return [...(shown > 0 ? [{ share: shown }] : []), ...hiddenClasses(type)];
}

const repairTimeOf = ({ repair }: UnitType) => repair?.timeAt(Math.LN2) ?? Infinity;
const byRepairTime = (a: UnitType, b: UnitType) => repairTimeOf(a) - repairTimeOf(b) || 0;

/** Among them are the median repair and lead time, so that fixed ones are met exactly. */
function widthsOf(type: UnitType, { tests }: Branch, first: number, horizon: number): number[] {
  const repair = repairTimeOf(type);
  const scales = [first, repair, type.service?.every ?? 0, ...(tests ?? []).map(({ every }) => every)];
  const least = NARROWEST * Math.min(...scales.filter((time) => time > 0));
  const anchor = repair > 0 && repair < horizon ? repair : horizon;
  const octaves = Math.ceil(Math.log2(horizon / least) / MOST_WIDTHS);
  const widths = [anchor];
  while (widths[0]! > least) widths.unshift(widths[0]! / 2 ** octaves);
  while (widths.at(-1)! < horizon) widths.push(widths.at(-1)! * 2 ** octaves);
  const supplied = (type.spare?.leadTime.timeAt(Math.LN2) ?? Infinity) + repair;
  return supplied > 0 && supplied < horizon ? sortedDistinct([...widths, supplied]) : widths;
}

/** The windows are those in which a failure keeps the `effect` down. */
function waysOf(
  type: UnitType,
  effect: UnitType,
  branches: readonly Branch[],
  times: readonly number[],
  races: boolean,
): Way[] {
  const first = times.find((time) => time > 0);
  const early = [
    ...(type.life.cumulativeHazard(0) > 0 ? [0] : []),
    ...(races ? EARLY_SHARES.race : type.life.constantRate === undefined ? EARLY_SHARES.wearIn : []),
  ];
  return branches.flatMap((sort, branch) => {
    const way = (isEarly: boolean) => (width: number) => ({
      branch,
      branchChance: sort.share,
      width,
      isEarly,
    });
    const widths = first === undefined ? [] : widthsOf(effect, sort, first, times.at(-1)!);
    return [...widths.map(way(false)), ...early.map(way(true))];
  });
}

export const endOf = ({ at, ways }: Kind) => at + OF_KIND.unforced + 1 + 2 * ways.length;

/** The member that each unit must follow, where only a priority-and uses it. */
function leadersIn({ nodes }: System, parentsOf: (node: Node) => Node[]): Map<Node, Node> {
  const pairs = nodes.flatMap((node) =>
    node.kind === "failsInOrder"
      ? node.children.slice(1).map((member, i) => [member, node.children[i]!] as const)
      : [],
  );
  return new Map(pairs.filter(([member]) => parentsOf(member).length === 1));
}

/** Units that take turns have one kind even if they differ, so that each forced failure can go to the one whose turn it is. */
function takingTurns(system: System, leaders: ReadonlyMap<Node, Node>): Map<Node, Unit[]> {
  const plain = (nodes: readonly Node[]) =>
    nodes.filter(
      (node): node is Unit =>
        node.kind === "unit" && !node.component.tests && node.component.life.cumulativeHazard(0) === 0,
    );
  const groups = system.nodes.flatMap((node) => {
    const members = plain(childrenOf(node));
    const isCold =
      node.kind === "standby" &&
      !node.sharesSpare &&
      members.some(({ component }) => component.dormancy < COLD);
    const isLong = !system.repairable && members.filter((member) => leaders.has(member)).length >= LONG_ORDER;
    return isCold || isLong ? [members] : [];
  });
  for (const { kind, units } of rulesOf(system)) if (kind === "sequence") groups.push(plain(units));
  return new Map(groups.flatMap((members) => members.map((member) => [member, members])));
}

/** The kind of each event, its process or resource, and what that must follow. The times are ascending. */
export function kindsOf(system: System, { events }: CutSets, behaviour: Behaviour, times: readonly number[]) {
  const elements = new Map<Node | undefined, Element>();
  // The first process of a unit is that of its life.
  for (const element of behaviour.toReversed()) elements.set(element.node, element);
  const triggers = behaviour.filter((element) => element.kind === "process" && takesTurns(element.machine));
  const rules = rulesOf(system);
  const [parents, driven] = [new Map<Node, Node[]>(), new Map<Node, Node[]>()];
  for (const node of system.nodes) for (const child of childrenOf(node)) append(parents, child, node);
  for (const { kind, trigger, members, units } of rules) {
    units.forEach((unit, i) => {
      const cause = kind === "sequence" ? members[i - 1] : trigger;
      if (cause) append(driven, cause, unit);
    });
  }
  const parentsOf = (node: Node) => parents.get(node) ?? [];
  const leaders = leadersIn(system, parentsOf);
  const turns = takingTurns(system, leaders);
  const isOrdered = isDynamicTree(system);
  // Where order matters, any failure may have to fall within the briefest repair.
  const repairs = isOrdered ? system.units.map(({ component }) => repairTimeOf(component)) : [];
  const scales = sortedDistinct([...times, ...repairs.filter((time) => time < times.at(-1)!)]);
  const kinds = new Map<unknown, Kind>();
  let at = FIRST_KIND;
  const kindFor = (key: unknown, make: () => Omit<Kind, "at">) => {
    const kind = getOrMake(kinds, key, () => ({ ...make(), at }));
    at = Math.max(at, endOf(kind));
    return kind;
  };

  function ofUnit(unit: Unit, element: UnitProcess): Kind {
    const members = turns.get(unit);
    const type = unit.component;
    // It must fail within the outages of those that it follows.
    const [briefest] = [...reachable<Node>([unit], (node) => (leaders.has(node) ? [leaders.get(node)!] : []))]
      .flatMap((node) => (node.kind === "unit" && !node.component.tests ? node.component : []))
      .sort(byRepairTime);
    const effect = members || type.tests || briefest!.repair === type.repair ? undefined : briefest!;
    return kindFor(members ?? `${likenessOf(element.machine)} ${effect?.name}`, () => {
      const types = [...new Set(members?.map(({ component }) => component) ?? [type])];
      const branches = branchesOf(type);
      return {
        types,
        branches,
        ways: waysOf(type, effect ?? type, branches, scales, isOrdered),
        effects: effect && [effect],
      };
    });
  }

  function ofPassing(unit: Unit, element: UnitProcess): Kind {
    const next = (node: Node) => parentsOf(node).concat(driven.get(node) ?? []);
    const reached = [...reachable(next(unit), next)];
    const types = new Set(reached.flatMap((node) => (node.kind === "unit" ? node.component : [])));
    // A group keeps a spare that it has taken.
    if (reached.some(({ kind }) => kind === "standby"))
      types.add({ ...unit.component, repair: undefined, service: undefined, tests: undefined });
    const effects = [...types].sort(byRepairTime);
    return kindFor(`${likenessOf(element.machine)} before ${effects.map(({ name }) => name)}`, () => {
      const branches = [{ share: 1 }];
      const ways = waysOf(unit.component, effects[0] ?? unit.component, branches, scales, false);
      return { types: [unit.component], branches, ways, effects, isPassing: true };
    });
  }

  const widths = (system.repairable ? DRAW_SHARES.repaired : DRAW_SHARES.once).map(
    (share) => share * times.at(-1)!,
  );
  return events.map((event): { kind: Kind; element?: Element; follows?: Element | undefined } => {
    if ("unit" in event) {
      const element = elements.get(event.unit) as UnitProcess;
      const leader = leaders.get(event.unit);
      return {
        kind: (event.passing ? ofPassing : ofUnit)(event.unit, element),
        element,
        follows: leader && elements.get(leader),
      };
    }
    const unitless = { types: [], branches: [] };
    if ("luck" in event)
      return { kind: kindFor(event, () => ({ ...unitless, ways: [], chance: event.luck })) };
    const { draw, chance } = event;
    const ways = [0, ...widths].map((width) => ({ branch: 0, branchChance: 1, width, isEarly: width === 0 }));
    const element = typeof draw === "number" ? triggers[draw]! : elements.get(draw)!;
    return { kind: kindFor(event, () => ({ ...unitless, ways, chance })), element };
  });
}

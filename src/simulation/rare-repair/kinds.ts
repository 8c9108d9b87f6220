// The kinds of basic event, and the ways in which a unit of each may be made to fail.
import { likenessOf } from "../../behaviour/alike.js";
import { type HiddenClass, hiddenClasses } from "../../behaviour/proof-tests.js";
import { isUnitProcess, type UnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element } from "../../behaviour/types.js";
import { getOrMake } from "../../collections/maps.js";
import { FIRST_KIND, OF_KIND } from "../../kernels/events/rare/layout.js";
import type { Way } from "../../kernels/events/rare/records.js";
import type { Node, UnitType } from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { CutSets } from "./cut-sets.js";

/** The widths of a branch's windows rise by factors of 2, or by more where that would take more than this many. */
const MOST_WIDTHS = 24;
/** The narrowest is this share of the shortest time that matters. */
const NARROWEST = 1 / 16;
/** For a hazard that falls with age. */
const EARLY_SHARES = [2 ** -12, 2 ** -8, 2 ** -4];

/** A spare that ages more slowly than this seldom fails before its turn. */
const COLD = 0.1;

/** A sort of failure. It shows at once unless it has `tests`. */
export type Branch = Pick<HiddenClass, "share"> & Partial<HiddenClass>;

export interface Kind {
  /** None for the switch-over of a group, and several only for the unlike cold spares of one. */
  readonly types: readonly UnitType[];
  /** That of a failure at time 0, or of a failed switch-over. */
  readonly chance: number;
  /** In the order of the exits by chance of its machine. */
  readonly branches: readonly Branch[];
  readonly ways: readonly Way[];
  /** The place of its numbers in a regime's block. */
  readonly at: number;
  /** The process or resource of each of its events. */
  readonly elements: Element[];
}

function branchesOf(type: UnitType): Branch[] {
  const shown = type.tests ? type.diagnosticCoverage : 1;
  return [...(shown > 0 ? [{ share: shown }] : []), ...hiddenClasses(type)];
}

/** Among them are the median repair and lead time, so that fixed ones are met exactly. */
function widthsOf(type: UnitType, { tests }: Branch, first: number, horizon: number): number[] {
  const repair = type.repair?.timeAt(Math.LN2) ?? Infinity;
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

function waysOf(type: UnitType, branches: readonly Branch[], times: readonly number[]): Way[] {
  const first = times.find((time) => time > 0);
  const early = [
    ...(type.life.cumulativeHazard(0) > 0 ? [0] : []),
    ...(type.life.constantRate === undefined ? EARLY_SHARES : []),
  ];
  return branches.flatMap((sort, branch) => {
    const way = (isEarly: boolean) => (width: number) => ({
      branch,
      branchChance: sort.share,
      width,
      isEarly,
    });
    const widths = first === undefined ? [] : widthsOf(type, sort, first, times.at(-1)!);
    return [...widths.map(way(false)), ...early.map(way(true))];
  });
}

export const endOf = ({ at, ways }: Kind) => at + OF_KIND.unforced + 1 + 2 * ways.length;

/** Units that take turns have one kind even if they differ, so that each forced failure can go to the one that runs. */
function takingTurns(behaviour: Behaviour): Map<Element, UnitProcess[]> {
  const isPlain = ({ node: { component } }: UnitProcess) =>
    !component.tests && component.life.cumulativeHazard(0) === 0;
  const groups = behaviour
    .filter(({ kind }) => kind === "resource")
    .map(({ inputs }: Element) => [...inputs].filter(isUnitProcess).filter(isPlain))
    .filter((members) => members.some(({ node }) => node.component.dormancy < COLD));
  return new Map(groups.flatMap((members) => members.map((member) => [member, members])));
}

/** The kind and the element of each event. The times are ascending. */
export function kindsOf({ events }: CutSets, behaviour: Behaviour, times: readonly number[]) {
  const elements = new Map<Node | undefined, Element>();
  // The first process of a unit is that of its life.
  for (const element of behaviour.toReversed()) elements.set(element.node, element);
  const kinds = new Map<unknown, Kind>();
  const turns = takingTurns(behaviour);
  let at = FIRST_KIND;
  return events.map((event) => {
    const element = elements.get(event)!;
    const members = turns.get(element);
    const key = members ?? (isUnitProcess(element) ? likenessOf(element.machine) : event);
    const kind = getOrMake(kinds, key, (): Kind => {
      if (event.kind !== "unit")
        return { types: [], chance: 1 - event.switch, branches: [], ways: [], at, elements: [] };
      const type = event.component;
      const types = [...new Set(members?.map(({ node }) => node.component) ?? [type])];
      const branches = branchesOf(type);
      const chance = type.life.at(0).unreliability;
      return { types, chance, branches, ways: waysOf(type, branches, times), at, elements: [] };
    });
    at = Math.max(at, endOf(kind));
    kind.elements.push(element);
    return { kind, element };
  });
}

// What a spare does to the time at which its place falls vacant.
import { FOREVER, type SurvivalCurve, type SurvivalPoint } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { type Node, nameOf, nodesUnder, type Unit, type UnitType } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { logSum } from "../../numerics/logarithms.js";
import { compileStructure } from "../structure.js";
import { logDensityAt, type Members, peaksOf } from "./members.js";
import { afterHandover, atHandover } from "./tabulated/handover.js";
import { type Instant, since } from "./tabulated/instant.js";
import type { LifeTable } from "./tabulated/life-table.js";
import { logIntegralOverLine } from "./tabulated/log-integral.js";
import { type Measure, thinned } from "./tabulated/measure.js";
import type { Peak, Piece } from "./tabulated/piece.js";

export interface Spare {
  /** The probability that it never fails. */
  readonly never: number;
  /** The vacancies at which the spare is found sound, or else those at which it is found failed. */
  found(vacant: LifeTable, sound: boolean): Measure;
  /** The next vacancy, after those that the spare has filled. */
  takingOver(vacant: LifeTable): Measure;
}

/** The pace at which a member ages while it waits, if waiting is the same as running more slowly. */
export function dormancyOf(member: Node): number | undefined {
  const paces = new Set<number>();
  let nested = false;
  for (const node of nodesUnder(member)) {
    if (node.kind === "unit" && !node.component.life.timeless) paces.add(node.component.dormancy);
    nested ||= node.kind === "standby";
  }
  const [pace = 0] = paces;
  // The spares of a nested group age at their dormancy whether that group runs or waits.
  return paces.size > 1 || (nested && pace > 0 && pace < 1) ? undefined : pace;
}

/** A spare that is one life, of which waiting uses up the share `wear`. */
export function singleLifeSpare(life: LifeTable, wear: number, budget: Budget): Spare {
  // What such a spare takes over ends within the share 1 − wear of its life, too narrow a span for doubles.
  if (wear > 1 - 1e-7 && wear < 1 && life.atoms.some(({ time, mass }) => time > 0 && mass > 0)) {
    throw new LimitError("a spare with a fixed life has a dormancy within 1e-7 of 1; set its dormancy to 1");
  }
  return {
    never: life.never,
    found: (vacant, sound) => atHandover(vacant, life, wear, sound),
    takingOver: (vacant) => afterHandover(vacant, life, { carry: 1 - wear, wear }, budget),
  };
}

/** A block whose units differ in dormancy. Its life depends on how long it waited, so it is asked, not tabulated. */
class MixedDormancySpare implements Spare {
  readonly never: number;
  private readonly curve: SurvivalCurve;
  private readonly peaks: (Peak & { wear: number })[];
  private waited = 0;

  constructor(
    node: Node,
    private readonly budget: Budget,
  ) {
    const structure = compileStructure(node);
    if (structure.parts.some((part) => part.kind !== "unit" || part.component.life.breakpoints.length > 0)) {
      throw new LimitError(
        `the units of the spare ${nameOf(node)} age at different paces while it waits, and such a spare must hold no group and no life with a kink`,
      );
    }
    const curves = new Map<UnitType, SurvivalCurve>();
    for (const { component } of structure.parts as Unit[]) {
      const { life, dormancy } = component;
      curves.set(component, { at: (ran) => life.at(dormancy * this.waited + ran), breakpoints: [] });
    }
    this.curve = structure.curve((part) => curves.get((part as Unit).component)!);
    this.peaks = [...curves.keys()].flatMap(({ life, dormancy }) =>
      peaksOf(life).map((peak) => ({ ...peak, wear: dormancy })),
    );
    this.never = this.after(0, FOREVER).reliability;
  }

  found(vacant: LifeTable, sound: boolean): Measure {
    const chance = ({ anchor, offset }: Instant) =>
      this.after(anchor + offset, 0)[sound ? "reliability" : "unreliability"];
    const warm = this.peaks.filter(({ wear }) => wear > 0);
    const peaks = warm.map(({ time, spread, wear }) => ({ time: time / wear, spread: spread / wear }));
    return thinned(vacant, chance, { breakpoints: [], peaks, error: 0 });
  }

  takingOver(vacant: LifeTable): Measure {
    const starts = [...vacant.peaks, ...vacant.atoms.map(({ time }) => ({ time, spread: 0 }))];
    return {
      logDensity: (at) =>
        [
          ...vacant.atoms.map(({ time, mass }) => Math.log(mass) + this.logDensity(time, since(at, time))),
          ...vacant.pieces.map((piece) => this.logConvolution(piece, at)),
        ].reduce(logSum, -Infinity),
      atoms: [],
      breakpoints: vacant.breakpoints,
      peaks: this.peaks.flatMap(({ time, spread, wear }) =>
        starts.map((start) => ({
          time: (1 - wear) * start.time + time,
          spread: Math.hypot(start.spread, spread),
        })),
      ),
      error: vacant.error,
    };
  }

  private after(waited: number, ran: number): SurvivalPoint {
    this.budget.spend(1 + this.peaks.length);
    this.waited = waited;
    return this.curve.at(ran);
  }

  private logDensity(waited: number, ran: number): number {
    return ran > 0 ? logDensityAt(this.after(waited, ran)) : -Infinity;
  }

  /** Over v = ln(low / high), of the distances to the ends of the range in which the vacancy can have come. */
  private logConvolution(piece: Piece, at: Instant): number {
    const length = Math.min(since(at, piece.from), piece.to - piece.from);
    if (!(length > 0)) return -Infinity;
    const logLength = Math.log(length);
    const overrun = since(at, piece.to);
    const logRest = Math.log(Math.max(-overrun, 0));
    const f = (v: number) => {
      const low = logLength - logSum(0, -v);
      const high = low - v;
      const own = this.logDensity(piece.from + Math.exp(low), Math.max(overrun, 0) + Math.exp(high));
      return piece.logDensityFromLogs(low, logSum(logRest, high)) + own + low + high;
    };
    const t = at.anchor + at.offset;
    const landmarks = [
      ...piece.peaks,
      ...this.peaks.map(({ time, wear }) => ({ time: (t - time) / (1 - wear) })),
    ]
      .map(({ time }) => Math.log((time - piece.from) / (piece.from + length - time)))
      .filter(Number.isFinite);
    return logIntegralOverLine(f, [0, ...landmarks]) - logLength;
  }
}

export function spareOf(node: Node, members: Members): Spare {
  const wear = dormancyOf(node);
  const { budget } = members;
  return wear === undefined
    ? new MixedDormancySpare(node, budget)
    : singleLifeSpare(members.lifeOf(node), wear, budget);
}

// Picks the method for a dependent group: a closed form where there is one, and else a numerical one.
import {
  type Method,
  type NodeFor,
  requireSupport,
  STATIC_BLOCKS,
  supports,
} from "../../behaviour/support.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import { FOREVER, type SurvivalCurve } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import type { DependentGroup, LoadSharingGroup, StandbyGroup } from "../../model/system.js";
import type { DynamicBlock } from "../logic/formula.js";
import { likeSparesCurve } from "./like-spares.js";
import type { Members } from "./members.js";
import { priorityCurve } from "./priority.js";
import { severalActiveCurve } from "./several-active.js";
import { ageingPairLife } from "./shared-ageing.js";
import { sharedHazardLife } from "./shared-hazard.js";
import { dormancyOf } from "./spare.js";
import { MAX_STAGES, sumOfStages } from "./stages.js";
import { standbyCurve } from "./standby.js";
import { TabulatedCurve } from "./tabulated/life-table.js";

const CLOSED_FORMS = {
  name: "a closed form",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing"],
} as const;
const NUMERICAL = {
  name: "numerical integration",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", "failsInOrder", "failsFirst"],
} as const;

/** The block as one of the kinds that the method lists. Throws a LimitError unless it supports all that is in it. */
function supportedGroup<Of extends Method>(method: Of, block: DynamicBlock) {
  requireSupport(method, block);
  return block as Extract<DynamicBlock, NodeFor<Of>>;
}

/** Rounding in an exponent of up to 700, or in a product of up to ten thousand factors. */
const CLOSED_FORM_ACCURACY = 1e-10;

/** The curve on a clock that runs at the given pace. */
function accelerated(curve: SolvedCurve, pace: number): SolvedCurve {
  if (pace === 1) return curve;
  const { breakpoints } = curve;
  const scaled = breakpoints.map((time) => time / pace);
  const exact = new Map(scaled.map((time, i) => [time, breakpoints[i]!]));
  return {
    at(t) {
      const point = curve.at(exact.get(t) ?? Math.min(pace * t, FOREVER));
      return { ...point, hazard: pace * point.hazard };
    },
    breakpoints: scaled,
    method: curve.method,
    accuracy: () => curve.accuracy(),
  };
}

function solved(curve: SurvivalCurve, method: string, error = () => 0): SolvedCurve {
  const accuracy = () => CLOSED_FORM_ACCURACY + error();
  return { at: (t) => curve.at(t), breakpoints: curve.breakpoints, method, accuracy };
}

/** The group as k out of its members, for when they do not in fact affect each other. */
function asVote({ id, path, children }: DependentGroup, k: number, members: Members): SolvedCurve {
  const { curve, error } = members.curveOf({ kind: "vote", id, path, children, k });
  return solved(curve, "exact formulas for members that do not affect each other", error);
}

function closedStandby(group: StandbyGroup, members: Members): SolvedCurve | undefined {
  const { children, active } = group;
  const like = likeSparesCurve(group);
  if (like) return like;
  if (group.switch === 0 || children.length === active) {
    return asVote({ ...group, children: children.slice(0, active) }, active, members);
  }
  const hot = group.switch === 1 && children.slice(active).every((spare) => dormancyOf(spare) === 1);
  return hot ? asVote(group, active, members) : undefined;
}

/** Whether the factors multiply the hazards, as they do by either effect where no life has a memory. */
function multipliesHazards({ effect, children }: LoadSharingGroup): boolean {
  switch (effect) {
    case "hazard":
      return true;
    case "ageing":
      return children.every(({ component }) => component.life.constantRate !== undefined);
  }
}

/** Like units fail one by one at the rates (n − j) · factors[j], on the clock of their cumulative hazard. */
function likeUnitsCurve(group: LoadSharingGroup): SolvedCurve | undefined {
  const { children, k, factors } = group;
  const { life } = children[0]!.component;
  if (life.timeless || children.some(({ component }) => component.life !== life)) return undefined;
  const n = children.length;
  if (n - k >= MAX_STAGES || !multipliesHazards(group)) return undefined;
  const stagesAt = sumOfStages(factors.slice(0, n - k + 1).map((factor, failed) => (n - failed) * factor));
  const at = (t: number) => {
    const point = stagesAt(life.cumulativeHazard(t));
    return { ...point, hazard: point.reliability > 0 ? point.hazard * life.hazard(t) : Number.NaN };
  };
  return solved({ at, breakpoints: life.breakpoints }, "load sharing as a sum of exponential stages");
}

function closedLoadSharing(group: LoadSharingGroup, members: Members): SolvedCurve | undefined {
  const { children, k, factors } = group;
  const like = likeUnitsCurve(group);
  if (like) return like;
  if (children.every(({ component }) => component.life.timeless)) return asVote(group, k, members);
  const steady = factors.slice(0, children.length - k + 1).every((factor) => factor === factors[0]);
  const independent = steady && (factors[0] === 1 || group.effect === "ageing");
  return independent ? accelerated(asVote(group, k, members), factors[0]!) : undefined;
}

function numericalLoadSharing(group: LoadSharingGroup, members: Members): SolvedCurve {
  if (multipliesHazards(group)) {
    const life = sharedHazardLife(group, members.budget);
    return new TabulatedCurve(life, "load sharing by integrating its Markov chain");
  }
  if (group.children.length > 2) {
    throw new LimitError(
      "`effect: ageing` can be computed for only two units, unless all lives are exponential",
    );
  }
  const curve = new TabulatedCurve(ageingPairLife(group, members), "load sharing by numerical convolution");
  return accelerated(curve, group.factors[1]!);
}

/** The curve of the block, if a formula gives it. */
export function closedFormCurve(block: DynamicBlock, members: Members): SolvedCurve | undefined {
  if (!supports(CLOSED_FORMS, block)) return undefined;
  const group = supportedGroup(CLOSED_FORMS, block);
  switch (group.kind) {
    case "standby":
      return closedStandby(group, members);
    case "loadSharing":
      return closedLoadSharing(group, members);
  }
}

/** Throws a LimitError, whose reason speaks of the block as "it", where no numerical method applies. */
export function numericalCurve(block: DynamicBlock, members: Members): SolvedCurve {
  const group = supportedGroup(NUMERICAL, block);
  switch (group.kind) {
    case "standby":
      return (group.active === 1 ? standbyCurve : severalActiveCurve)(group, members);
    case "loadSharing":
      return numericalLoadSharing(group, members);
    case "failsInOrder":
    case "failsFirst":
      return priorityCurve(group, [], members);
  }
}

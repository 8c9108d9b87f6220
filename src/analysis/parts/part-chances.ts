// A system at one time, part by part: what importance and cut sets start from. A part is computed on its own if nothing
// ties it to the others. Otherwise it is watched in a simulation of the whole, and the result says what that leaves out.
import { likenessOf } from "../../behaviour/alike.js";
import { getOrMake } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { once, remembering } from "../../collections/remembering.js";
import type { Level } from "../../distributions/history.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import { attempt, ifPossible, LimitError } from "../../errors.js";
import { isModular } from "../../exact/modules/modules.js";
import { RenewalWork } from "../../exact/renewal/work.js";
import type { Probability } from "../../exact/sensitivity.js";
import type { IndependentPart, Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { isUnit, mapUnitTypes, systemOf } from "../../model/rewrite.js";
import { listSome } from "../../model/suggest.js";
import {
  bindingCrews,
  childrenOf,
  isDependentGroup,
  type Node,
  nameOf,
  nodesUnder,
  type System,
  UNLIMITED_CREWS,
} from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { groupSource } from "../availability/group.js";
import { boundOf } from "../availability/measures.js";
import { type Copies, meansOverCycles, phasesMatter, steadyCourse } from "../availability/over-time.js";
import { levelOf, levelOrLimit } from "../availability/source.js";
import { unitSource } from "../availability/unit.js";
import { groupSolver } from "../group-curve.js";
import { checkNoLockstep, hasCalendar } from "../lockstep.js";
import { type Estimate, simulateUnavailability } from "../simulated/watch.js";
import { combinedError } from "./combined-error.js";
import { dependenceNote, isTied, overlapOf } from "./overlap.js";

/** The steps of all simulations together, and the most for one. */
const STEPS = { inAll: 5e7, each: 1e7 };
/** Relative errors past which an estimate gives way to a computed value that leaves something out. */
const USELESS = { part: 0.3, system: 0.1 };

/** What has been simulated of each system, so that its importance and its cut sets pay for that once. */
const ESTIMATES = /* @__PURE__ */ new WeakMap<System, (node: Node) => Map<string, () => Estimate>>();

export type LifeOf = (part: IndependentPart) => SurvivalCurve;

/** The lives of parts without repair. Like groups are solved once. */
export function livesOf(backend: Backend | undefined): LifeOf {
  const ofGroup = groupSolver(backend);
  return (part) => (isUnit(part) ? part.component.life : ofGroup(part));
}

/** The units whose state depends on what happens outside their own part. */
export function tiedUnits(system: System, { parts }: Structure): Set<Node> {
  if (isModular(system)) return new Set();
  const { units, nodes, crews, repairable, entangled } = system;
  const binding = bindingCrews(units, crews);
  const grouped = reachable<Node>(entangled ? nodes.filter(isDependentGroup) : [], childrenOf);
  const waits = units.filter(({ component: { repair, crew, spare, idleWhileDown } }) =>
    idleWhileDown ? repairable : repair && (spare || binding.has(crew)),
  );
  return new Set([...waits, ...parts.filter((part) => isUnit(part) && grouped.has(part))]);
}

/** What is known of the parts that are alike. */
interface Finding extends Copies {
  readonly part: IndependentPart;
  readonly level: Level;
  readonly estimate?: Estimate;
  /** Whether it is that of the part on its own, although the part is tied. */
  readonly isUntied?: boolean;
  count: number;
}

function settled(part: IndependentPart, level: Level, curve: Partial<SolvedCurve> = {}): Finding {
  const history = {
    ...steadyCourse(level),
    limit: () => level,
    recoveriesAt: () => 0,
    cycle: () => undefined,
    method: () => curve.method ?? "",
    accuracy: () => curve.accuracy?.() ?? 0,
  };
  return { part, level, history, count: 0 };
}

const isUseful = ({ value, error }: Estimate, limit: number) => value > 0 && error <= limit * value;
const percent = (share: number) => `${roundToDigits(100 * share, 2)}%`;
const probabilityOf = ({ up, down }: Level): Probability => ({ reliability: up, unreliability: down });
const namesIn = (findings: readonly Finding[]) =>
  listSome(
    findings.map(({ part }) => (isUnit(part) ? part.component.name : nameOf(part))),
    5,
  );

/** The part as it would be if it never waited or rested. */
function untied(part: IndependentPart): IndependentPart {
  return mapUnitTypes(part, (type) => ({
    ...type,
    spare: undefined,
    idleWhileDown: false,
  })) as IndependentPart;
}

export class PartChances {
  private readonly findings: Finding[] = [];
  /** For each part, the index of its finding. */
  private readonly places: number[];
  private readonly steps: number;
  private readonly tied: ReadonlySet<Node>;
  private readonly work = new RenewalWork();
  /** Whether the probability of several parts being down together is not the product of theirs. */
  private isDependent: boolean;

  /** The time Infinity is the long run. Throws a LimitError if some part can be neither computed nor simulated. */
  constructor(
    private readonly system: System,
    private readonly structure: Structure,
    private readonly time: number,
    private readonly lifeOf: LifeOf,
    private readonly backend: Backend | undefined,
  ) {
    const tied = tiedUnits(system, structure);
    this.tied = tied;
    const keyOf = (part: IndependentPart) => {
      if (!isUnit(part) || (system.entangled && tied.has(part))) return part;
      if (!system.repairable) return part.component.life;
      return tied.has(part) ? part.component : likenessOf(part.component);
    };
    const kinds = new Map<unknown, { part: IndependentPart; place: number }>();
    this.places = structure.parts.map(
      (part) => getOrMake(kinds, keyOf(part), () => ({ part, place: kinds.size })).place,
    );
    const computed = Array.from(kinds.values(), ({ part }) => ({
      part,
      own: isTied(part, tied) ? undefined : ifPossible(() => this.computed(part)),
    }));
    this.steps = Math.min(STEPS.inAll / (1 + computed.filter(({ own }) => !own).length), STEPS.each);
    for (const { part, own } of computed) this.findings.push(own ?? this.simulated(part));
    for (const place of this.places) this.findings[place]!.count++;

    const losesPhase = ({ part, estimate }: Finding) =>
      estimate && [...nodesUnder(part)].some((node) => isUnit(node) && hasCalendar(node.component));
    const keepsInStep = () => attempt(() => checkNoLockstep(system)) instanceof LimitError;
    this.isDependent =
      structure.parts.length > 1 &&
      (tied.size > 0 || (time === Infinity && (this.findings.some(losesPhase) || keepsInStep())));
  }

  /** In the order of the parts. In the long run, each one's mean over time. */
  get points(): Probability[] {
    return this.pointsOf(this.findings.map(({ level }) => level));
  }

  /** Whether this is the long run, and calendars may keep parts in step in it. */
  get keepsPhases(): boolean {
    return this.time === Infinity && this.system.units.some(({ component }) => hasCalendar(component));
  }

  /**
   * What follows from several parts that are in step is averaged over the common period of their calendars. The
   * first of the values decides the samples. Undefined where `points` are all that there is to go by.
   */
  meansOf(size: number, work: number, valuesOf: (points: Probability[]) => number[]): number[] | undefined {
    if (!this.keepsPhases) return undefined;
    const means = attempt(() => {
      if (!phasesMatter(this.findings)) return undefined;
      const of = (levels: readonly Level[]) => Float64Array.from(valuesOf(this.pointsOf(levels)));
      const meanOf = meansOverCycles({ name: "unavailability", size, checked: 1, work, of }, this.findings);
      return Array.from({ length: size }, (_, i) => meanOf(i));
    });
    if (!(means instanceof LimitError)) return means;
    this.isDependent = true;
    return undefined;
  }

  /** The system's probability of failure, given what the parts make of it, with how all was obtained and how well. */
  conclusion(fromParts: number) {
    const { system, structure, findings, places, points, time } = this;
    const whole = this.isDependent
      ? ifPossible(() => this.watched(system.root, true, STEPS.each))
      : undefined;
    const simulated = findings.filter(({ estimate }) => estimate);
    const seen = simulated.filter(({ estimate }) => estimate!.value > 0);
    const worst = seen.reduce((most, { estimate }) => Math.max(most, estimate!.error / estimate!.value), 0);
    const unseen = simulated.filter(({ estimate }) => estimate!.value === 0);
    const means = simulated.filter(({ estimate }) => estimate!.isMean);
    const alone = findings.filter(({ isUntied }) => isUntied);
    const differs = whole && whole.value > 0 && Math.abs(whole.value - fromParts) > 2 * whole.error;
    const own = whole && (differs || isUseful(whole, USELESS.system)) ? whole : undefined;
    const errorFrom = (errorOf: (finding: Finding) => number) =>
      findings.some(errorOf) ? combinedError(structure, points, (i) => errorOf(findings[places[i]!]!)) : 0;
    const accuracyOf = ({ history }: Finding) => history.accuracy();
    const accuracy = findings.reduce((most, each) => Math.max(most, accuracyOf(each)), errorFrom(accuracyOf));
    const scatter = errorFrom(({ estimate, level }) =>
      estimate ? estimate.error / (Math.min(level.up, level.down) || Infinity) : 0,
    );
    const dependent = this.tied.size > 0 ? this.tied : new Set(structure.parts);
    const overlap = own
      ? overlapOf(system, structure, dependent, points, fromParts, {
          ...own,
          error: Math.hypot(own.error, scatter * fromParts),
        })
      : undefined;
    const absoluteErrorOf = ({ history }: Finding) =>
      (time < Infinity && history.absoluteErrorAt?.(time)) || 0;
    const faint = findings.filter((finding) => absoluteErrorOf(finding) > accuracy * finding.level.down);
    const notes = [
      seen.length > 0 &&
        `The probabilities of ${namesIn(seen)} are simulated, with standard errors of at most ${percent(worst)} of their values. Together they may move the system's by ${percent(scatter)}.`,
      means.length > 0 &&
        `For ${namesIn(means)} that is a mean over the last quarter of the time or less, as too few trials were down at its very end. The error allows for the trend.`,
      unseen.length > 0 &&
        `No simulated trial had ${namesIn(unseen)} down, so a probability of 0 there means only that it is small.`,
      alone.length > 0 &&
        `Simulation says too little of ${namesIn(alone)}, so there the probability is that without any wait or rest, which may be far too low.`,
      this.isDependent && dependenceNote(fromParts, whole, overlap),
      accuracy > 1e-8 &&
        `What is computed of the parts has a relative error within ${boundOf(accuracy)}, also in its effect on the system.`,
      faint.length > 0 &&
        `For ${namesIn(faint)} the probability is far below what it was earlier, and is known only to within ${boundOf(faint.reduce((most, finding) => Math.max(most, absoluteErrorOf(finding)), 0))}.`,
    ];
    return {
      failureProbability: own?.value ?? fromParts,
      ...(own && { standardError: own.error }),
      overlap,
      isApproximate: this.isDependent || simulated.length + alone.length > 0,
      methods: [
        ...new Set([
          ...findings.map(({ history }) => history.method()),
          ...(simulated.length > 0 || own ? ["discrete-event simulation"] : []),
        ]),
      ].filter(Boolean),
      notes: notes.filter((note) => note !== false),
    };
  }

  private pointsOf(levels: readonly Level[]): Probability[] {
    const points = levels.map(probabilityOf);
    return this.places.map((place) => points[place]!);
  }

  private computed(part: IndependentPart, crews = this.system.crews): Finding {
    const { system, time, backend } = this;
    if (!system.repairable) {
      const curve = this.lifeOf(part);
      return settled(part, levelOf(curve.at(time)), curve);
    }
    const history = isUnit(part) ? unitSource(part, this.work) : groupSource(part, crews, backend);
    return { part, history, level: levelOrLimit(history, time), count: 0 };
  }

  /** The unavailability of a node, simulated within the whole system or on its own. */
  private watched(node: Node, inWhole: boolean, steps: number): Estimate {
    const { system, time, backend } = this;
    const run = () => {
      const setting = inWhole ? system : systemOf(node, system);
      return simulateUnavailability(setting, inWhole ? node : setting.root, time, steps, backend);
    };
    const known = getOrMake(ESTIMATES, system, () => remembering(() => new Map()))(node);
    return getOrMake(known, [inWhole, time, steps, backend].join(), () => once(run))();
  }

  private simulated(part: IndependentPart): Finding {
    const { system, steps } = this;
    const inWhole = isTied(part, this.tied);
    const estimate = attempt(() => this.watched(part, inWhole, steps));
    const isPoor = estimate instanceof LimitError || !isUseful(estimate, USELESS.part);
    const alone =
      isPoor &&
      inWhole &&
      !system.entangled &&
      ifPossible(() => this.computed(untied(part), UNLIMITED_CREWS));
    if (alone) return { ...alone, isUntied: true };
    if (estimate instanceof LimitError) throw estimate;
    return { ...settled(part, { up: 1 - estimate.value, down: estimate.value, flow: 0 }), estimate };
  }
}

// Importance sampling of a mission. Its loss as each phase begins, and within each, are strata of their own, which are
// steered to the cut sets of that phase.
import { LimitError } from "../../errors.js";
import { isConstant } from "../../exact/mission.js";
import type { Backend } from "../../kernels/backend.js";
import { Goal } from "../../kernels/events/rare/layout.js";
import {
  factorOn,
  hasOutages,
  justAfterStart,
  missionTimes,
  noteLateTimes,
  withinMission,
} from "../../model/phases.js";
import { isUnit } from "../../model/rewrite.js";
import { isDynamicTree, type Node, nodesUnder, phasesOf, type System } from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { Engine, Tally } from "../job.js";
import type { SimulateSettings } from "../options.js";
import { soundness } from "../repairable/worst-case.js";
import { type Estimates, withoutMean } from "../result.js";
import {
  curveOf,
  doubtsOf,
  errorOf,
  orderNotes,
  relativeErrorOf,
  sumOfPoints,
  warningsOf,
} from "./estimates.js";
import { loadRareProgram, type RareProgram, type Stratum } from "./program.js";
import { firstFailureStratum } from "./proposal.js";
import { describeTrials, MAX_TIMES, planStrata, type RareRepairJob, runStrata } from "./strata.js";

/** Each phase's strata: that of its start, and those up to each time in it. Those that are sure to give 0 are left out. */
function strataOf(system: System, asked: readonly number[], backend: Backend | undefined) {
  const mission = phasesOf(system)!;
  const { nodes, units, coherent } = system;
  const times = asked.map((time) => withinMission(mission, time));
  const isSound = soundness(system);
  const programs = new Map<Stratum, RareProgram>();
  const phases = mission.phases.map((phase, i) => {
    const { start, end, duration } = phase;
    const [before, block] = [mission.children[i - 1], mission.children[i]!];
    const own = sortedDistinct([...times.filter((time) => time > start && time < end), end]);
    const load = (top: Node) =>
      loadRareProgram(
        system,
        sortedDistinct([duration, ...own]).filter((t) => t <= end),
        backend,
        top,
      );
    const program = load(block);
    const add = (stratum: Stratum, by = program) => programs.set(stratum, by) && stratum;

    let atStart: Stratum | undefined;
    const from = i > 0 ? justAfterStart(phase) : 0;
    if (before) {
      const wasDown: Node = { kind: "not", id: nodes.length, path: [], children: [before] };
      const carriesOn: Node = {
        kind: "vote",
        id: nodes.length + 1,
        path: [],
        k: 1,
        children: [wasDown, block],
      };
      if (!coherent || !isConstant(carriesOn, backend))
        atStart = add({ goal: Goal.FailedAtBoundary, edges: [start, from] }, load(carriesOn));
    } else if (!coherent || units.some(({ component }) => component.life.cumulativeHazard(0) > 0))
      atStart = add({ goal: Goal.FailedAtStart, edges: [0] });
    const bearing = isDynamicTree(system) ? units : [...nodesUnder(block)].filter(isUnit);
    const isCalm = (to: number) =>
      coherent &&
      bearing.every(
        (unit) => unit.component.life.timeless || factorOn(unit, phase) === 0 || isSound(unit, to),
      );
    const within = own.map((to, j) =>
      isCalm(to) ? undefined : add(firstFailureStratum(program.kinds, own[j - 1] ?? from, to)),
    );
    return { atStart, within, program };
  });
  return { times, phases, programs };
}

export function planRareMission(system: System, settings: SimulateSettings): RareRepairJob {
  const mission = phasesOf(system)!;
  const times = missionTimes(mission, system.model, settings.times);
  const ends = mission.phases.map(({ end }) => end);
  if (system.units.some(hasOutages))
    throw new LimitError(
      "cannot be used with `phases` and a service or test that has a `duration`; simulate without it",
      { option: "rare" },
    );
  if (new Set([...times, ...ends]).size + ends.length > MAX_TIMES)
    throw new LimitError(`takes at most ${MAX_TIMES} times, and each of the \`phases\` counts as two`, {
      option: "rare",
    });
  const { phases, programs } = strataOf(system, times, settings.backend);
  const { program } = phases.at(-1)!;
  return planStrata(system, { ...settings, times }, { program, horizon: ends.at(-1)!, count: programs.size });
}

export function rareMissionEngine(job: RareRepairJob, system: System): Engine<Estimates> {
  const mission = phasesOf(system)!;
  const { times, phases, programs } = strataOf(system, job.times, job.backend);
  const { run, pointsIn } = runStrata(job, system, programs);
  const strata = [...programs.keys()];
  const doubted = doubtsOf(system);
  const sumIn = (total: Tally) => (some: readonly (Stratum | undefined)[]) =>
    doubted(sumOfPoints(some.map(pointsIn(total))));
  const lostBy = (total: Tally) =>
    times.map((time) => strata.filter(({ edges }) => edges.at(-1)! <= time)).map(sumIn(total));

  return {
    run,
    relativeError: (total) => Math.max(...lostBy(total).map(relativeErrorOf)),
    estimate(total) {
      const [sum, lost] = [sumIn(total), lostBy(total)];
      const risk = sum(strata).value;
      return {
        times: [...job.times],
        ...curveOf(lost),
        ...withoutMean(
          null,
          ...system.notes,
          ...noteLateTimes(mission, job.times),
          ...warningsOf("unreliability", job.times, lost),
          ...orderNotes(system),
        ),
        phases: mission.phases.map(({ name, start, end }, i) => {
          const { atStart, within } = phases[i]!;
          const own = [atStart, ...within];
          const [all, first, others] = [
            sum(own),
            sum([atStart]),
            sum(strata.filter((each) => !own.includes(each))),
          ];
          const share = all.value / risk;
          return {
            name,
            start,
            end,
            probability: Math.min(all.value, 1),
            share: risk > 0 ? share : null,
            atStart: Math.min(first.value, 1),
            standardError: errorOf(all),
            shareStandardError:
              risk > 0 ? Math.hypot((1 - share) * errorOf(all), share * errorOf(others)) / risk : null,
            atStartStandardError: errorOf(first),
          };
        }),
        trials: total.trials,
        seed: job.seed,
        backend: phases[0]!.program.backend,
        method: describeTrials(total),
      };
    },
  };
}

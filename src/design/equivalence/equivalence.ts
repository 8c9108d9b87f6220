// Reliability equivalence factors: by what factor ρ in [0, 1] must the hazard of some components fall, so that
// each p becomes p^ρ, for the system to be as good as it is with spares, or to meet a target? The idea is Råde's.

import { onlyLiving } from "../../analysis/parts/variants.js";
import { requireSupport } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import { Chance } from "../../distributions/chance.js";
import { attempt, LimitError } from "../../errors.js";
import type { Quoted } from "../../model/quoted.js";
import { isUnit, mapNodes, systemOf } from "../../model/rewrite.js";
import { nodesUnder, type System, type UnitType } from "../../model/system.js";
import type { SystemModel } from "../../model/types.js";
import { resolveModel } from "../../parameters/resolve.js";
import { type EquivalenceOptions, type Settings, settingsOf } from "./options.js";
import { type Ranked, rank } from "./ranking.js";
import type { EquivalenceResult } from "./result.js";
import { Study } from "./study.js";
import { EQUIVALENCE, notComputed } from "./support.js";
import { doubtNotes, levelNotes, methodOf, settingNotes } from "./wording.js";

/** The system of which only the structure is known: every unit, and every common cause, has a chance of ½. */
function structureOf(system: System): System {
  const life = new Chance(0.5, 0.5);
  const typeOf = remembering((type: UnitType) => onlyLiving(type, life));
  const root = mapNodes(system.root, (node) =>
    isUnit(node) ? { ...node, component: typeOf(node.component) } : node,
  );
  return systemOf(root, { ...system, model: { ...system.model, commonCause: undefined } });
}

function reduceNamed(study: Study, names: readonly string[]): Ranked {
  const nodes = names.flatMap((name) => study.names.find(name, "reduce"));
  const finding = study.reduce(nodes.flatMap((node) => [...nodesUnder(node)]).filter(isUnit));
  return { ...finding, reduction: { name: names.join(", "), ...finding.reduction } };
}

function factorsOf(system: System, settings: Settings): EquivalenceResult {
  const { reduce, spare } = settings;
  const study = new Study(system, settings);
  const findings = reduce ? [reduceNamed(study, reduce)] : rank(study, settings);
  const reductions = findings.map(({ reduction }) => reduction);
  const shenXie = spare?.map((name) => [name, study.shenXie(study.names.find(name, "spare"))] as const);

  const { baseline, goal, time } = study.comparison;
  const { reduction, best } = findings[0]!;
  const { name, cost, complement, shenXie: own, ...first } = reduction;
  return {
    ...first,
    measure: study.measure,
    time: time ?? null,
    reduce: reduce ?? [name],
    baseline: baseline.value,
    target: goal.value,
    ...(time !== undefined && {
      complement: { baseline: baseline.complement!, target: goal.complement!, reachable: best.complement! },
    }),
    ...(shenXie && { shenXie: Object.fromEntries(shenXie) }),
    ...(!reduce && { ranking: reductions }),
    method: methodOf(study.comparison, findings),
    notes: [
      ...system.notes,
      ...settingNotes(system, study.spared, settings),
      ...levelNotes(study.comparison, settings.level),
      ...doubtNotes(reductions),
    ],
  };
}

/** Finds the factor of the components in `reduce`, or else ranks all components by theirs. */
export function equivalence(
  model: Quoted<SystemModel>,
  options: Quoted<EquivalenceOptions>,
): EquivalenceResult {
  const settings = settingsOf(options, model);
  const given = resolveModel(model, settings.set);
  requireSupport(EQUIVALENCE, given);
  const system = settings.structural ? structureOf(given) : given;
  const result = attempt(() => factorsOf(system, settings));
  if (result instanceof LimitError) throw result.place.option ? result : notComputed(system, result);
  return result;
}

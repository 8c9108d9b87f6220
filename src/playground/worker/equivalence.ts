import { equivalence } from "../../design/equivalence/equivalence.js";
import type { EquivalenceOptions } from "../../design/equivalence/options.js";
import { barsOf, type Section, sectionOf } from "../../report/section.js";
import type { SystemStudy } from "../../report/sections/system.js";
import { equivalenceView } from "../../views/equivalence.js";
import type { Settings } from "../messages.js";
import { namesIn, numberIn, timeIn } from "./settings.js";

/** What stands in for empty fields: the component of the most critical unit, and the time at which it was ranked. */
function defaultsOf(study: SystemStudy): { spare: string | undefined; time: number | undefined } {
  const { system, model } = study;
  const ranked = study.ranking();
  const { ranking, time } = typeof ranked === "string" ? { ranking: [], time: Infinity } : ranked;
  const units = new Map(system.units.map(({ name, component }) => [name, component.name]));
  const candidates = [...ranking.map((name) => units.get(name)), ...units.values()];
  const spare = candidates.find((name) => name !== undefined && Object.hasOwn(model.components, name));
  return { spare, time: time < Infinity ? time : undefined };
}

function optionsOf(study: SystemStudy, settings: Settings): EquivalenceOptions {
  const { mode, criterion } = settings;
  const defaults = defaultsOf(study);
  return {
    spare: namesIn(settings, "spare", study.model) ?? defaults.spare,
    reduce: namesIn(settings, "reduce", study.model),
    mode: mode as EquivalenceOptions["mode"],
    dormancy: mode === "warm" ? numberIn(settings, "dormancy") : undefined,
    time: criterion === "time" ? (timeIn(settings, "time", study.model) ?? defaults.time) : undefined,
    level: criterion === "level" ? (numberIn(settings, "level") ?? 0.9) : undefined,
    mttf: criterion === "mttf",
    structural: criterion === "structural",
  };
}

export function equivalenceSection(study: SystemStudy, settings: Settings): Section {
  const options = optionsOf(study, settings);
  const result = equivalence(study.model, options);
  const ranking = result.ranking ?? [{ name: result.reduce.join(", "), factor: result.factor }];
  const factors = ranking.map(({ name, factor }) => [name, factor] as const);
  const title = "The hazard factor that matches the spare; the nearer to 1, the easier";
  const figures = barsOf(title, "Equivalence factor", factors, 1);
  const tableTitles = [...(result.ranking ? ["The components, best first"] : []), "The systems compared"];
  const view = equivalenceView(result, study.model, options);
  return sectionOf("Equivalence factors", { ...view, figures }, ...tableTitles);
}

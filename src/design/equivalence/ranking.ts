// Ranks the components: by cost where that is given, then by the least reduction, then by what they can reach.
import { InputError, LimitError } from "../../errors.js";
import { quote, suggest } from "../../model/suggest.js";
import type { Unit } from "../../model/system.js";
import { difference } from "./criterion.js";
import type { Settings } from "./options.js";
import type { Finding, RankedComponent } from "./result.js";
import type { Study } from "./study.js";

const MAX_RANKED = 10_000;

export interface Ranked extends Finding {
  readonly reduction: RankedComponent;
}

/** Null for a component that cannot have such spares, or that no method solves with them. */
function ownShenXie(study: Study, units: readonly Unit[]): number | null {
  try {
    return study.shenXie(units);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function compare({ reduction: a, best: bestOfA }: Ranked, { reduction: b, best: bestOfB }: Ranked): number {
  // Infinity − Infinity is NaN, which passes on to the next key like a tie.
  const byCost = (a.cost ?? Infinity) - (b.cost ?? Infinity);
  return byCost || (b.factor ?? -1) - (a.factor ?? -1) || difference(bestOfA, bestOfB).value;
}

export function rank(study: Study, settings: Settings): Ranked[] {
  const { components } = study.names;
  if (components.size > MAX_RANKED) {
    const reason = `is required, as ${components.size} components are more than the ranking's limit of ${MAX_RANKED}`;
    throw new LimitError(reason, { option: "reduce" });
  }
  const costs = new Map(Object.entries(settings.costs ?? {}));
  for (const name of costs.keys()) {
    if (components.has(name)) continue;
    const reason = `the system has no component named ${quote(name)}${suggest(name, [...components.keys()])}`;
    throw new InputError(reason, { option: "costs" });
  }
  const ranked = Array.from(components, ([name, units]): Ranked => {
    const finding = study.reduce(units);
    const { factor } = finding.reduction;
    const cost = factor === null || !costs.has(name) ? null : costs.get(name)! * Math.log2(1 / factor);
    const { complement } = finding.best;
    const extras = {
      ...(complement !== undefined && { complement: { reachable: complement } }),
      ...(settings.costs && { cost }),
      ...(settings.spare && { shenXie: ownShenXie(study, units) }),
    };
    return { ...finding, reduction: { name, ...finding.reduction, ...extras } };
  });
  return ranked.sort(compare);
}

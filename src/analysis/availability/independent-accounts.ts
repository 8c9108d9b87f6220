// The accounts of a structure of independent parts.
import { once, remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import { jumpsLater } from "../../exact/dependent/lives.js";
import { quote } from "../../model/suggest.js";
import type { System, Unit, UnitType } from "../../model/system.js";
import { type Accounts, INSTANT } from "./accounts.js";
import { AMOUNT, type Criticality } from "./criticality.js";
import type { IndependentParts } from "./independent-parts.js";
import { lostProductionOf } from "./lost-production.js";
import { type Amounts, overTime } from "./over-time.js";
import { type PartSource, workingGain } from "./part.js";

/** By name. A sum below 0 is rounding, or of a component whose failures help. */
function sums(amounts: Iterable<readonly [string, number]>): Map<string, number> {
  const totals = new Map<string, number>();
  for (const [name, amount] of amounts) totals.set(name, (totals.get(name) ?? 0) + amount);
  for (const [name, total] of totals) if (total < 0) totals.set(name, 0);
  return totals;
}

/** Failures are counted by their rate, which misses those that come at one very time. Those at time 0 are seen. */
function requireFailureRate({ name, life, newLife, repair, service }: UnitType): void {
  if (jumpsLater(life) || ((repair || service) && newLife.cumulativeHazard(0) > 0)) {
    throw new LimitError(`${quote(name)} can fail at a fixed age, and so has no rate of failures`);
  }
}

/** For each component of each group: the chance that the system is down, and would work if one of its units did. */
function withinGroups(criticality: Criticality, { sourceOf }: IndependentParts) {
  const groups = criticality.kinds.flatMap((part, kind) =>
    part.kind === "unit" ? [] : { kind, outcomes: sourceOf(part).outcomes!() },
  );
  const components = groups.flatMap(({ outcomes }) => [...outcomes.shiftsAt(0).keys()]);
  const amounts: Amounts = {
    ...criticality,
    size: 1 + components.length,
    checked: 1,
    of(levels, t) {
      const values = [criticality.of(levels, t)[AMOUNT.down]!];
      for (const { kind, outcomes } of groups) {
        for (const shift of outcomes.shiftsAt(t).values())
          values.push(criticality.birnbaum[kind]! * workingGain(outcomes, shift));
      }
      return Float64Array.from(values);
    },
  };
  return { components, amounts };
}

export interface Totals {
  readonly criticality: Criticality;
  /** Its amounts over time. */
  readonly until: ReturnType<typeof overTime>;
}

/** `frequency` is the system's rate of failures, which is needed only where it is not coherent. */
export function independentAccounts(
  system: System,
  parts: IndependentParts,
  totals: () => Totals,
  frequency: Amounts,
): Accounts {
  const { structure, sources, sourceOf } = parts;
  const requireFailureRates = once(() =>
    new Set(system.units.map(({ component }) => component)).forEach(requireFailureRate),
  );
  const incoherentFailures = overTime(frequency, sources);
  /** Before any test or service at time 0. */
  const atStart = (amounts: Amounts) =>
    amounts.of(
      sources.map(({ history }) => history.levelAt(0)),
      0,
    );
  const downAtStart = once(() => atStart(totals().criticality)[AMOUNT.down]!);
  const groups = once(() => {
    const { components, amounts } = withinGroups(totals().criticality, parts);
    return { components, until: overTime(amounts, sources) };
  });
  const production = once(() => {
    const { loss, avoidable, components } = lostProductionOf(system.root, system.model.demand!, parts);
    return {
      components,
      lossAtStart: () => atStart(loss)[0]!,
      loss: overTime(loss, sources),
      avoidable: overTime(avoidable, sources),
    };
  });
  return {
    failures(t) {
      if (t < Infinity) requireFailureRates();
      const later = system.coherent ? totals().until(t)(AMOUNT.failures) : incoherentFailures(t)(0);
      return t > 0 && t < Infinity ? downAtStart() + later : later;
    },
    hiddenFailures(t) {
      if (!system.coherent) throw new LimitError("the model has `not`");
      requireFailureRates();
      return totals().until(t)(AMOUNT.hiddenFailures);
    },
    lostProduction: (t) => (t === INSTANT ? t * production().lossAtStart() : production().loss(t)(0)),
    spending(t) {
      const spentBy = remembering((source: PartSource) => source.spending(t));
      return sums(
        structure.parts.flatMap((part) => {
          const spent = spentBy(sourceOf(part));
          return typeof spent === "number" ? [[(part as Unit).component.name, spent] as const] : [...spent];
        }),
      );
    },
    parts: (t) => new Map(sources.flatMap(({ history }) => [...(history.parts?.(t) ?? [])])),
    avoidableDowntime(t) {
      const { criticality, until } = totals();
      return sums([
        ...criticality.kinds.flatMap((part, kind) =>
          part.kind === "unit"
            ? [[part.component.name, until(t)(criticality.firstKind + kind)] as const]
            : [],
        ),
        ...groups().components.map((name, i) => [name, groups().until(t)(1 + i)] as const),
      ]);
    },
    avoidableLoss: (t) =>
      sums(production().components.map((name, i) => [name, production().avoidable(t)(1 + i)])),
  };
}

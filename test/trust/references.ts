// What the models of features.ts should give. A figure is a value and its standard error.
import { once } from "../../src/collections/remembering.js";
import { randomSource } from "../matrices/examples.js";
import { plainTrials } from "../repairable/plain-plant.js";
import { HORIZON } from "./features.js";
import { computed } from "./outcomes.js";
import { runs } from "./random-model.js";

export const TRIALS = 2000;
export const AT = { times: [HORIZON] };

const ERRORS = { unreliability: "standardError", unavailability: "availabilityStandardError" };
export const figureOf = (result, key) => [result[key][0], result[ERRORS[key] ?? `${key}StandardError`]?.[0]];
export const isGiven = (result, key) => typeof result?.[key]?.[0] === "number";
const isRepaired = ({ components }) =>
  Object.values(components).some((unit) => unit.repair ?? unit.service ?? unit.tests);
export const withUnits = (model, change) => ({ ...model, components: { ...model.components, ...change } });

/** The measures of a model by the plain simulator, which shares nothing with the product. */
function plainFigures(model, suspect) {
  const source = randomSource(runs(1).seed);
  const trials = plainTrials(model, HORIZON, TRIALS, () => (source() + 1) / 2, suspect);
  const meanOf = (read) => {
    const values = trials.map(read);
    const mean = values.reduce((sum, value) => sum + value, 0) / TRIALS;
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return [mean, Math.sqrt(squares + 1) / TRIALS];
  };
  const failed = meanOf(({ failures, downtime, down }) =>
    model.phases ? +(failures + downtime > 0) : isRepaired(model) ? +(failures > 0) : down,
  );
  return {
    unreliability: failed,
    unavailability: meanOf(({ down }) => down),
    meanAvailability: meanOf(({ downtime }) => 1 - downtime / HORIZON),
    productionAvailability: meanOf(({ met }) => met / HORIZON),
    cost: meanOf(({ cost }) => cost),
    failures: meanOf(({ failures }) => failures),
    blamed: meanOf(({ blamed }) => blamed),
  };
}

/** What is known of a model: each measure is computed where it can be, and else simulated plainly. */
export function knowledgeOf(model, suspect, solve = () => computed(model, AT)) {
  const [plain, exact] = [once(() => plainFigures(model, suspect)), once(solve)];
  const isComputed = (key) => isGiven(exact(), key) && !figureOf(exact(), key)[1];
  const best = (key) => (isComputed(key) ? figureOf(exact(), key) : plain()[key]);
  const down = () => best(isRepaired(model) && !model.phases ? "unavailability" : "unreliability");
  return { plain, best, down };
}

export const heedsOrder = (model) => /"(fails|dependencies|phases|spare"\])/.test(JSON.stringify(model));

/** What a perfect `a` would spare, or its group, or where order matters its common cause: from a changed model. */
export function improvement({ meant, left, known }) {
  const without = (model) => {
    const [[before, error = 0], [after, itsError = 0]] = [known.down(), knowledgeOf(model).down()];
    return [before - after, Math.hypot(error, itsError)];
  };
  if (heedsOrder(meant) && !meant.commonCause)
    return without(withUnits(meant, { a: { ...meant.components.a, hazardFactor: 0 } }));
  if (heedsOrder(meant)) {
    const { of, beta, betaDetected } = meant.commonCause.flood;
    const { a } = meant.components;
    const shown = (a.diagnosticCoverage ?? 0) * (1 - (betaDetected ?? beta));
    const hazardFactor = shown + (1 - (a.diagnosticCoverage ?? 0)) * (1 - beta);
    const own = { ...a, hazardFactor, ...(a.tests && { diagnosticCoverage: shown / hazardFactor }) };
    return without({
      ...withUnits(meant, Object.fromEntries(of.map((name) => [name, own]))),
      commonCause: undefined,
    });
  }
  if (meant.crews ?? meant.spares ?? meant.idleWhileDown ?? meant.commonCause) return known.plain().blamed;
  const perfect = (_, value) => (value === left ? "perfect" : value);
  const system = JSON.parse(JSON.stringify(meant.system, perfect));
  return without({ ...withUnits(meant, { perfect: { life: { type: "exponential", rate: 0 } } }), system });
}

// Every pair of features, in every analysis: a number that something else confirms, or a refusal that names the pair.
// By default a few pairs are drawn. BATHTUB_FUZZ runs them all, and four seeds in a row put each on every base.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { once } from "../../src/collections/remembering.js";
import {
  analyze,
  cutsets,
  equivalence,
  InputError,
  importance,
  sil,
  simulate,
  simulateParallel,
  sweep,
  uncertainty,
} from "../../src/index.js";
import { renderReport } from "../../src/report/index.js";
import { BASES, FEATURES, HORIZON, modelWith } from "./features.js";
import { holdsNaN } from "./outcomes.js";
import { runs } from "./random-model.js";
import {
  AT,
  figureOf,
  heedsOrder,
  improvement,
  isGiven,
  knowledgeOf,
  TRIALS,
  withUnits,
} from "./references.js";

const SIMULATED = { ...AT, trials: TRIALS };
const MEASURES = ["unreliability", "unavailability", "meanAvailability", "productionAvailability", "cost"];

function expectSame([value, error = 0], [wanted, itsError = 0], what) {
  const allowed = 5 * Math.hypot(error, itsError) + 1e-6 * Math.abs(wanted) + 1e-12;
  const message = `${what} is ${value} ± ${error}, not ${wanted} ± ${itsError}`;
  expect(Math.abs(value - wanted), message).toBeLessThanOrEqual(allowed);
}

function expectMeasures(result, wanted) {
  expect(isGiven(result, "unreliability")).toBe(true);
  for (const key of MEASURES) if (isGiven(result, key)) expectSame(figureOf(result, key), wanted(key), key);
}

const valveStress = ({ meant }) => meant.components.valve.hazardFactor ?? 1;

/** The model with the parameter `stress` for the valve's hazard factor. */
function withStress({ written }, stress) {
  const model = withUnits(written, { valve: { ...written.components.valve, hazardFactor: "stress" } });
  return { ...model, parameters: { ...written.parameters, stress } };
}

/** How each is run, and how its result is confirmed. */
const ANALYSES = {
  analyze: {
    run: ({ analysis }) => analysis(),
    check(result, { known }) {
      expectMeasures(result, (key) => known.plain()[key]);
      expectMeasures(result, known.best);
    },
  },
  simulate: {
    run: ({ written }) => simulate(written, { ...AT, trials: 10 * TRIALS }),
    check: (result, { known }) => expectMeasures(result, known.best),
  },
  threads: {
    run: ({ written }) => simulateParallel(written, { ...SIMULATED, workers: 2 }),
    check: ({ method, ...result }, { written }) => expect(simulate(written, SIMULATED)).toMatchObject(result),
  },
  rare: {
    run: ({ written }) => simulate(written, { ...AT, trials: 5 * TRIALS, rare: true }),
    check: (result, { known }) => expectMeasures(result, known.best),
  },
  importance: {
    run: ({ written }) => importance(written, { time: HORIZON }),
    check({ failureProbability, standardError = 0, components }, pair) {
      expectSame([failureProbability, standardError], pair.known.down(), "Q");
      const wanted = !heedsOrder(pair.meant)
        ? /^(train\.1|a$|standby|load)/
        : pair.meant.commonCause
          ? /flood/
          : /^(train\.1\.)?a$/;
      const row = Object.keys(components).find((name) => wanted.test(name));
      expectSame(
        [components[row].improvementPotential, 2 * standardError],
        improvement(pair),
        `the potential of ${row}`,
      );
    },
  },
  cutsets: {
    run: ({ written }) => cutsets(written, { time: HORIZON }),
    check({ failureProbability, standardError, singlePoints, notes }, { meant, known }) {
      const basis = /ignore the limit on crews/.test(notes)
        ? knowledgeOf({ ...meant, crews: { fitters: 99 } })
        : known;
      expectSame([failureProbability, standardError], basis.down(), "Q");
      expect(singlePoints).toContain("valve");
    },
  },
  equivalence: {
    run: ({ written }) => equivalence(written, { spare: "valve", reduce: ["a", "b"], time: HORIZON }),
    check({ factor, complement }, { meant }) {
      const { valve, a } = meant.components;
      const system = { series: [meant.system.series[0], { parallel: ["valve", "second"] }] };
      const spared = knowledgeOf({ ...withUnits(meant, { second: valve }), system });
      expectSame([complement.target], spared.down(), "the goal");
      const better = { ...a, hazardFactor: factor ?? 0 };
      const reduced = knowledgeOf(
        withUnits(meant, { a: better, b: better, ...(meant.components.a2 && { a2: better }) }),
      );
      expectSame(
        [factor === null ? complement.reachable : complement.target],
        reduced.down(),
        "the reduced system",
      );
    },
  },
  sil: {
    run: ({ written }) => sil(written, { trials: TRIALS }),
    check({ pfd, pfdStandardError, pfh, pfhStandardError = 0 }, { known }) {
      expectSame([1 - pfd, pfdStandardError], known.best("meanAvailability"), "1 − PFD");
      expectSame(
        [pfh * HORIZON, pfhStandardError * HORIZON],
        known.plain().failures,
        "the number of failures",
      );
    },
  },
  sweep: {
    run: (pair) => sweep(withStress(pair, 99), { ...SIMULATED, vary: { stress: [valveStress(pair)] } }),
    check({ runs: [{ result }] }, { known }) {
      const given = MEASURES.filter((key) => isGiven(result, key));
      expect(given).not.toEqual([]);
      for (const key of given) expectSame(figureOf(result, key), known.best(key), key);
    },
  },
  uncertainty: {
    run(pair) {
      const stress = { type: "lognormal", mean: valveStress(pair), errorFactor: 1.2 };
      return uncertainty(withStress(pair, stress), { ...AT, samples: 20, trials: TRIALS / 10 });
    },
    check(result, { known }) {
      for (const key of result.unavailability ? ["unreliability", "unavailability"] : ["unreliability"])
        expectSame([result[key].mean[0], result[key].meanStandardError[0]], known.best(key), key);
    },
  },
  report: {
    run: ({ written }) => renderReport(written, SIMULATED),
    check(html, { analysis }) {
      const text = html.replace(/<style.*?<\/style>|<[^>]*>/gs, " ");
      expect(text).not.toMatch(/NaN|(?<!or )undefined|\[object/);
      const { reliability, availability = reliability } = analysis();
      const isShown = (figure) => Math.abs(figure / availability[0] - 1) < 1e-5;
      expect(text.match(/0\.\d+/g).some(isShown), `${availability}`).toBe(true);
    },
  },
};

function pairOf(names, base) {
  const { written, meant, left } = modelWith(names, base);
  const analysis = once(() => analyze(written, SIMULATED));
  const isPlain = JSON.stringify(written) === JSON.stringify(meant);
  return { written, meant, left, analysis, known: knowledgeOf(meant, left, isPlain ? analysis : undefined) };
}

/** The result of an analysis, or the InputError with which it is refused. */
async function outcomeOf(analysis, pair) {
  try {
    return await ANALYSES[analysis].run(pair);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A refusal says what to do, and names each feature without which there would be none. Returns any refusal. */
async function tryPair(analysis, pair, names, base) {
  const outcome = await outcomeOf(analysis, pair);
  if (!(outcome instanceof InputError)) {
    expect(holdsNaN(outcome)).toBe(false);
    return void ANALYSES[analysis].check(outcome, pair);
  }
  const { message } = outcome;
  expect(message).toMatch(/; (give|make|leave|put|simulate|write)/);
  for (const name of names.filter((name) => !FEATURES[name].words.test(message))) {
    const without = await outcomeOf(
      analysis,
      pairOf(
        names.filter((other) => other !== name),
        base,
      ),
    );
    expect(without, `${name} is not named in: ${message}`).toBeInstanceOf(InputError);
  }
  return message;
}

const NAMES = Object.keys(FEATURES);
const PAIRS = NAMES.flatMap((first, i) => NAMES.slice(i + 1).map((second) => [first, second]));
const CASES = PAIRS.map((pair, i) => [...pair, Object.keys(BASES)[(i + runs(1).seed) % 4]]);
const DRAWN = process.env.BATHTUB_FUZZ ? CASES : fc.sample(fc.noBias(fc.constantFrom(...CASES)), runs(2));

describe.each(DRAWN)("%s with %s, on %s", (first, second, base) => {
  const pair = once(() => pairOf([first, second], base));
  test.each(Object.keys(ANALYSES))("%s", (analysis) => tryPair(analysis, pair(), [first, second], base));
});

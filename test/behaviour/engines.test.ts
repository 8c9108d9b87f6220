// Behaviours written by hand, beyond those of any model, on both engines and against closed forms.
import { describe, expect, test } from "vitest";
import { createLifetime } from "../../src/distributions/create.js";
import { LimitError } from "../../src/errors.js";
import { eventKernels } from "../../src/kernels/events.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { explore } from "../../src/markov/build/explore.js";
import { solveChain } from "../../src/markov/solved-chain.js";
import { programOf } from "../../src/simulation/repairable/assemble.js";
import { FOLLOW_NONE } from "../../src/simulation/repairable/program.js";
import { sumsByTime } from "../../src/simulation/repairable/sums.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";

const TRIALS = 40_000;

const clockOf = (spec) => ({ name: "delay", delay: createLifetime(spec), measures: "time" });
const rate = (rate) => clockOf({ type: "exponential", rate });
const fixed = (value) => clockOf({ type: "fixed", value });
const after = (clock, to) => ({ on: "delay", clock, to });
const when = (input, works, to) => ({ on: "input", input, works, to });
const granted = (resource, to) => ({ on: "grant", resource, to });
const up = (...exits) => ({ works: true, exits });
const down = (...exits) => ({ works: false, exits });
const resource = (size) => ({ kind: "resource", size, handOver: 1, queueName: "waiting", inputs: [] });

const processOf = (states, inputs = []) => ({
  kind: "process",
  machine: { states, idlePace: 1 },
  start: Object.keys(states)[0],
  inputs,
});
const failing = (clock) => processOf({ sound: up(after(clock, "failed")), failed: down() });

function runShare(behaviour, times, backend, trials) {
  const scales = { warmUp: 0, downtimeScale: 2 ** -8, costScale: 1, lifeScale: 1, trialSteps: 1e5 };
  const program = { ...programOf(behaviour), times, ...scales };
  return {
    program,
    ...eventKernels(backend).runShare(program, { seed: 1, share: 0, trials, ...FOLLOW_NONE }),
  };
}

/** The share of the trials that are down at each time. */
function simulated(behaviour, times, backend, trials = TRIALS) {
  const { program, tally } = runShare(behaviour, times, backend, trials);
  return sumsByTime(program, tally).map((sums) => sums.down / trials);
}

function computed(behaviour, times) {
  const { transient } = solveChain(explore(behaviour, {}), matrixKernels());
  return times.map((t) => transient.momentAt(t).down);
}

function expectWithinError(estimates, wanted) {
  wanted.forEach((p, i) => {
    expect(Math.abs(estimates[i] - p)).toBeLessThan(4.5 * Math.sqrt((p * (1 - p)) / TRIALS));
  });
}

describe("a process that watches its inputs", () => {
  const [first, second] = [failing(rate(1)), failing(rate(2))];
  const inOrder = processOf(
    {
      calm: up(when(0, false, "armed"), when(1, false, "safe")),
      armed: up(when(1, false, "lost")),
      safe: up(),
      lost: down(),
    },
    [first, second],
  );
  const behaviour = [first, second, inOrder];
  const times = [0.3, 1, 4];
  const wanted = times.map((t) => -Math.expm1(-2 * t) + (2 / 3) * Math.expm1(-3 * t));

  test("is a priority-and in the chain", () => expectClose(computed(behaviour, times), wanted, 1e-9));
  test.each(BACKENDS)("and on %s", (backend) =>
    expectWithinError(simulated(behaviour, times, backend), wanted),
  );

  test("is stopped if it never comes to rest", () => {
    const unit = processOf({ sound: up(after(rate(1), "failed")), failed: down(after(rate(1), "sound")) });
    const restless = [unit, processOf({ a: up(when(0, true, "b")), b: up(when(0, true, "a")) }, [unit])];
    expect(() => explore(restless, { maxStates: 10 })).toThrow(LimitError);
    for (const backend of BACKENDS) expect(runShare(restless, [1], backend, 1).stoppedAt).toBe(0);
  });
});

describe("a repair that uses up a part and then needs a crew", () => {
  const [parts, crew] = [resource(2), resource(1)];
  const unit = processOf({
    sound: up(after(rate(1), "short")),
    short: down(granted(parts, "supplied")),
    supplied: down(granted(crew, "mending")),
    mending: { ...down(after(rate(1), "sound")), holds: crew },
  });
  const behaviour = [parts, crew, unit];
  const times = [0.5, 3, 8];
  // Its steps are a Poisson process, and it works after 0, 2 or 4 of them.
  const wanted = times.map((t) => 1 - Math.exp(-t) * (1 + t ** 2 / 2 + t ** 4 / 24));

  test("ends with the parts in the chain", () => expectClose(computed(behaviour, times), wanted, 1e-9));
  test.each(BACKENDS)("and on %s", (backend) =>
    expectWithinError(simulated(behaviour, times, backend), wanted),
  );
});

describe.each(BACKENDS)("a calendar on %s", (backend) => {
  const dates = { on: "date", calendar: { first: 0.5, every: 1 } };

  test("renews a life that starts anew after each date", () => {
    const unit = processOf({
      sound: up(after(clockOf({ type: "weibull", shape: 2, scale: 2 }), "failed"), {
        ...dates,
        to: "serviced",
      }),
      serviced: down(after(fixed(0), "sound")),
      failed: down(),
    });
    const wanted = [0.4 ** 2, 0.5 ** 2 + 2 + 0.7 ** 2].map((squares) => -Math.expm1(-squares / 4));
    expectWithinError(simulated([unit], [0.4, 3.2], backend), wanted);
  });

  test("leaves a clock running that both states wait on", () => {
    const life = after(fixed(2.9), "failed");
    const unit = processOf({
      sound: up(life, { ...dates, to: "tested" }),
      tested: down(life, after(fixed(0.25), "sound")),
      failed: down(),
    });
    const times = [0.4, 0.5, 0.75, 1.6, 2.8, 2.95];
    expect(simulated([unit], times, backend, 2)).toEqual([0, 1, 0, 1, 0, 1]);
    expect(() => explore([unit], {})).toThrow(LimitError);
  });

  test("is refused if a date would fall at time 0", () => {
    const unit = processOf({
      sound: up({ on: "date", calendar: { first: 0, every: 1 }, to: "off" }),
      off: down(),
    });
    expect(() => runShare([unit], [1], backend, 1)).toThrow(LimitError);
  });

  test("meets each date once, whatever the rounding", () => {
    const unit = processOf({
      sound: up({ on: "date", calendar: { first: 0.1, every: 0.1 }, to: "tested" }),
      tested: down(after(fixed(0), "sound")),
    });
    const { program, tally } = runShare([unit], [100.05], backend, 1);
    expect(sumsByTime(program, tally)[0].failures).toBe(1000);
    expect(() => explore([unit], {})).toThrow(/calendar/);
  });
});

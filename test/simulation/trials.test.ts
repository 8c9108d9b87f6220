import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { resolveSystem } from "../../src/model/resolve.js";
import { Trials } from "../../src/simulation/lifetime/trials.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { exponential, names, numbered, weibull } from "./models.js";
import { stepwiseLife } from "./stepwise.js";

const LANES = 16;
const COMPONENTS = [
  weibull(2, 100),
  weibull(0.7, 60),
  weibull(1.5, 80, { age: 30, hazardFactor: 0.6 }),
  exponential(0.01),
  { life: { type: "lognormal", mu: 4, sigma: 0.5 } },
  { life: { type: "uniform", min: 20, max: 150 } },
  { reliability: 0.7 },
];

/** Groups within groups, some of whose parts are also used outside them. */
function randomModel(picks) {
  let used = 0;
  const below = (count) => picks[used++ % picks.length] % count;
  const oneOf = (list) => list[below(list.length)];
  const components = {};
  const blocks = {};
  const named = (where, value) => {
    const name = `n${Object.keys(components).length + Object.keys(blocks).length}`;
    where[name] = value;
    return name;
  };
  const component = () => ({ ...oneOf(COMPONENTS), dormancy: oneOf([0, 0, 0.3, 0.8, 1]) });
  const block = (depth) => {
    const kind =
      depth === 0 ? "unit" : oneOf(["unit", "vote", "standby", "standby", "loadSharing", "network"]);
    if (kind === "unit") return named(components, component());
    const n = 2 + below(3);
    const k = 1 + below(n);
    if (kind === "loadSharing") {
      const common = oneOf([component(), undefined]);
      const of = range(n, () => named(components, common ?? component()));
      const factors = range(n - k + 1, () => oneOf([0.5, 1, 2, 5]));
      return named(blocks, { loadSharing: { k, of, factors, effect: oneOf(["hazard", "ageing"]) } });
    }
    const of = range(n, () => block(depth - 1));
    if (kind === "standby")
      return named(blocks, { standby: { of, active: Math.min(k, n - 1), switch: oneOf([1, 0.7, 0.3]) } });
    if (kind === "vote") return named(blocks, { kOutOfN: { k, of: [...of, of[0]] } });
    const edges = ["sa", "sb", "ab", "at", "bt"].map(([from, to]) => [from, to, oneOf(of)]);
    return named(blocks, { network: { from: "s", to: "t", edges, directed: below(2) === 0 } });
  };
  const top = block(3);
  const outside = range(below(3), () => oneOf([...Object.keys(components), ...Object.keys(blocks)]));
  return {
    components,
    blocks,
    system: { kOutOfN: { k: 1 + below(1 + outside.length), of: [...outside, top] } },
  };
}

function expectStepwise(model) {
  const system = resolveSystem(model);
  const [wasm, js] = ["wasm", "js"].map((backend) => new Trials(system, backend));
  const inBlock = (trials, row) =>
    trials.inBlock(LANES, trials.space.streams(5, 0), () => trials.space.take(row()));
  const [lives, twins] = [wasm, js].map((trials) => inBlock(trials, () => trials.decode(trials.lifeAt())));
  expect(twins).toEqual(lives);
  const tailOf = (lane) => (stream) => inBlock(wasm, () => wasm.space.streams(5, 0)(stream))[lane];
  expectClose(
    lives,
    range(LANES, (lane) => stepwiseLife(system, tailOf(lane))),
    1e-8,
  );
}

describe("a block of trials", () => {
  it("gives each trial the life that an event-by-event run gives it, on both back ends", () => {
    const picks = fc.array(fc.noBias(fc.nat(839)), { minLength: 200, maxLength: 200 });
    fc.assert(
      fc.property(picks, (list) => expectStepwise(randomModel(list))),
      { seed: 1, numRuns: 250, endOnFailure: true },
    );
  });

  it.each([3, 60, 118])("ranks 120 units for a vote of %i", (k) => {
    const components = numbered(120, (i) => weibull(1 + i / 100, 50 + i));
    expectStepwise({ components, system: { kOutOfN: { k, of: names(0, 120) } } });
  });

  it("serves many places with few spares", () => {
    const components = numbered(30, (i) => weibull(2, 50 + i, { dormancy: 0.2 }));
    expectStepwise({ components, system: { standby: { of: names(0, 30), active: 26, switch: 0.9 } } });
  });

  it("finds paths through a grid that double back", () => {
    const across = range(20, (i) => [i + Math.floor(i / 4), i + Math.floor(i / 4) + 1]);
    const edges = [...across, ...range(20, (i) => [i, i + 5])].map((ends, i) => [...ends, `u${i}`]);
    expectStepwise({
      components: numbered(40, () => weibull(1.5, 10)),
      system: { network: { from: 0, to: 24, edges } },
    });
  });

  it("evaluates lives directly once there are too many for tables", () => {
    const components = numbered(1040, (i) => weibull(2, 100, { age: 1 + i }));
    expectStepwise({ components, system: { series: names(0, 1040) } });
  });
});

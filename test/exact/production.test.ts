import fc from "fast-check";
import { expect, test } from "vitest";
import { independentSource } from "../../src/analysis/availability/independent.js";
import { LimitError } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { range } from "../range.js";
import { countDistribution, expectation, forAll } from "./brute-force.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const accountsOf = (model) => independentSource(resolveSystem(model)).accounts;

/** The least capacity of the edges that leave a set of vertices which holds the source and not the sink. */
function leastCut({ edges, directed }, capacities) {
  const cutOf = (side) =>
    sum(edges.map(([a, b], i) => (side(a) !== side(b) && (side(a) || !directed) ? capacities[i] : 0)));
  return Math.min(...range(4, (set) => cutOf((vertex) => vertex === 0 || ((set >> (vertex - 1)) & 1) === 1)));
}

/** Whether a written block works, and what it carries. */
function outputOf(block, unit) {
  if (typeof block === "string") return unit(block);
  const { series, parallel, kOutOfN, network } = block;
  const members = (series ?? parallel ?? kOutOfN?.of ?? network.edges.map((edge) => edge[2])).map((one) =>
    outputOf(one, unit),
  );
  const [working, carried] = [0, 1].map((i) => members.map((member) => Number(member[i])));
  if (network) return [leastCut(network, working) > 0, leastCut(network, carried)];
  if (series) return [!working.includes(0), Math.min(...carried)];
  return sum(working) >= (kOutOfN?.k ?? 1) ? [true, sum(carried)] : [false, 0];
}

/** Up to eight units with capacities, each named once, and two supplies that may be named anywhere. */
const plants = fc.gen().map((draw) => {
  const pick = (...values) => draw(fc.constantFrom, ...values);
  const unit = () => ({ life: exponential(pick(1e-7, 0.01, 0.5)), repair: exponential(1) });
  const components = { power: unit(), air: unit() };
  const block = (depth) => {
    const size = Object.keys(components).length;
    if (size >= 10 || (depth > 0 && pick(0, 1, 2, 3) === 0)) return pick("power", "air");
    if (depth >= 2) {
      components[`u${size}`] = { ...unit(), capacity: pick(0.1, 0.2, 0.7, 1, 3) };
      return `u${size}`;
    }
    const members = (count) => range(count, () => block(depth + pick(1, 2)));
    const kind = pick("series", "parallel", "kOutOfN", "network");
    if (kind === "kOutOfN") return { kOutOfN: { k: pick(1, 2, 3), of: members(3) } };
    if (kind !== "network") return { [kind]: members(pick(2, 3)) };
    const ends = [
      [0, 1],
      [0, 2],
      [2, 1],
      [1, 3],
      [2, 3],
    ];
    return {
      network: {
        from: 0,
        to: 3,
        directed: pick(true, false),
        edges: members(5).map((one, i) => [...ends[i], one]),
      },
    };
  };
  components.main = { ...unit(), capacity: 2 };
  return { components, system: { series: ["main", block(0)] }, demand: pick(0.3, 1, 2) };
});

test("lost production, and what each unit could avoid of it and of the downtime, are sums over all states", () => {
  forAll(plants, (model) => {
    const names = Object.keys(model.components);
    const points = Object.values(model.components).map(({ life: { rate } }) => ({
      reliability: 1 / (1 + rate),
      unreliability: rate / (1 + rate),
    }));
    const outputs = range(2 ** names.length, (state) =>
      outputOf(model.system, (name) =>
        (state >> names.indexOf(name)) & 1 ? [false, 0] : [true, model.components[name].capacity ?? Infinity],
      ),
    );
    const losses = outputs.map(([, carried]) => Math.max(1 - carried / model.demand, 0));
    const downs = outputs.map(([works]) => Number(!works));
    const accounts = accountsOf(model);
    for (const [values, avoidable] of [
      [losses, accounts.avoidableLoss(Infinity)],
      [downs, accounts.avoidableDowntime(Infinity)],
    ]) {
      const whole = expectation(points, (state) => values[state]);
      for (const [i, name] of names.entries()) {
        const spared = expectation(points, (state) => values[state] - values[state & ~(1 << i)]);
        expect(Math.abs((avoidable.get(name) ?? 0) - spared)).toBeLessThanOrEqual(1e-12 * whole + 1e-15);
      }
    }
    expectClose(
      accounts.lostProduction(Infinity),
      expectation(points, (state) => losses[state]),
      1e-8,
    );
  });
});

test.each([150, 1000])("a farm of %i like machines loses a binomial shortfall, however seldom", (count) => {
  const [rate, demand] = [1e-4, 2 * count - 30];
  const components = { turbine: { count, life: exponential(rate), repair: exponential(1), capacity: 2 } };
  const failed = countDistribution(
    range(count, () => ({ reliability: 1 / (1 + rate), unreliability: rate / (1 + rate) })),
  );
  const wanted = sum(
    Array.from(failed, (chance, down) => chance * Math.max(1 - (2 * (count - down)) / demand, 0)),
  );
  expect(wanted).toBeLessThan(1e-25);
  expectClose(
    accountsOf({ components, system: { parallel: ["turbine"] }, demand }).lostProduction(Infinity),
    wanted,
    1e-10,
  );
});

test("strings of turbines, each behind a cable, lose what each unit takes from a full demand", () => {
  const accounts = accountsOf({
    components: { turbine: { count: 10, mtbf: 19, mttr: 1, capacity: 3.6 }, cable: { mtbf: 99, mttr: 1 } },
    blocks: { string: { count: 20, series: [{ parallel: ["turbine"] }, "cable"] } },
    system: { parallel: ["string"] },
    demand: 720,
  });
  expectClose(accounts.lostProduction(Infinity), 1 - 0.95 * 0.99, 1e-12);
  const avoidable = [...accounts.avoidableLoss(Infinity)];
  const of = (kind) => sum(avoidable.flatMap(([name, loss]) => (name.endsWith(kind) ? loss : [])));
  expectClose([of("turbine"), of("cable")], [0.05 * 0.99, 0.01 * 0.95], 1e-10);
});

test("a standby group without capacities carries any amount while one of its units runs", () => {
  const { lostProduction } = accountsOf({
    components: { pump: { count: 2, mtbf: 3, mttr: 1 } },
    system: { standby: { of: ["pump"], active: 2 } },
    demand: 5,
  });
  expectClose(lostProduction(Infinity), 1 / 16, 1e-12);
});

test("capacities with too many different sums are refused", () => {
  const units = range(24, (i) => [`u${i}`, { life: exponential(1), capacity: Math.sqrt(2 + i * Math.PI) }]);
  const model = {
    components: Object.fromEntries(units),
    system: { parallel: units.map(([name]) => name) },
    demand: 250,
  };
  expect(() => accountsOf(model).lostProduction(1)).toThrow(LimitError);
});

// Small random models whose delays are exponential or take no time.
import fc from "fast-check";
import { exponential } from "../lives.js";

const NAMES = ["a", "b", "c", "d", "e"];

const unit = fc.oneof(
  { weight: 1, arbitrary: fc.constant({ unreliability: 0.2 }) },
  {
    weight: 7,
    arbitrary: fc.record({
      life: fc.constantFrom(0.3, 0.3, 0.7).map(exponential),
      repair: fc.constantFrom(exponential(2), exponential(2), exponential(1.1), undefined),
      dormancy: fc.constantFrom(0, 0, 0.4, 1),
    }),
  },
);

/** A block in which each of the names stands once. `pick` gives one of its arguments. */
function blockOf(names, pick) {
  if (names.length === 1) return names[0];
  const upTo = (most) => pick(...Array.from({ length: most }, (_, i) => i + 1));
  const of = [];
  for (let rest = names; rest.length > 0; ) {
    const size = Math.min(pick(1, 1, 1, 2, 3), rest.length, names.length - 1);
    of.push(blockOf(rest.slice(0, size), pick));
    rest = rest.slice(size);
  }
  const standby = { standby: { of, active: upTo(of.length - 1), switch: pick(1, 0.8) } };
  const factors = names.map((_, failed) => 1 + failed / 2);
  const sharing = { loadSharing: { k: upTo(names.length), of: names, factors } };
  return pick(
    standby,
    standby,
    sharing,
    { series: of },
    { parallel: of },
    { kOutOfN: { k: upTo(of.length), of } },
  );
}

export const models = fc
  .tuple(fc.array(unit, { minLength: 2, maxLength: 5 }), fc.infiniteStream(fc.nat(999)))
  .map(([units, choices]) => {
    const pick = (...options) => options[choices.next().value % options.length];
    const names = NAMES.slice(0, units.length);
    const alike = pick(true, false, false);
    const components = Object.fromEntries(names.map((name, i) => [name, units[alike ? 0 : i]]));
    const block = blockOf(names, pick);
    const [x, y] = [pick(...names), pick(...names)];
    const edges = [
      ["s", "m", x],
      ["t", "m", y],
      ["s", "t", block],
    ];
    const system = pick(
      block,
      block,
      block,
      { parallel: [block, x] },
      { series: [block, { kOutOfN: { k: 2, of: [x, ...names] } }] },
      { parallel: [{ series: [x, { not: y }] }, block] },
      { series: [block, { parallel: [{ not: x }, y] }] },
      { network: { from: "s", to: "t", edges, directed: pick(false, true) } },
    );
    const grouped = /standby|loadSharing/.test(JSON.stringify(block));
    const commonCause = alike && !grouped ? { shock: { of: names, beta: 0.2 } } : undefined;
    return { components, system, commonCause, crews: pick(1, 2, undefined) };
  });

/** The same with pools, stocks, capacities and costs. Half of the units that were alike stay so. */
export const plants = fc.tuple(models, fc.infiniteStream(fc.nat(999))).map(([model, choices]) => {
  const pick = (...options) => options[choices.next().value % options.length];
  const duty = () => ({
    crew: pick("fitters", "fitters", "wiremen", undefined),
    priority: pick(0, 0, 2, -1),
    spare: pick("kits", "kits", "seals", undefined, undefined),
    ...pick({}, {}, {}, { repair: { type: "fixed", value: 0 } }),
  });
  const worth = () => ({ capacity: pick(30, 45, 70, undefined), costs: { repair: pick(0, 5, 8) } });
  const [commonDuty, commonWorth] = [duty(), worth()];
  const alike = pick(true, false);
  const system = JSON.stringify(model.system);
  const components = Object.entries(model.components).map(([name, unit]) => [
    name,
    {
      ...unit,
      ...(unit.repair && (alike || model.commonCause ? commonDuty : duty())),
      ...(alike ? commonWorth : worth()),
      ...(!unit.life && { costs: undefined }),
      ...(system.split(`"${name}"`).length > 2 && { capacity: undefined }),
    },
  ]);
  const stock = (...stocks) => ({
    stock: pick(...stocks),
    leadTime: pick(exponential(0.9), exponential(1.5), 0),
  });
  return {
    ...model,
    components: Object.fromEntries(components),
    crews: { fitters: pick(1, 1, 2), wiremen: 1 },
    spares: { kits: stock(0, 1, 2), seals: stock(0, 1) },
    idleWhileDown: pick(false, false, true),
    demand: 100,
  };
});

// Small random dynamic fault trees. Most are made of copies of one subtree, which share units and triggers in the same way.
import fc from "fast-check";
import { exponential } from "../lives.js";

function treeOf(pick, repairs) {
  const some = (list, least) => {
    const chosen = list.filter(() => pick(true, false));
    const all = chosen.length >= least ? chosen : list.slice(0, least);
    return pick(all, all, all.toReversed(), [...all.slice(1), all[0]]);
  };
  const repair = () =>
    pick(
      { repair: exponential(2) },
      { repair: exponential(2), crew: "fitters" },
      { repair: exponential(2), crew: "fitters" },
      { repair: exponential(1.1), spare: "kits" },
      pick({}, { repair: { type: "fixed", value: 0 } }),
    );
  const unit = () =>
    pick(true, false, false, false, false, false)
      ? { unreliability: pick(0.2, 0.2, 0) }
      : {
          life: exponential(pick(0.3, 0.3, 0.7)),
          dormancy: pick(0, 0.4, 1),
          costs: { repair: pick(0, 5) },
          ...(repairs && repair()),
        };
  const gate = (of, ...more) =>
    pick(
      { series: of },
      { parallel: of },
      { parallel: of },
      { kOutOfN: { k: Math.min(2, of.length), of } },
      pick({ failsInOrder: of }, { failsFirst: of }),
      ...more,
    );
  const standby = (of) => ({ standby: { of, switch: pick(1, 1, 0.8) } });

  // In the pattern, `#` stands for the number of a copy. All copies share s, x and y.
  const [copies, size] = pick(
    [1, 3],
    [2, 1],
    [2, 2],
    [2, 2],
    [3, 1],
    [3, 1],
    ...(repairs
      ? []
      : [
          [2, 3],
          [3, 2],
          [4, 1],
        ]),
  );
  const own = ["a#", "b#", "c#"].slice(0, size);
  const inner = size > 2 ? [own[0], gate(own.slice(1), standby(own.slice(1)))] : own;
  const pattern = pick(
    gate(inner),
    gate(inner, standby(inner)),
    inner[0],
    gate([...inner, pick("x", "y")]),
    standby([...inner, "s"]),
    gate([standby([own[0], "s"]), ...inner.slice(1)]),
    size > 2 ? gate([standby(["a#", "c#"]), standby(["b#", "c#"])]) : gate([gate([own[0], "x"]), ...own]),
  );
  const numbers = Array.from({ length: copies }, (_, i) => i + 1);
  const copy = (written, number) => JSON.parse(JSON.stringify(written).replaceAll("#", number));
  const each = (written) => numbers.map((number) => copy(written, number));
  const top = gate(each(pattern));
  const system = pick(
    top,
    top,
    top,
    gate([top, pick("x", "y")]),
    gate(["x", top]),
    gate([top, { not: "y" }]),
    { series: [{ parallel: [each(pattern)[0], "y"] }, top] },
  );

  const probability = () => pick(1, 1, 0.6);
  const all = each(own).flat();
  const rules = () =>
    pick(
      [],
      [{ trigger: pick("x", "y"), fails: each(some(own, 1)).flat(), probability: probability() }],
      [{ trigger: pick("x", { series: ["x", "y"] }), fails: some(all, 1), probability: probability() }],
      each({
        trigger: pick("x", own[0], pattern),
        fails: some([...own, "y"], 1),
        probability: probability(),
      }),
      [{ trigger: pick(...all), fails: some([...all, "s"], 1) }],
      each({ [pick("sequence", "exclusive")]: some([...own, "x"], 2) }),
      [{ [pick("sequence", "exclusive")]: pick(all, some(all, 2)) }],
    );
  const dependencies = [...rules(), ...pick([], rules())];
  const like = unit();
  const units = Object.fromEntries([...own, "s", "x", "y"].map((name) => [name, pick(like, unit())]));
  const used = JSON.stringify([system, dependencies]);
  const components = Object.entries(Object.assign({}, ...each(units))).filter(([name]) =>
    used.includes(`"${name}"`),
  );
  return {
    components: Object.fromEntries(components),
    system,
    dependencies,
    demand: 1,
    ...(repairs && { crews: { fitters: 1 }, spares: { kits: { stock: 1, leadTime: exponential(0.9) } } }),
  };
}

export const trees = (repairs) =>
  fc
    .infiniteStream(fc.noBias(fc.nat(2519)))
    .map((choices) => treeOf((...options) => options[choices.next().value % options.length], repairs));

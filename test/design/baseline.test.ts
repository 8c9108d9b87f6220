import fc from "fast-check";
import { expect, it } from "vitest";
import { Baseline } from "../../src/design/equivalence/baseline.js";
import { ModuleTree } from "../../src/design/equivalence/module-tree.js";
import { compileStructure } from "../../src/exact/structure.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { expectation, failureTable, forAll, randomModels } from "../exact/brute-force.js";

const pointOf = (unreliability) => ({ reliability: 1 - unreliability, unreliability });
const chance = fc.constantFrom(0, 1e-20, 1e-3, 0.3, 0.9, 1);
const maybeChances = fc.array(fc.option(chance, { freq: 2 }), { minLength: 9, maxLength: 9 });

it("follows changes in some parts as a sum over all states does", () => {
  const component = chance.map((unreliability) => ({ unreliability }));
  const models = randomModels(component, { networks: true, negations: true });
  forAll(models, maybeChances, maybeChances, (model, first, second) => {
    const system = resolveSystem(model);
    const structure = compileStructure(system.root);
    const own = structure.parts.map((part) => part.component.life.at(0));
    const baseline = new Baseline(new ModuleTree(structure), own);
    const [from, to] = [first, second].map((qs) =>
      own.map((point, i) => (qs[i] === null ? point : pointOf(qs[i]))),
    );
    const failed = failureTable(system);
    const chanceOf = (points, outcome) =>
      expectation(
        system.units.map((unit) => points[structure.parts.indexOf(unit)]),
        (state) => Number(failed[state] === outcome),
      );

    const changed = [...own.keys()].filter((i) => first[i] !== null || second[i] !== null);
    const { reliability, unreliability } = baseline.systemWith(new Map(changed.map((i) => [i, to[i]])));
    expectClose([reliability, unreliability], [chanceOf(to, false), chanceOf(to, true)], 1e-11);

    const changeOf = (i) => ({
      from: from[i],
      to: to[i],
      value: from[i].unreliability - to[i].unreliability,
      error: 0,
    });
    const { value, error } = baseline.riseBy(new Map(changed.map((i) => [i, changeOf(i)])));
    const [before, after] = [chanceOf(from, true), chanceOf(to, true)];
    expect(Math.abs(value - (before - after))).toBeLessThanOrEqual(error + 1e-13 * (before + after));
  });
});

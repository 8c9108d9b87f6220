import { expect, test } from "vitest";
import { boxBeyond, sideOf, spotAt, spotsOutside, targetAt } from "../../src/playground/page/board/places.js";
import { diagramOf } from "../../src/report/diagram/diagram.js";

const model = {
  components: { a: { mtbf: 1 }, b: { mtbf: 2 }, c: { mtbf: 3 }, twin: { mtbf: 4, count: 2 } },
  system: { series: ["a", { parallel: ["b", "c"] }, { parallel: ["twin"] }] },
};
const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
const namesOf = (spots) => spots.filter(({ kind }) => kind === "unit").map(({ definition }) => definition[1]);

test.each(["blocks", "faultTree"])("every spot of a diagram of %s can be pointed at", (view) => {
  const { spots, width, height } = diagramOf(model, { view });
  const found = new Set();
  for (let x = 0; x < width; x += 4) for (let y = 0; y < height; y += 4) found.add(spotAt(spots, { x, y }));
  expect(spots.filter((spot) => !found.has(spot))).toEqual([]);
  for (const spot of spots.filter(({ kind }) => kind === "unit"))
    expect(spotAt(spots, centreOf(spot))).toBe(spot);
});

test("the arrows and a drop find the neighbours that the eye does", () => {
  const { spots } = diagramOf(model);
  const [a, b, c, twin] = spots.filter(({ kind }) => kind === "unit");
  expect([boxBeyond(spots, b, 1), boxBeyond(spots, c, -1), boxBeyond(spots, b, -1)]).toEqual([
    c,
    b,
    undefined,
  ]);
  const { x, y } = centreOf(a);
  const points = [
    { x: a.x, y },
    { x: a.x + a.width, y },
    { x, y: a.y },
    { x, y: a.y + a.height + 8 },
  ];
  expect(points.map((point) => sideOf(a, point))).toEqual(["before", "after", "above", "below"]);
  expect(targetAt(spots, points[3])).toBe(a);
  expect(targetAt(spots, { x, y: y + 500 })).toBeUndefined();
  const pair = spots.find(({ id }) => id === b.parent);
  expect(namesOf(spotsOutside(spots, pair))).toEqual(["a", "twin", "twin"]);
  expect(namesOf(spotsOutside(spots, twin))).toEqual(["a", "b", "c"]);
});

test("boxes keep their own shades through an edit, and state no criticality until it is known", () => {
  const { fills } = diagramOf(model, {
    criticalities: Float64Array.from({ length: 20 }, (_, id) => id / 10),
  });
  const edited = { ...model, system: { series: model.system.series.slice(1) } };
  const shadesOf = ({ spots, fills }) =>
    spots.filter(({ kind }) => kind === "unit").map(({ id }) => fills.get(id));
  const kept = diagramOf(edited, { fills });
  expect(shadesOf(kept)).toEqual(shadesOf({ ...diagramOf(model), fills }).slice(1));
  expect(shadesOf(kept)).not.toEqual(shadesOf(diagramOf(edited)));
  expect(JSON.stringify(kept)).not.toMatch(/criticality/i);
});

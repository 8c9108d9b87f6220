import { InputError } from "bathtub";
import { renderReport } from "bathtub/report";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";

const model = {
  timeUnit: "h",
  parameters: { life: 100 },
  components: { a: { mtbf: "life" } },
  system: "a",
};
const textsOf = (html, selector) =>
  [...parseHTML(html).document.querySelectorAll(selector)].map((node) => node.textContent);

test("a report opens with its answer, and ends with its inputs", () => {
  const html = renderReport(model, { title: "<One>", times: ["1 d"], set: { life: 24 / Math.LN2 } });
  expect(textsOf(html, "h1")).toEqual(["<One>"]);
  expect(textsOf(html, "main > :first-child .answer")).toEqual([expect.stringMatching(/24 h is 50%/)]);
  expect(textsOf(html, "main > :last-child td")).toContain(String(24 / Math.LN2));
});

test("a chain lists its transitions", () => {
  const markov = { initial: "up", down: ["out"], transitions: [["up", "out", 0.25]] };
  expect(textsOf(renderReport({ markov }), "main > :last-child td")).toContain("up, out, 0.25");
});

test("life data take the options of the fit", () => {
  const html = renderReport({ failures: [10, 30], survivors: [34] }, { distribution: "exponential" });
  expect(textsOf(html, ".answer")[0]).toContain(
    `exponential fit, one unit in ten fails by age ${(-37 * Math.log(0.9)).toFixed(1)}`,
  );
});

test.each([
  [model, { colour: "red" }, /^colour: unknown key/],
  [model, { shape: 2 }, /^shape: applies only to life data/],
  [{ failures: [1, 2] }, { times: [1] }, /^times: does not apply/],
  ["model.yaml", {}, /must be an object/],
])("%j with %j is refused", (input, options, message) => {
  expect(() => renderReport(input, options)).toThrow(message);
  expect(() => renderReport(input, options)).toThrow(InputError);
});

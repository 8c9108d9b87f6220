// Whatever is exported is promised for every later release. Add to these lists deliberately, and remove nothing.
import { expect, test } from "vitest";

test.each([
  [
    "bathtub",
    `ConvergenceError InputError LimitError allocate analyze compareReplacement cutsets distribution eigen equivalence
     expm fit importance replace sample sil simulate simulateParallel sweep sweepReplacement uncertainty`,
  ],
  [
    "bathtub/formats",
    "parseGalileo parseLifeData parseModel parseOpenPsa parsePrism parseWorkbook writeYaml",
  ],
  ["bathtub/report", "drawDiagram renderReport"],
  ["bathtub/queue", "serveQueue simulateOnQueue"],
])("the exports of %s", async (entry, names) => {
  const exported = Object.keys(await import(entry));
  expect(exported.sort()).toEqual(names.split(/\s+/));
});

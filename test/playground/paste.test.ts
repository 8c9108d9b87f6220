import { expect, test } from "vitest";
import { copyOf, setAt } from "../../src/playground/edit/data.js";
import { readPaste } from "../../src/playground/page/table/paste.js";

const tabbed = (rows) => rows.replaceAll("|", "\t");

function pasted(rows, model = {}, mark = undefined) {
  const result = copyOf(model);
  const { fields, summary } = readPaste(tabbed(rows), model, mark);
  for (const [path, value] of fields) setAt(result, path, value);
  return { ...result, summary };
}

test.each([
  ["Tag|Qty|MTBF (h)|MTTR [days]\r\nP-1|2|5000|1,5\r\n", { count: 2, mtbf: 5000, mttr: "1.5 days" }],
  ["Component|Failure rate (failures/10^6 h)\nP-1|2.5", { failureRate: "2.5 /1e6 h" }],
  ["Name|FIT\nP-1|120", { failureRate: "120 FIT" }],
  ["Name|λ (1/h)\nP-1|2,5E-06", { failureRate: "0.0000025 1/h" }],
  ["Item|Reliability (%)\nP-1|99,9", { reliability: 0.999 }],
  ["name|MTBF_years|MTTR\nP-1|6 mo|n/a", { mtbf: "6 mo" }],
  [
    "Name|Weibull shape|Scale in hours\nP-1|1.5|12,000",
    { life: { type: "weibull", shape: 1.5, scale: 12000 } },
  ],
  ['Tag|Equipment|MTTF\nP-1|"A ""big""\npump"|1 200', { description: 'A "big"\npump', mttf: 1200 }],
  ["Name|λ (10^-6/h)\nP-1|2", { failureRate: "2 /1e6 h" }],
  ["Name|λ [×10⁻⁹ per hour]\nP-1|2", { failureRate: "2 /1e9 hour" }],
  ["Name|λ (per 10⁶ h)\nP-1|2", { failureRate: "2 per 1e6 h" }],
  ["Parts list||\nNumber|Name|MTBF|Unit|Repair cost ($)\n7|P-1|50|hours|900", { mtbf: 50 }],
  ["Name,MTBF\nP-1,50\n", { mtbf: 50 }],
  ["P-1|5000", { mtbf: 5000 }],
  ["P-1|5000|8|Feed pump", { mtbf: 5000, mttr: 8, description: "Feed pump" }],
  ["P-1|2|5000", { count: 2, mtbf: 5000 }],
  ["P-1|2|5 y|8", { count: 2, mtbf: "5 y", mttr: 8 }],
  ["P-1|120 FIT", { failureRate: "120 FIT" }],
])("%j makes a model", (rows, component) => {
  expect(pasted(rows)).toMatchObject({ timeUnit: "h", system: { series: ["P-1"] } });
  expect(pasted(rows).components).toEqual({ "P-1": component });
});

test("a known name is updated, and what is replaced or left out is told", () => {
  const pump = { life: { type: "weibull", beta: 2, eta: 9 }, age: 1 };
  const model = { timeUnit: "h", components: { pump, fan: pump }, system: "pump" };
  const { components, system, summary } = pasted("Name|MTBF|Eta|Price\npump|50||3\nfan||7\nvent|60", model);
  expect(components).toEqual({
    pump: { mtbf: 50, age: 1 },
    fan: { life: { type: "weibull", beta: 2, eta: 7 }, age: 1 },
    vent: { mtbf: 60 },
  });
  expect(system).toBe("pump");
  expect(summary).toMatch(/Added 1 and updated 2.*Price.*distribution of pump\./);
});

test("a count is taken for a unit that is the whole system", () => {
  const model = { components: { pump: { mtbf: 5 } }, system: "pump" };
  expect(pasted("Name|Qty\npump|3", model).components.pump.count).toBe(3);
});

test("the answer settles a mark that could be read two ways", () => {
  expect(pasted("a|50.000", {}, "comma").components.a.mtbf).toBe(50000);
  expect(pasted("a|50.000", {}, "point").components.a.mtbf).toBe(50);
});

test.each([
  ["Name|MTBF\na|1,500", /could be 1500 or 1.5/],
  ["Name|MTBF (h)\na|5\n\nb|-3", /Row 4 \(b\), MTBF \(h\): must be/],
  ["Name|MTBF\na|soon", /Row 2 \(a\), MTBF: .*soon/],
  ["Name|MTBF (km)\na|5", /"km" is not a unit/],
  ["Name|MTBF|Unit\na|5|years", /Column 3 holds units/],
  ["Name|Failure rate|\na|5|FIT", /Column 3 holds units/],
  ["Name|Failure rate\na|2%", /must be a rate/],
  ["Name|Lifetime\na|5", /needs an MTBF.*not read: Lifetime/],
  ["Name|MTBF (h)|MTBF (y)\na|5|1", /say the same/],
  ["Name|MTBF|Failure rate\na|5|1", /Row 2 \(a\).*exactly one/],
  ["Name|MTBF\na|5\na|6", /Row 3 names "a" again/],
  ["Name|MTBF\n|5", /Row 2 has no name/],
  ["Name|MTBF\na|5|6", /"6" is under no heading/],
  ["Name|MTTR\na|5", /needs an MTBF/],
  ["Name|MTBF\n__proto__|5", /reserved/],
  ['Name|MTBF\n"a|5', /not closed/],
  ["a|0.99", /row of headings/],
  ["a|4|2", /row of headings/],
  ["100\n200", /row of headings/],
])("%j is refused", (rows, reason) => {
  expect(() => pasted(rows)).toThrow(reason);
});

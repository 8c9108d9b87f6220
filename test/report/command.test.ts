import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { lognormal, weibull } from "../lives.js";
import { bathtub, COMMAND } from "../run-command.js";

function report(args, files = undefined) {
  const { status, stdout, stderr } = bathtub(["report", ...args], files);
  expect(status, stderr).toBe(0);
  const { document } = parseHTML(stdout);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  const values = texts("dd");
  return { html: stdout, texts, facts: new Map(texts("dt").map((name, i) => [name, values[i]])) };
}

test.each([
  ["radar.yaml", "Hazard rate", "MTTF", 1 / 3 + 1 / 4 - 1 / 6],
  ["repair-crews.yaml", "Availability", "Settling time", Math.log(1e-4) / -9.01833],
  ["wear-chain.yaml", "State diagram", "Steady unavailability", 1],
  ["two-servers.tra examples/two-servers.lab --up serving", "State diagram", "Mean down time", 2],
  ["tank-overflow.xml", "Fault tree", "Time (h)", 8760],
  ["safaei-2a.yaml", "Cost of each replacement interval", "Best interval", 1.633],
  ["pump-station-options.yaml", "Reliability block diagram", "Time (h)", 2000],
  ["pump-failures.csv --distribution lognormal", "Probability plot, on lognormal paper", "Failures", 22],
])("a report on %s stands alone", (words, figure, fact, value) => {
  const { html, texts, facts } = report(`examples/${words}`.split(" "));
  expect(texts("figcaption")).toContain(figure);
  expect(Number(facts.get(fact))).toBeCloseTo(value, 3);
  expect(texts("td").length).toBeGreaterThan(5);
  expect(texts(".method")[0]).toMatch(/^Method and accuracy\. \w/);
  expect(html).not.toMatch(/<script|<link|\b(src|href)=|url\(|NaN|[>"]undefined/);
});

test("--at sets the rows, and one time also ranks the parts then", () => {
  const { texts, facts } = report(["examples/radar.yaml", "--at", "0.5"]);
  const [q1, q2, q3] = [1, 2, 3].map((rate) => -Math.expm1(-rate / 2));
  expect(Number(texts("td")[1])).toBeCloseTo((1 - q1) * (1 - q2 * q3), 6);
  expect(facts.get("Time")).toBe("0.5");
});

test("a section that has no method says so, and the rest is there", () => {
  const pump = { count: 2, life: weibull(2, 10), repair: lognormal(2, 0.5) };
  const model = { missionTime: 30, components: { pump }, crews: 1, system: { parallel: ["pump"] } };
  const { texts } = report(["m.json", "--trials", "2000"], { "m.json": model });
  expect(texts(".method")[0]).toContain("Simulated, because");
  expect(texts("figcaption")).toContain("Mean availability so far");
});

test.each([
  [["m.yaml", "-o", "m.yaml"], "is also an input"],
  [["bad.yaml", "-o", "r.html"], "bad.yaml, line 2"],
  [["m.yaml", "--status", "2"], "--status: applies only to life data"],
  [["d.csv", "--at", "2"], "--at: does not apply to life data"],
])("%j is refused", (args, cause) => {
  const files = {
    "m.yaml": "components: { a: { reliability: 0.9 } }\nsystem: a\n",
    "bad.yaml": "components: { a: { reliability: 0.9 } }\nsystem: b\n",
    "d.csv": "1\n2\n3\n",
  };
  const { status, stderr } = bathtub(["report", ...args], files);
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});

test("a safety function has its sawtooth, its bands and every input, as text", () => {
  const tests = [{ every: "1 y" }, { every: "3 mo", coverage: 0 }];
  const valve = { description: "<b>ESD</b>", failureRate: "2000 FIT", tests };
  const model = { timeUnit: "h", missionTime: "10 y", components: { valve }, system: "valve" };
  const { html, texts, facts } = report(["trip.json"], { "trip.json": JSON.stringify(model) });
  const exposure = 2e-6 * 8760;
  expect(Number(facts.get("Mean PFD"))).toBeCloseTo(1 + Math.expm1(-exposure) / exposure, 7);
  expect(texts("figcaption")).toContain("Probability of failure on demand");
  expect(texts(".on-desktop text").filter((text) => text.startsWith("SIL"))).toEqual([
    "SIL 1",
    "SIL 2",
    "SIL 3",
    "SIL 4",
  ]);
  const inputs = ["10 y", "<b>ESD</b>", "2000 FIT", "every: 1 y", "every: 3 mo, coverage: 0"];
  expect(texts("td")).toEqual(expect.arrayContaining(inputs));
  expect(html).not.toMatch(/<b>|NaN/);
});

test("a safety function without a mission time is told what to give", () => {
  const model = { components: { valve: { failureRate: 1e-3, tests: [{ every: 100 }] } }, system: "valve" };
  const { texts } = report(["trip.json"], { "trip.json": JSON.stringify(model) });
  expect(texts("li").join()).toContain("give a `missionTime`");
});

test("a plant has its production, cost and shares, in tables that fit a page", () => {
  const { html, texts } = report(["examples/water-injection.yaml", "--trials", "2000"]);
  const figures = [
    "Production availability so far",
    "Cost so far",
    "Downtime a year, up to 87600 h (10 years)",
  ];
  expect(texts("figcaption")).toEqual(expect.arrayContaining(figures));
  expect(texts("th")).toContain("Fill rate of pumpKits");
  expect(Math.max(...html.split("<thead>").map((table) => table.split("<th ").length - 1))).toBeLessThan(12);
});

test("on a terminal, it writes a new file beside the model", ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [model, taken, made] = ["m.yaml", "m-report.html", "m-report-2.html"].map((name) =>
    join(folder, name),
  );
  copyFileSync("examples/radar.yaml", model);
  writeFileSync(taken, "mine");
  const onTerminal = ["--import", "data:text/javascript,process.stdout.isTTY=true"];
  expect(String(execFileSync(process.execPath, [...onTerminal, COMMAND, "report", model]))).toBe(
    `Wrote ${made}\n`,
  );
  expect(readFileSync(taken, "utf8")).toBe("mine");
  expect(readFileSync(made, "utf8")).toMatch(/^<!doctype html>/);
});

test("a name that ends in .pdf gets a warning", () => {
  const { status, stderr } = bathtub(["report", "d.csv", "-o", "r.PDF"], { "d.csv": "1\n2\n3\n" });
  expect([status, stderr]).toEqual([0, expect.stringContaining("r.PDF holds HTML, not PDF")]);
});

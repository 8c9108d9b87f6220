// A checkpoint lists by hand what a trial keeps. This compares every field of every record, so it needs no such list.
import { expect, onTestFinished, test, vi } from "vitest";
import { ClockKind } from "../../src/kernels/events/portable/records.js";
import { run } from "../../src/kernels/events/portable/run.js";
import { Checkpoint } from "../../src/kernels/events/rare/checkpoints.js";
import { sampler } from "../../src/kernels/events/rare/records.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { planRareRepair, rareRepairEngine } from "../../src/simulation/rare-repair/engine.js";
import { exponential, lognormal, weibull } from "../lives.js";

const COMPARED = 80;

/** Fields that a trial writes before it reads them, or that no rare estimate reads. */
const NOT_KEPT = new Set([
  "Run.ledger",
  "Run.stepsLeft",
  "Run.beganAt",
  "Process.spent",
  "Clock.source",
  "TimedExit.source",
  "TimedExit.shortcut",
  "Stock.leadTime",
  "Vertex.via",
  "Vertex.nextFound",
  "BasicEvent.hazard",
  "BasicEvent.lasting",
  "BasicEvent.densities",
  "BasicEvent.firstWay",
]);

function fieldsOf(record) {
  const { name } = record.constructor;
  if (name === "Stock") return { ...record, arrivals: record.arrivals.slice(0, record.onOrder).join() };
  if (name === "Process" && !record.state.awaits) return { ...record, ahead: 0, behind: 0, rank: 0 };
  if (name === "BasicEvent" && !record.isOut) return { ...record, failure: 0, branch: 0 };
  // Restoring works these out anew for a paced clock, which may round them otherwise.
  if (name === "Timer") {
    const { age, rest, pace, since, due } = record;
    const rounded = (value) => Math.round(1e6 * value) + 0;
    const passed = pace * (run.now - since);
    const isPaced = record.clock?.kind === ClockKind.PacedDelay;
    if (isPaced)
      return {
        ...record,
        since: 0,
        due: rounded(due),
        age: rounded(age + passed),
        rest: rounded(rest - passed),
      };
  }
  return { ...record };
}

/** The name and the fields of each record that a trial can reach. An array goes by the field that holds it. */
function snapshot() {
  const records = new Map();
  const visit = (record, holder?) => {
    if (typeof record !== "object" || record === null || records.has(record)) return;
    const fields = Object.entries(fieldsOf(record))
      .map(([key, value]) => ({
        key,
        value,
        name: "length" in record ? holder : `${record.constructor.name}.${key}`,
      }))
      .filter(({ name }) => !NOT_KEPT.has(name));
    records.set(record, fields);
    for (const { value, name } of fields) visit(value, name);
  };
  visit(run);
  visit(sampler.events, "events");
  return records;
}

test("a checkpoint restores every field that a trial changes", () => {
  const [saved, missed] = [new Map(), new Set()];
  const { save, restore } = Checkpoint.prototype;
  let compared = 0;
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(Checkpoint.prototype, "save").mockImplementation(function () {
    save.call(this);
    if (compared < COMPARED) saved.set(this, snapshot());
  });
  vi.spyOn(Checkpoint.prototype, "restore").mockImplementation(function () {
    restore.call(this);
    if (compared++ >= COMPARED) return;
    for (const [record, fields] of snapshot()) {
      const before = saved.get(this).get(record);
      for (const [i, { name, value }] of fields.entries())
        if (!Object.is(value, before?.[i]?.value)) missed.add(name);
    }
  });

  const unit = { life: weibull(2, 30), repair: lognormal(-1, 0.5), capacity: 1, costs: { repair: 1 } };
  const model = {
    components: {
      a: { ...unit, count: 3, restoration: 0.7, spare: "kits", dormancy: 0.3 },
      b: { ...unit, count: 3, priority: 1, service: { every: 20, duration: 0.2 } },
      c: { ...unit, count: 2, diagnosticCoverage: 0.5, tests: [{ every: 3, duration: 0.1 }] },
      d: { ...unit, count: 2, life: exponential(0.05), age: 2 },
      e: { life: unit.life, repair: unit.repair, count: 3 },
    },
    system: {
      network: {
        from: "s",
        to: "t",
        edges: [
          ["s", "m", { standby: { of: ["a"], switch: 0.9 } }],
          ["s", "m", { parallel: ["c"] }],
          [
            "s",
            "m",
            { failsInOrder: [{ standby: { of: ["e.1", "e.3"] } }, { standby: { of: ["e.2", "e.3"] } }] },
          ],
          ["m", "t", { loadSharing: { of: ["b"], factors: [1, 1.5, 2], effect: "hazard" } }],
          ["m", "t", { loadSharing: { of: ["d"], factors: [1, 2], effect: "ageing" } }],
        ],
      },
    },
    dependencies: [
      { trigger: "c.1", fails: ["e.1", "d.1"], probability: 0.5 },
      { exclusive: ["e.1", "e.2"] },
    ],
    crews: 1,
    spares: { kits: { stock: 1, leadTime: exponential(0.1) } },
    demand: 2,
    idleWhileDown: true,
  };
  const system = resolveSystem(model);
  const job = planRareRepair(system, { times: [60], trials: 40, seed: 1, backend: "js" });
  rareRepairEngine({ ...job, pilotTrials: 24, batchSize: 8 }, system).run(0);
  expect(compared).toBeGreaterThan(COMPARED);
  expect([...missed]).toEqual([]);
});

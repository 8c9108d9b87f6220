// An event is a unit's going down or coming up again, here and in the peers.
import { simulate } from "../../dist/lib/index.js";
import { runCompiled } from "../compiled.mjs";
import { measure, onBothBackends } from "../measure.mjs";
import { plainEventLoop } from "../peers/event-loop.mjs";
import { PLANT_OF_8, PLANT_OF_64, PLANT_OF_1000 } from "../plants.mjs";

const YEAR = 8760;

function countUp(up, first, end) {
  let count = 0;
  for (let i = first; i < end; i++) count += up[i];
  return count;
}

const SMALL_PLANTS = [
  {
    name: "8 units, 2 crews",
    trials: 20_000,
    model: PLANT_OF_8,
    works: (up) => up[0] + up[1] + up[2] >= 2 && up[3] + up[4] > 0 && up[5] + up[6] > 0 && up[7] === 1,
  },
  {
    name: "64 units, 4 crews",
    trials: 3000,
    model: PLANT_OF_64,
    works: (up) => countUp(up, 0, 60) >= 55 && countUp(up, 60, 64) >= 3,
  },
];

/** The cost of the same plant, where each outage of a unit costs its two events. */
function eventsPerTrial({ components, downtimeCost, ...model }, horizon, trials) {
  const counting = Object.entries(components).map(([name, component]) => [
    name,
    { ...component, costs: { repair: 2, ...(component.service && { service: 2 }) } },
  ]);
  return simulate({ ...model, components: Object.fromEntries(counting) }, { times: [horizon], trials })
    .cost[0];
}

const timePerEvent = (ms, events) => `${((ms * 1e6) / events).toFixed(1)} ns an event`;

function runCpp({ components, crews, system }, trials) {
  const votes = Object.values(components).map(({ count, life, repair }, i) => {
    const k = system.series[i].kOutOfN?.k ?? 1;
    return [count, k, life.shape, life.scale, repair.mu, repair.sigma];
  });
  const input = [YEAR, trials, crews, votes.length, ...votes.flat()].join(" ");
  return runCompiled("g++", "events.cpp", ["-O2", "-std=c++17"], { input });
}

export function* run() {
  let lastPace;
  for (const { name, trials, works, model } of SMALL_PLANTS) {
    const units = Object.values(model.components).flatMap((type) => Array(type.count).fill(type));
    const ours = (backend) => simulate(model, { times: [YEAR], trials, backend });
    const plain = () => plainEventLoop({ units, crews: model.crews, works, horizon: YEAR, trials });
    const ms = measure({ ...onBothBackends(ours), "plain JS event loop": plain });
    const cpp = runCpp(model, trials);

    const { downtime, downtimeStandardError } = ours();
    const events = eventsPerTrial(model, YEAR, trials);
    const agrees = (peer) => Math.abs(peer.downtime - downtime[0]) < 8 * downtimeStandardError[0];
    if (!agrees(plain()) || (cpp && !(agrees(cpp) && Math.abs(cpp.events / events - 1) < 0.01))) {
      throw new Error(`${name}: a peer disagrees`);
    }
    lastPace = ms.wasm / (events * trials);
    yield {
      job: `A year with repair, ${name}, ${trials} trials`,
      ms: { ...ms, "C++ event loop": cpp?.ms },
      note: timePerEvent(ms.wasm, events * trials),
    };
  }

  const options = { times: [20 * YEAR], trials: 200 };
  const ours = (backend) => simulate(PLANT_OF_1000, { ...options, backend });
  const ms = measure(onBothBackends(ours));
  const events = eventsPerTrial(PLANT_OF_1000, 20 * YEAR, 20) * options.trials;
  yield {
    job: `20 years of 1,000 units with service, two trades, spare parts and production, ${options.trials} trials`,
    ms,
    note: `${timePerEvent(ms.wasm, events)}, ${(ms.wasm / events / lastPace).toFixed(1)} times one of the 64 units`,
  };
}

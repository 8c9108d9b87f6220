// The plants of the event benchmark.

const wearing = (count, shape, scale, mu) => ({
  count,
  life: { type: "weibull", shape, scale },
  repair: { type: "lognormal", mu, sigma: 0.6 },
});

/** A series of votes, one for each component, which needs `k` of its units. */
function seriesOfVotes(crews, votes) {
  const entries = Object.entries(votes);
  return {
    components: Object.fromEntries(entries.map(([name, { k, ...component }]) => [name, component])),
    crews,
    system: {
      series: entries.map(([name, { k, count }]) => (count > 1 ? { kOutOfN: { k, of: [name] } } : name)),
    },
  };
}

export const PLANT_OF_8 = seriesOfVotes(2, {
  pump: { k: 2, ...wearing(3, 1.5, 1000, 3) },
  filter: { k: 1, ...wearing(2, 2, 1500, 2.5) },
  fan: { k: 1, ...wearing(2, 1.25, 2000, 3.2) },
  controller: { k: 1, ...wearing(1, 1.1, 3000, 1.5) },
});

export const PLANT_OF_64 = seriesOfVotes(4, {
  turbine: { k: 55, ...wearing(60, 1.5, 1500, 3.5) },
  feeder: { k: 3, ...wearing(4, 1.2, 3000, 3) },
});

const mechanical = (spare, service) => ({
  crew: "mechanics",
  spare,
  service,
  costs: { repair: 9000, service: 1500 },
});
const electrical = (priority) => ({ crew: "electricians", priority, costs: { repair: 4000 } });

/**
 * Five stages of 200 units in series. The demand takes 99% of each. Nearly every trial has a failure of the system, so
 * that next to no events are spent past the horizon, on the MTTF.
 */
export const PLANT_OF_1000 = {
  timeUnit: "h",
  components: {
    pump: {
      ...wearing(200, 1.8, 9000, 3),
      capacity: 1,
      ...mechanical("pumpKits", { every: 6000, duration: 8 }),
    },
    compressor: {
      ...wearing(200, 2.2, 14000, 3.5),
      capacity: 1,
      priority: 1,
      ...mechanical("seals", { every: 8760, duration: { type: "lognormal", mu: 2.5, sigma: 0.3 } }),
    },
    valve: {
      ...wearing(200, 1.4, 20000, 2),
      capacity: 1,
      ...mechanical("seals", { every: 17520, duration: 4 }),
    },
    motor: { ...wearing(200, 1.3, 15000, 3), capacity: 1, ...electrical(1) },
    drive: { ...wearing(200, 1.1, 12000, 2.5), capacity: 1, ...electrical(0) },
  },
  crews: { mechanics: 3, electricians: 2 },
  spares: {
    pumpKits: { stock: 14, leadTime: 720 },
    seals: { stock: 12, leadTime: { type: "lognormal", mu: 6, sigma: 0.4 } },
  },
  demand: 198,
  downtimeCost: 5000,
  system: {
    series: ["pump", "compressor", "valve", "motor", "drive"].map((name) => ({
      kOutOfN: { k: 193, of: [name] },
    })),
  },
};

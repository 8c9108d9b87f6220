// A program written against release 0.1.0. Each entry's value is recorded under its name.

export function calls({ bathtub, formats, queue, read }) {
  const { analyze, simulate, sample, importance, cutsets, equivalence, allocate, replace, fit } = bathtub;
  const model = (name) => formats.parseModel(read(name), name);
  const file = (name) => ({ name, content: read(name) });
  const [simple, repair, age] = ["simple.yaml", "repair.yaml", "age.yaml"].map(model);
  const times = [100, 800];
  const weibull = { type: "weibull", shape: 1.25, scale: 2000 };
  const lives = Object.values(model("structure.yaml").components).flatMap(({ life }) => life ?? []);
  const refusal = async (call) => {
    try {
      return await call();
    } catch (error) {
      const classes = ["InputError", "LimitError", "ConvergenceError"].filter((name) => error instanceof bathtub[name]);
      return { name: error.name, classes, reason: error.reason, place: error.place };
    }
  };
  const progress = { signal: new AbortController().signal, onProgress() {} };

  return {
    "analyze a structure": () => analyze(model("structure.yaml"), { times: Float64Array.from(times) }),
    "analyze groups": () => analyze(model("groups.yaml"), { times, exact: true }),
    "analyze a negation": () => analyze(model("negation.json"), { times: [0] }),
    "analyze with renewal": () => analyze(simple, { times, renewEvery: 300, backend: "js" }),
    "analyze with repair": () => analyze(repair, { times, states: true, epsilon: 1e-3, trials: 100, seed: 1 }),
    "analyze an ageing chain": () => analyze(model("chain.yaml"), { times: [10, 60] }),
    "analyze a compact chain": () => {
      const [from, to] = [Int32Array.of(0, 1), Int32Array.of(1, 0)];
      const [initial, rate] = [Float64Array.of(1, 0), Float64Array.of(0.01, 0.5)];
      return analyze({ markov: { states: 2, initial, down: Uint8Array.of(0, 1), from, to, rate } }, { times: [2] });
    },
    "analyze a hazard function": () => {
      const life = { type: "hazard", rate: (t) => 1e-6 * t };
      return analyze({ components: { a: { life } }, system: "a" }, { times });
    },
    "simulate a structure": () => simulate(model("structure.yaml"), { times, trials: 50_000, seed: 2 }),
    "simulate groups": () => simulate(model("groups.yaml"), { times, trials: 20_000, backend: "js" }),
    "simulate a rare failure": () => simulate(simple, { times: [0.01], rare: true, precision: 0.02 }),
    "simulate with repair": () => simulate(repair, { times, trials: 20_000 }),
    simulateParallel: () => bathtub.simulateParallel(simple, { times, trials: 20_000, workers: 2, ...progress }),
    "sample every distribution": () => lives.map((life) => sample(life, 5, { seed: 7 })),
    "sample far into the stream": () => sample(weibull, 100_003, { seed: 2 ** 40, backend: "js" }).slice(-5),
    "sample into an array, without a seed": () => {
      const out = new Float64Array(3);
      sample(weibull, 3, { out });
      return out;
    },
    distribution: () =>
      lives.map(bathtub.distribution).map((life) => [
        ...["survival", "cdf", "density", "hazard"].map((name) => life[name](500)),
        life.quantile(0.1),
        life.mean(),
      ]),
    importance: () => importance(simple, { time: 300, rankBy: "riskAchievementWorth", fussellVesely: true }),
    "importance in the long run": () => importance(repair, { rankBy: "birnbaum" }),
    cutsets: () => cutsets(simple, { time: 300, top: 5 }),
    "equivalence to a spare": () =>
      equivalence(simple, { spare: ["a"], mode: "warm", dormancy: 0.3, switch: 0.9, copies: 2, time: 500 }),
    "equivalence to another part": () =>
      equivalence(simple, { spare: "b", sparePart: { life: weibull }, reduce: "b", level: 0.9 }),
    "equivalence by cost": () => equivalence(simple, { target: 1100, mttf: true, costs: { a: 1, b: 2, c: 7 } }),
    "equivalence of structure": () => equivalence(simple, { spare: "b", reduce: ["c"], structural: true }),
    "equivalence in the long run": () =>
      equivalence(repair, { targetUnreliability: 0.005, reduce: "a", steadyState: true }),
    "equivalence of the first failure": () =>
      equivalence(repair, { target: 0.95, time: 100, reduce: "b", firstFailure: true }),
    allocate: () => allocate(model("allocation.yaml")),
    "allocate for a target": () => allocate(model("allocation.yaml"), { target: 0.95, minimize: "weight" }),
    "allocate a front": () => allocate(model("allocation.yaml"), { front: true }),
    "replace by age": () => replace(age, { times: [1, 2], maxRisk: 0.05, trials: 5000, seed: 2 }),
    "replace by the calendar": () => replace(model("block.yaml"), { times: [1, 2] }),
    compareReplacement: () => bathtub.compareReplacement(age, model("block.yaml"), {}),
    sweepReplacement: () => bathtub.sweepReplacement(age, { sweep: "plannedCost", values: [10, 20] }),
    "fit a file": () => fit(formats.parseLifeData(read("records.csv"), { file: "records.csv" })),
    "fit lists": () => {
      const data = { failures: [410], survivors: [900], lower: [null, 100], upper: [100, Infinity], count: [2, 5] };
      return fit(data, { distribution: "gamma", shape: 2, confidence: 0.9 });
    },
    "parseLifeData with options": () => [
      formats.parseLifeData(read("bounds.csv"), { lower: "a", upper: 2 }),
      formats.parseLifeData(read("bench.csv"), {
        ...{ skip: 1, delimiter: "semicolon", decimal: "comma", encoding: "latin1" },
        ...{ time: "Dauer", status: "Ende", failed: ["kaputt"], count: 4 },
      }),
    ],
    parseOpenPsa: () => analyze(formats.parseOpenPsa([file("tree.xml")], { top: "Overflow", missionTime: 100 })),
    parsePrism: () => formats.parsePrism(file("servers.tra"), file("servers.lab"), { up: "serving" }),
    writeYaml: () => formats.parseModel(formats.writeYaml(simple)),
    expm: () => bathtub.expm([[-1, 1], [2, -3]], { backend: "js" }).to2DArray(),
    eigen: () => {
      const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = bathtub.eigen([[2, 1], [1, 3]]);
      return { realEigenvalues, imaginaryEigenvalues, sizes: eigenvectorMatrix.to1DArray().map(Math.abs) };
    },
    InputError: () => refusal(() => formats.parseModel("components:\n  a: { reliability: 9 }\nsystem: a", "a.yaml")),
    LimitError: () => refusal(() => analyze(simple, { times: Array(1e7).fill(1) })),
    ConvergenceError: () => refusal(() => Promise.reject(new bathtub.ConvergenceError("no digits"))),
    // An option that is not known would be refused before the address, which is no text.
    simulateOnQueue: () => refusal(() => queue.simulateOnQueue(simple, { queue: 0, trials: 9, onWait() {}, ...progress })),
    serveQueue: () => refusal(() => queue.serveQueue({ queue: 0, workers: 1, onError() {} })),
  };
}

/** The files of which links were made. */
export const linked = ["structure.yaml", "allocation.yaml", "tree.xml", "records.csv"];

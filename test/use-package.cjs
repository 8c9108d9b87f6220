// What an app might do with each entry of the package. It gives plain data, the same wherever it runs.
const attempt = async (work) => {
  try {
    return await work();
  } catch (error) {
    return error;
  }
};

/** `files` holds the bytes of each file, as a list. */
module.exports = async function use([bathtub, formats, report, queue], files) {
  const bytes = (name) => Uint8Array.from(files[name]);
  const file = (name) => ({ name, content: bytes(name) });
  const model = formats.parseModel(bytes("cooling-loop.yaml"));
  const options = { times: Float64Array.of(500), trials: 2e5, seed: 1 };
  const { reliability, backend, notes } = await bathtub.simulateParallel(model, { ...options, workers: 2 });
  const transitions = { content: String.fromCharCode(...files["two-servers.tra"]) };
  const others = [
    formats.parseOpenPsa([file("tank-overflow.xml")]),
    formats.parseGalileo(bytes("ballast-pumps.dft").buffer),
    formats.parsePrism(transitions, file("two-servers.lab"), { up: "serving" }),
  ];
  const refusals = [
    () => bathtub.analyze({}),
    () => formats.parseModel("system: ["),
    () => formats.parseWorkbook(bytes("two-servers.lab")),
    () => report.renderReport({}),
    () => queue.simulateOnQueue(model, { trials: -1 }),
  ];
  const found = {
    exports: [bathtub, formats, report, queue].map((entry) => Object.keys(entry).sort()),
    exact: [model, ...others].map((input) => bathtub.analyze(input, { times: [5] }).unreliability[0]),
    simulated: bathtub.simulate(model, options).reliability,
    onThreads: { reliability, backend, notes },
    yaml: formats.writeYaml(model),
    records: [
      formats.parseLifeData(bytes("records.csv")),
      await formats.parseWorkbook(bytes("records.xlsx")),
    ],
    exponential: bathtub.expm([Float64Array.of(0, 1), [0, 0]]).to2DArray(),
    report: report.renderReport(model, { times: [500] }).match(/<svg|0\.9278\d*/g),
    diagram: report.drawDiagram(model),
    refused: await Promise.all(
      refusals.map(async (work) => (await attempt(work)) instanceof bathtub.InputError),
    ),
  };
  return JSON.stringify(found);
};

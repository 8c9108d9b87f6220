// A row is { job, ms: { wasm, js, PEER… }, note? }. A job that runs no kernel has `bathtub` in place of
// `wasm` and `js`. A peer that is not installed has no time.
// A row of `scaling` is { job, usual, tenfold, needs }, with { ms, megabytes } for each of the two sizes.

const threeDigits = (value) => String(Number(value.toPrecision(3)));

function formatTime(ms) {
  if (ms === undefined) return "";
  if (ms < 1) return `${threeDigits(ms * 1000)} µs`;
  return ms < 1000 ? `${threeDigits(ms)} ms` : `${threeDigits(ms / 1000)} s`;
}

function comparison({ job, ms: { bathtub, wasm = bathtub, js, ...peers }, note = "" }) {
  const against = (ms) => `${formatTime(ms)} (${threeDigits(ms / wasm)}×)`;
  const others = Object.entries(peers).map(([name, ms]) => `${name} ${ms ? against(ms) : "not installed"}`);
  return {
    Job: job,
    Bathtub: formatTime(wasm),
    "JS back end": js ? against(js) : "",
    Peers: others.join("; "),
    Note: note,
  };
}

const growth = ({ job, usual, tenfold, needs }) => ({
  Job: job,
  Time: `${formatTime(usual.ms)} → ${formatTime(tenfold.ms)}`,
  Growth: `${(tenfold.ms / usual.ms).toFixed(1)}×`,
  "The job needs": needs,
  "Peak memory": `${usual.megabytes} → ${tenfold.megabytes} MB`,
});

/** Rows of one kind as a Markdown table, without its empty columns. A figure in brackets is that time over Bathtub's. */
export function formatTable(rows) {
  const records = rows.map((row) => (row.tenfold ? growth(row) : comparison(row)));
  const heads = Object.keys(records[0]).filter((head) => records.some((record) => record[head]));
  const lines = [
    heads,
    heads.map(() => "---"),
    ...records.map((record) => heads.map((head) => record[head])),
  ];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

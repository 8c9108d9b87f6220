// A safety function: its figures, and the sawtooth of its PFD among the SIL bands.
import type { SystemModel } from "../../model/types.js";
import type { Sample } from "../../numerics/maximum.js";
import { LEVELS, upperEdge } from "../../safety/bands.js";
import { assess, type SilOptions } from "../../safety/sil.js";
import { estimateOf } from "../../views/estimates.js";
import { silView } from "../../views/sil.js";
import { inUnit } from "../../views/view.js";
import { barsOf, type Chart, chartOf, type Section, sectionOf } from "../section.js";

export const SAFETY_TITLE = "Safety integrity";
/** A plot has no more columns of pixels than this. */
const COLUMNS = 1500;
/** The axis reaches so many powers of ten below the mean. A test takes the PFD lower still, even to 0. */
const DECADES_BELOW = 2;

/** The lowest and the highest sample of each column, which draw the same picture as all of them. */
function thinned(samples: readonly Sample[], end: number): Sample[] {
  const columns = new Map<number, [low: number, high: number]>();
  samples.forEach(({ x, value }, i) => {
    const column = Math.floor((COLUMNS * x) / end);
    const [low, high] = columns.get(column) ?? [i, i];
    columns.set(column, [value < samples[low]!.value ? i : low, value > samples[high]!.value ? i : high]);
  });
  return [...columns.values()].flatMap((pair) =>
    [...new Set(pair)].sort((a, b) => a - b).map((i) => samples[i]!),
  );
}

function sawtoothChart(samples: readonly Sample[], mean: number, end: number, timeUnit?: string): Chart {
  const floor = 10 ** (Math.floor(Math.log10(mean)) - DECADES_BELOW);
  const shown = thinned(samples, end);
  const y = shown.map(({ value }) => Math.max(value, floor));
  return {
    ...chartOf(
      "Probability of failure on demand",
      { label: inUnit("Time", timeUnit) },
      { label: "PFD(t)", log: true },
      [
        { mark: "line", name: "PFD(t)", x: shown.map(({ x }) => x), y },
        { mark: "reference", name: "Mean", x: [0, end], y: [mean, mean] },
      ],
    ),
    zones: LEVELS.map((level) => ({
      name: `SIL ${level}`,
      low: upperEdge("low", level + 1),
      high: upperEdge("low", level),
    })),
  };
}

export function safetySection(model: SystemModel, options: SilOptions): Section {
  const { system, result, sawtooth } = assess(model, options);
  const { pfd, time, peakPfd, subsystems, commonCauses } = result;
  const shares = [
    ...(subsystems.length > 1 ? subsystems : []).map(({ name, share }) => [name, share] as const),
    ...commonCauses.map(({ name, share }) => [`common cause: ${name}`, share] as const),
  ].sort((a, b) => (b[1] ?? 0) - (a[1] ?? 0));
  const figures = [
    ...(peakPfd && pfd > 0 ? [sawtoothChart(sawtooth(), pfd, time, system.model.timeUnit)] : []),
    ...barsOf("Shares of the PFD", "Share", shares),
  ];
  const view = silView(result, system.model);
  const lead = [
    ["Mean PFD", estimateOf(pfd, result.pfdStandardError)],
    ["SIL band, low demand", result.lowDemandSil],
    ...view.facts,
  ] as const;
  return sectionOf(
    SAFETY_TITLE,
    { ...view, lead, facts: [], figures },
    "Over the mission",
    "Shares",
    "Shares",
  );
}

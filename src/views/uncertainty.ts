import type { Header } from "../model/types.js";
import { LABELS, MEASURES, type UncertaintyResult } from "../uncertainty/result.js";
import { inUnit, tableOf, type View, viewOf } from "./view.js";

export function uncertaintyView(result: UncertaintyResult, { name = "System", timeUnit }: Header): View {
  const { times, drivers, driversOf } = result;
  const measures = MEASURES.filter((measure) => result[measure]);
  const column = (key: keyof UncertaintyResult["unreliability"]) =>
    result.unreliability[key] && measures.flatMap((measure) => result[measure]![key]!);
  const time = [driversOf.time, timeUnit ?? ""].join(" ").trim();
  return viewOf(
    `${name}: uncertainty`,
    result,
    [
      ["Samples", result.samples],
      ["Trials in each", result.trials],
      ["Seed", result.seed],
    ],
    [
      tableOf([
        ["Measure", measures.flatMap((measure) => times.map(() => LABELS[measure]))],
        [inUnit("Time", timeUnit), measures.flatMap(() => times)],
        ["Mean", column("mean")],
        ["Standard error", column("meanStandardError")],
        ["5%", column("p05")],
        ["Median", column("median")],
        ["95%", column("p95")],
        ["Share of noise", column("noiseShare")],
      ]),
      tableOf(
        [
          ["Driver", drivers.map(({ name }) => name)],
          ["Share of the variance", drivers.map(({ share }) => Math.round(1000 * share) / 1000)],
        ],
        `Drivers of the ${LABELS[driversOf.measure].toLowerCase()} at ${time}`,
      ),
    ],
  );
}

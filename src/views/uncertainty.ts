import type { Header } from "../model/types.js";
import { LABELS, MEASURES, type UncertaintyResult } from "../uncertainty/result.js";
import { fractionOf, withError } from "./estimates.js";
import { isTimeless } from "./outlook.js";
import { amount, atMoment, chance, percent } from "./phrases.js";
import { inUnit, rough, tableOf, type View, viewOf } from "./view.js";

export function uncertaintyView(result: UncertaintyResult, model: Header): View {
  const { times, drivers, driversOf } = result;
  const { name = "System", timeUnit } = model;
  const measures = MEASURES.filter((measure) => result[measure]);
  const column = (key: keyof UncertaintyResult["unreliability"]) =>
    result.unreliability[key] && measures.flatMap((measure) => result[measure]![key]!);
  const subject =
    LABELS[driversOf.measure].toLowerCase() +
    (isTimeless(model) ? "" : ` ${atMoment(driversOf.time, timeUnit)}`);
  const figures = (["p05", "median", "p95"] as const).map(
    (key) => result[driversOf.measure]![key][times.indexOf(driversOf.time)]!,
  );
  const write = chance(figures[0]!).endsWith("%") ? percent : amount;
  const [low, median, high] = figures.map((figure) => write(figure));
  const bands = tableOf([
    ["Measure", measures.flatMap((measure) => times.map(() => LABELS[measure]))],
    [inUnit("Time", timeUnit), measures.flatMap(() => times)],
    ...withError("Mean", column("mean"), column("meanStandardError"), fractionOf),
    rough(["5%", column("p05")]),
    rough(["Median", column("median")]),
    rough(["95%", column("p95")]),
    rough(["Share of noise", column("noiseShare")]),
  ]);
  const shares = tableOf(
    [
      ["Driver", drivers.map(({ name }) => name)],
      ["Share of the variance", drivers.map(({ share }) => Math.round(1000 * share) / 1000)],
    ],
    `Drivers of the ${subject}`,
  );
  const facts = [
    ["Samples", result.samples],
    ["Trials in each", result.trials],
    ["Seed", result.seed],
  ] as const;
  const answer = `The ${subject} lies between ${low} and ${high} in 9 samples of 10, with a median of ${median}.`;
  return viewOf(
    { title: `${name}: uncertainty`, answer, facts, tables: [{ ...bands, keys: 2 }, shares] },
    result,
  );
}

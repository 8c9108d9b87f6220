// The unavailability of a safety function over its mission, and its supremum. That can lie just before a date, just after
// one, or between two: a repair that ends and a failure that gathers make a hump.
import { datesAmong } from "../analysis/availability/part.js";
import type { AvailabilitySource } from "../analysis/availability/source.js";
import type { Course } from "../distributions/history.js";
import type { System } from "../model/system.js";
import { JUST_AFTER } from "../numerics/lateness.js";
import { refineMaximum, type Sample } from "../numerics/maximum.js";
import { sortedDistinct } from "../numerics/search.js";

/** A sample this share of a stretch from its end shows the slope there. */
const NEAR_END = 1e-5;
/** Evenly spaced samples: in the whole mission, and at least in each stretch between dates. */
const EVEN_SAMPLES = { parts: 1024, chain: 128, stretch: 3 };
/** After a date, samples are this many times later each, starting at the shortest transient. */
const GROWTH = 4;
/** The humps that are searched: the highest so many, of those whose samples reach this share of the highest. */
const HUMPS = { most: 16, share: 0.8, steps: 28 };
/** Levels as close as this are equal, so that the peak is the first of them. */
const NOISE = 1e-9;

/** The samples of each stretch between two dates, from just after the one until just before the other. Those two have the dates as their times. */
export type Stretches = readonly (readonly Sample[])[];

const unavailabilityOf = (source: AvailabilitySource) =>
  source.downAt ?? ((t: number) => source.levelAt(t).down);

function datesOf(source: AvailabilitySource, end: number): Omit<Course, "levelAt"> {
  if ("datesBetween" in source) return source as AvailabilitySource & Course;
  return {
    datesBetween: datesAmong(source.markov!.curve.breakpoints),
    shortestTime: end * 1e-6,
  };
}

function timesWithin(from: number, to: number, count: number, shortestTime: number): number[] {
  const width = to - from;
  const start = from === 0 ? Math.min(width, shortestTime) * JUST_AFTER : from * (1 + JUST_AFTER);
  const offsets = [NEAR_END * Math.min(width, shortestTime)];
  const first = Math.max(shortestTime / 2, width * 1e-12);
  for (let offset = first; offset < width / count / 2; offset *= GROWTH) offsets.push(offset);
  for (let i = 1; i < count; i++) offsets.push((width * i) / count);
  const inner = [...offsets, width * (1 - NEAR_END)].map((offset) => from + offset);
  return [start, ...inner.filter((t) => t > start && t < to), to];
}

export function sampleSawtooth(source: AvailabilitySource, end: number): Stretches {
  const { datesBetween, shortestTime } = datesOf(source, end);
  const downAt = unavailabilityOf(source);
  const dates = [0, ...datesBetween(0, end), end];
  const density = EVEN_SAMPLES[source.markov ? "chain" : "parts"] / end;
  return dates.slice(1).flatMap((to, i) => {
    const from = dates[i]!;
    if (to <= from * (1 + 2 * JUST_AFTER)) return [];
    const count = Math.max(Math.ceil(density * (to - from)), EVEN_SAMPLES.stretch);
    const times = timesWithin(from, to, count, shortestTime);
    return [times.map((t, place) => ({ x: place === 0 ? from : t, value: downAt(t) }))];
  });
}

export function highest(samples: readonly Sample[]): Sample {
  const top = samples.reduce((most, { value }) => Math.max(most, value), 0);
  return { x: samples.find(({ value }) => value >= top * (1 - NOISE))!.x, value: top };
}

export function peakOf(source: AvailabilitySource, stretches: Stretches): Sample {
  const sampled = highest(stretches.flat());
  const humps = stretches.flatMap((samples) =>
    samples.slice(1, -1).flatMap((inner, i) => {
      const [before, after] = [samples[i]!, samples[i + 2]!];
      const isHump =
        inner.value >= Math.max(before.value, after.value, HUMPS.share * sampled.value) &&
        inner.value > Math.min(before.value, after.value) * (1 + NOISE);
      return isHump ? [{ before, inner, after }] : [];
    }),
  );
  const tops = humps
    .sort((a, b) => b.inner.value - a.inner.value)
    .slice(0, HUMPS.most)
    .map(({ before, inner, after }) =>
      refineMaximum(unavailabilityOf(source), before.x, inner, after.x, HUMPS.steps),
    );
  return highest([sampled, ...tops]);
}

/** A simulation estimates the unavailability at no more dates than this, and at so many even times besides. */
const WATCHED = { dates: 20_000, even: 50 };

/** Where a simulation looks for the peak: just before each test and service by calendar, and as each test ends. */
export function timesToWatch({ units }: System, end: number): number[] | undefined {
  const calendars = new Map<string, { first: number; every: number }>();
  const add = (first: number, every: number) => calendars.set(`${first} ${every}`, { first, every });
  for (const { tests = [], service } of new Set(units.map(({ component }) => component))) {
    for (const { first, every, duration } of tests) for (const lag of [0, duration]) add(first + lag, every);
    if (service?.schedule !== "block") continue;
    add(service.first, service.every);
    if (service.duration) add(service.first + service.duration.timeAt(1e-3) / 2, service.every);
  }
  add(0, end / WATCHED.even);
  const times: number[] = [];
  for (const { first, every } of calendars.values()) {
    if (times.length + (end - first) / every > WATCHED.dates) return undefined;
    for (let i = 0; first + i * every < end; i++) times.push(first + i * every);
  }
  return sortedDistinct(times);
}

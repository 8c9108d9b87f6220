// The Weibull life with a location, before which nothing fails. The likelihood grows without bound as the location
// nears the first failure, so the estimate is the highest peak short of that, in the profile over the location.
import { range } from "../collections/range.js";
import { remembering } from "../collections/remembering.js";
import type { Observations } from "../model/life-data.js";
import { roundToDigits } from "../numerics/rounding.js";
import { familyOf } from "./families.js";
import { type FitSettings, Fitter, noEstimate, valueAt } from "./fit-family.js";
import { dropAt, extremesOf, type Fitted, hazardOf, summaryOf } from "./fitted.js";
import { maximise } from "./maximise.js";
import { across, crossing, Profiles } from "./profile.js";
import { type Member, unitStride } from "./ridge.js";
import { mapAges } from "./rows.js";
import { sortSample } from "./sample.js";

const GRID_STEPS = 48;
const OUTLINE_STEPS = 24;
/** A profile that changes by less than this over a step of the grid is level. */
const LEVEL = 1e-7;

export function fitThreeParameters(observations: Observations, whole: Fitter, settings: FitSettings): Fitted {
  whole.fit("weibull");
  const family = familyOf("weibull");
  const { earliestFailure: first, counts } = whole.sample;
  /** `x` is the logarithm of the share of the first failure's age that lies after the location. */
  const sliceAt = remembering((x: number) => {
    const location = Math.abs(x) < 1e-12 ? 0 : -first * Math.expm1(x);
    const sample = sortSample(mapAges(observations, (age) => Math.max(age - location, 0)));
    const { reference } = sample;
    const ridge = new Fitter(sample, settings).search(family);
    const value = ridge.estimate.logLikelihood - counts.exact * Math.log(reference / whole.sample.reference);
    const describe = (member: Member) => ({
      shape: settings.shape ?? Math.exp(-member.spread),
      scale: valueAt(family.positionParameter, member, reference),
      location,
      b10: location + valueAt(family.b10, member, reference),
      life: hazardOf(family.distribution(member.position, member.spread), reference, location),
    });
    return { ridge, value, describe };
  });
  const profile = (x: number) => sliceAt(x).value;

  // From a location of 0 up to one that differs from the first failure in the ninth digit, in growing steps.
  const grid = range(0, GRID_STEPS + 1).map((i) => -20 * (i / GRID_STEPS) ** 1.5);
  const falls = (i: number) => i < GRID_STEPS && profile(grid[i + 1]!) < profile(grid[i]!) - LEVEL;
  const tops = range(0, GRID_STEPS).filter(
    (i) => falls(i) && (i === 0 || !falls(i - 1)) && !sliceAt(grid[i]!).ridge.estimate.atLimit,
  );
  if (tops.length === 0) {
    throw noEstimate(
      `the likelihood has no peak, but rises all the way as the location nears the first failure, at ${first}; fit a weibull without a location`,
    );
  }
  const [, top] = extremesOf(tops, (i) => profile(grid[i]!));
  const found = maximise(profile, grid[top]!, unitStride, [grid[top + 1]!, grid[top - 1] ?? 0]);
  const peak = { ...found, at: Math.min(found.at, 0) };
  let valley = top + 1;
  while (falls(valley)) valley++;

  const edgesAt = (drop: number) =>
    [grid[valley]!, 0].map((limit) => {
      const edge = limit === peak.at ? limit : crossing(profile, peak, drop, limit, 1e-6);
      return Number.isFinite(edge) ? edge : limit;
    }) as [number, number];
  const { ridge, describe } = sliceAt(peak.at);
  const best = describe(ridge.estimate);
  const outlineAt = (drop: number, steps?: number) =>
    [peak.at, ...across(...edgesAt(drop), steps)].flatMap((x) => {
      const { ridge, value, describe } = sliceAt(x);
      const left = drop - (peak.value - value);
      return (left > 1e-5 ? new Profiles(ridge, left).outline(steps) : [ridge.estimate]).map(describe);
    });

  const ownDrop = dropAt(settings.confidence);
  const outline = outlineAt(ownDrop, OUTLINE_STEPS);
  const keys = (["shape", "scale", "location", "b10"] as const).slice(settings.shape === undefined ? 0 : 1);
  const intervals = Object.fromEntries(
    keys.map((key) => [
      key,
      extremesOf(outline, (one) => one[key]).map((one) => one[key]) as [number, number],
    ]),
  );
  const notes: string[] = [];
  if (peak.value - profile(grid[valley]!) < ownDrop) {
    const reached = roundToDigits(intervals.location![1], 6);
    intervals.location![1] = first;
    notes.push(
      `The data allow a location as late as the first failure. The other intervals count locations up to ${reached}, past which the likelihood falls no further, and may be too narrow.`,
    );
  }
  if (best.location > 0 && intervals.location![0] === 0)
    notes.push("The location may well be 0: the data show no age free of failures.");
  const { shape, scale, location, b10, life } = best;
  const distribution = { type: "weibull", shape, scale, location } as const;
  return {
    summary: summaryOf(whole.sample, peak.value, { distribution, b10, intervals }),
    life,
    width: scale / (scale + location) / Math.max(shape, 1),
    region(drop) {
      const lives = (drop === ownDrop ? outline : outlineAt(drop)).map((one) => one.life);
      return (quantity) => extremesOf(lives, quantity);
    },
    method:
      ", at the highest peak before the first failure, with likelihood-ratio intervals to about 1% of their width",
    notes,
    doubts:
      location > 0
        ? []
        : [
            "The likelihood still rises where the location reaches 0, the least that a life may have, so this is a plain Weibull.",
          ],
  };
}

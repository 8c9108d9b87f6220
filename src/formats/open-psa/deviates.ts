// Random deviates become uncertain parameters, where a number of the model is a deviate or a fixed multiple of one.
import * as v from "valibot";
import { getOrMake } from "../../collections/maps.js";
import { uncertainSchema } from "../../model/distribution-schema.js";
import { isName } from "../../model/numerals.js";
import { listSome } from "../../model/suggest.js";
import type { Component, Uncertain } from "../../model/types.js";
import { normalQuantile } from "../../numerics/normal.js";
import { meanOf } from "../../parameters/definitions.js";

/** One draw, whichever expressions use it. */
interface Deviate {
  readonly tag: string;
  readonly values: readonly number[];
  readonly mean: number;
  /** Of the `define-parameter` that it is the whole of. */
  name?: string;
}

export interface Multiple {
  readonly deviate: Deviate;
  readonly factor: number;
}

/** A number of a component, such as `["life", "rate"]`, that is the multiple of a deviate. */
export interface Draw extends Multiple {
  readonly place: readonly [key: string, inner?: string];
}

export const times = (multiple: Multiple | undefined, factor: number): Multiple | undefined =>
  multiple && { deviate: multiple.deviate, factor: multiple.factor * factor };

/** For each built-in, the place of each of its arguments that can be uncertain, and the power of the time in it. */
const PLACES: Readonly<Record<string, readonly (readonly [string, string, number] | undefined)[]>> = {
  exponential: [["life", "rate", 1]],
  Weibull: [
    ["life", "scale", -1],
    ["life", "shape", 0],
  ],
  GLM: [undefined, ["life", "rate", 1], ["repair", "rate", 1]],
  "periodic-test": [["life", "rate", 1]],
};

/** From the arguments of a built-in, but for its time, which is `pace` times the mission time. */
export function drawsOf(tag: string, multiples: readonly (Multiple | undefined)[], pace: number): Draw[] {
  return (PLACES[tag] ?? []).flatMap((place, i) => {
    const multiple = place && times(multiples[i], pace ** place[2]);
    return multiple && multiple.factor > 0 ? { ...multiple, place: [place![0], place![1]] as const } : [];
  });
}

function written({ deviate: { tag, values }, factor }: Multiple): object | undefined {
  const [a, b, level] = values as [number, number, number?];
  if (tag === "uniform-deviate") return { type: "uniform", min: a * factor, max: b * factor };
  if (tag === "normal-deviate") return { type: "normal", mean: a * factor, sd: b * factor };
  if (tag === "gamma-deviate") return { type: "gamma", shape: a, scale: b * factor };
  if (tag === "beta-deviate") return { type: "beta", alpha: a, beta: b };
  if (tag !== "lognormal-deviate") return undefined;
  if (level === undefined) return { type: "lognormal", mu: a + Math.log(factor), sigma: b };
  if (!(level > 0.5 && level < 1)) return undefined;
  // Open-PSA's error factor is the quantile at `level` over the median, and a model's is that at 0.95.
  const errorFactor = b ** (normalQuantile(0.95) / normalQuantile(level));
  return { type: "lognormal", mean: a * factor, errorFactor };
}

/** Undefined unless a model can hold it with the same mean. A model's normal distribution is cut off at 0. */
function distributionOf(multiple: Multiple): Uncertain | undefined {
  const spec = written(multiple);
  const { success, output } = v.safeParse(uncertainSchema, spec);
  const mean = multiple.deviate.mean * multiple.factor;
  return success && Math.abs(meanOf(output) / mean - 1) < 1e-12 ? (spec as Uncertain) : undefined;
}

interface RandomEvent {
  readonly name: string;
  readonly component: Component;
  readonly draws: readonly Draw[];
  /** Whether its probability depends on a deviate in any other way. */
  readonly others: boolean;
}

/** The multiple of a failure rate becomes a `hazardFactor`, so that events can share the rate itself. */
const unscaled = (draw: Draw): Draw => (draw.place.join() === "life,rate" ? { ...draw, factor: 1 } : draw);

/** The parameters, and the components that name them. A deviate with two unlike multiples left cannot be one. */
export function nameDeviates(events: readonly RandomEvent[], notes: Set<string>) {
  const multiples = new Map<Deviate, Set<number>>();
  for (const { deviate, factor } of events.flatMap(({ draws }) => draws.map(unscaled)))
    getOrMake(multiples, deviate, () => new Set()).add(factor);
  const parameters = new Map<string, Uncertain>();
  const names = new Map<Deviate, string | undefined>();
  const nameOf = (draw: Draw, event: string) =>
    getOrMake(names, draw.deviate, () => {
      const spec = multiples.get(draw.deviate)!.size === 1 && distributionOf(draw);
      if (!spec) return undefined;
      const wanted = (draw.factor === 1 && draw.deviate.name) || [event, ...draw.place.slice(1)].join(".");
      let name = isName(wanted) && !(wanted in Object) ? wanted : `p.${wanted}`;
      while (parameters.has(name)) name += "'";
      parameters.set(name, spec);
      return name;
    });
  const atMean: string[] = [];
  const components = events.map(({ name: event, component, draws, others }) => {
    const named: Record<string, unknown> = { ...component };
    const lost = draws.filter((draw) => {
      const [name, [key, inner]] = [nameOf(unscaled(draw), event), draw.place];
      if (name && unscaled(draw).factor !== draw.factor) named.hazardFactor = draw.factor;
      if (name) named[key] = inner ? { ...(named[key] as object), [inner]: name } : name;
      return !name;
    });
    if (others || lost.length > 0) atMean.push(event);
    return named as Component;
  });
  if (parameters.size > 0)
    notes.add(
      "Random deviates are uncertain parameters, which count as their means except in `uncertainty`.",
    );
  if (atMean.length > 0) {
    notes.add(
      `A random deviate stays at its mean, in \`uncertainty\` too, in the probability of ${listSome(atMean, 5)}: ` +
        "a parameter cannot be a histogram, reach below 0, or stand in a formula.",
    );
  }
  return { parameters, components };
}

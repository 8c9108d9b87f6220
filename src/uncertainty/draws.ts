// The values of all that is uncertain in a model, a block of samples at a time. Each value depends on the seed, on the
// number of its sample and on the place of its parameter alone.
import * as v from "valibot";
import { remembering } from "../collections/remembering.js";
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import type { Backend } from "../kernels/backend.js";
import { MIN_RATE, MIN_TIME } from "../model/limits.js";
import { quote } from "../model/suggest.js";
import type { Uncertain } from "../model/types.js";
import type { Parameter } from "../parameters/definitions.js";
import type { FittedLife } from "../parameters/fitted-life.js";
import type { Template, Values } from "../parameters/template.js";
import { type Posterior, posteriorOf } from "./posterior.js";
import { BLOCK, newRow, RowFunctions } from "./rows.js";
import { densityOf, quantilesAt, scoreHazards } from "./scores.js";

/** The numbers that all the places of a parameter take. */
interface Range {
  readonly least: number;
  readonly most: number;
  readonly isWhole: boolean;
}

export interface DrawnParameter extends Range {
  readonly parameter: Parameter;
  readonly scores: Float64Array;
  readonly values: Float64Array;
  /** The logarithms of its quantiles. A lognormal one needs none. */
  readonly table: Float64Array | undefined;
  /** The samples of this block that lay outside the range. */
  readonly outside: number[];
}

export interface DrawnLife extends Posterior {
  readonly life: FittedLife;
  /** A row for each key. */
  readonly scores: Float64Array[];
  readonly values: Float64Array[];
}

type Check = { readonly type: string; readonly requirement?: number; readonly pipe?: readonly Check[] };
const checksOf = (schema: Check): Check[] => schema.pipe?.flatMap(checksOf) ?? [schema];

function rangeOf({ slots }: Parameter): Range {
  const schemas = [...new Set(slots.map(({ schema }) => schema))];
  const checks = schemas.flatMap(checksOf);
  const bounds = (type: string) => checks.flatMap((check) => (check.type === type ? check.requirement! : []));
  const least = Math.max(-Number.MAX_VALUE, ...bounds("min_value"), ...bounds("gt_value"));
  const isWhole = bounds("integer").length > 0;
  // A field that takes 0 need not take the numbers just above it.
  const takes = (value: number) => schemas.every((schema) => v.is(schema, value || Number.MIN_VALUE));
  return {
    least: least === 0 && !isWhole ? ([0, MIN_RATE, MIN_TIME].find(takes) ?? 0) : least,
    most: Math.min(Number.MAX_VALUE, ...bounds("max_value")),
    isWhole,
  };
}

function tableOf(spec: Uncertain): Float64Array | undefined {
  if (spec.type === "lognormal") return undefined;
  if (spec.type !== "beta") {
    const life = createLifetime(spec);
    return scoreHazards().map((hazard) => Math.log(life.timeAt(hazard) || Number.MIN_VALUE));
  }
  const { alpha, beta } = spec;
  const logChance = (logOdds: number) => Math.min(logOdds, 0) - Math.log1p(Math.exp(-Math.abs(logOdds)));
  const ofLogOdds = densityOf((x) => alpha * logChance(x) + beta * logChance(-x), {
    start: Math.log(alpha / beta),
    stride: Math.sqrt(1 / alpha + 1 / beta),
  });
  return ofLogOdds!.quantiles().map(logChance);
}

export class Draws {
  readonly parameters: DrawnParameter[];
  readonly lives: DrawnLife[];
  readonly functions: RowFunctions;
  /** The block that the rows hold. */
  block = -1;

  constructor(
    private readonly template: Template<unknown>,
    private readonly seed: number,
    backend: Backend | undefined,
  ) {
    this.functions = new RowFunctions(backend);
    const tables = remembering((spec: string) => tableOf(JSON.parse(spec)));
    this.parameters = template.parameters.flatMap((parameter) => {
      const { uncertain } = parameter;
      if (!uncertain) return [];
      const table = uncertain.type === "hazard" ? tableOf(uncertain) : tables(JSON.stringify(uncertain));
      return { parameter, ...rangeOf(parameter), table, scores: newRow(), values: newRow(), outside: [] };
    });
    this.lives = template.lives.map((life) => {
      const posterior = posteriorOf(life, this.functions);
      const rows = () => posterior.keys.map(() => newRow());
      return { life, ...posterior, scores: rows(), values: rows() };
    });
  }

  /** Fills all rows with the block that holds this sample, and returns the sample's place in them. */
  load(sample: number): number {
    const { functions, seed } = this;
    const block = Math.floor(sample / BLOCK);
    if (block === this.block) return sample % BLOCK;
    this.block = block;
    let stream = 0;
    for (const drawn of this.parameters) {
      functions.drawScores(drawn.scores, seed, block, stream++);
      drawValues(drawn, functions);
      if (mayLeaveRange(drawn)) keepInRange(drawn);
    }
    for (const { scores, values, draw } of this.lives) {
      for (const row of scores) functions.drawScores(row, seed, block, stream++);
      draw(scores, values);
    }
    return sample % BLOCK;
  }

  /** Of one sample, as a template takes them. */
  valuesOf(sample: number): Values {
    const lane = this.load(sample);
    const drawn = new Map(this.parameters.map(({ parameter, values }) => [parameter, values[lane]!]));
    return {
      parameters: this.template.parameters.map((parameter) => drawn.get(parameter) ?? parameter.value),
      lives: this.lives.map(({ life, keys, values }) => {
        const entries = keys.map((key, i) => [key, values[i]![lane]]);
        return { ...life.distribution, ...Object.fromEntries(entries) } as Distribution;
      }),
    };
  }
}

function drawValues(
  { parameter: { uncertain }, scores, values, table }: DrawnParameter,
  functions: RowFunctions,
) {
  if (uncertain?.type === "lognormal") {
    const { mu, sigma } = uncertain;
    for (let i = 0; i < scores.length; i++) values[i] = mu + sigma * scores[i]!;
  } else quantilesAt(table!, scores, values);
  functions.exponentiate(values);
}

/** No score is past ±9. */
function mayLeaveRange({ parameter: { uncertain }, least, most, isWhole }: DrawnParameter): boolean {
  if (isWhole || uncertain?.type !== "lognormal") return true;
  return (
    Math.exp(uncertain.mu - 9 * uncertain.sigma) < least ||
    Math.exp(uncertain.mu + 9 * uncertain.sigma) > most
  );
}

function keepInRange({ values, least, most, isWhole, outside }: DrawnParameter): void {
  outside.length = 0;
  if (isWhole) values.set(values.map(Math.round));
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value >= least && value <= most) continue;
    values[i] = value < least ? least : most;
    outside.push(i);
  }
}

/** `outside` counts, for each parameter, the draws that were moved into its range. */
export function notesOnRanges(parameters: readonly DrawnParameter[], outside: readonly number[]): string[] {
  const moved = parameters
    .map((drawn, i) => ({ ...drawn, count: outside[i]! }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  const shown = moved.slice(0, 3).map(({ parameter, count, least, most }) => {
    const range = most < 1e15 ? `from ${least} to ${most}` : `from ${least} up`;
    return `${count} of ${quote(parameter.name)} (${range})`;
  });
  const rest = moved.slice(3).reduce((sum, { count }) => sum + count, 0);
  const whole = parameters.filter(({ isWhole }) => isWhole).map(({ parameter }) => quote(parameter.name));
  return [
    moved.length > 0 &&
      `Draws outside the range of their field were moved to its nearer end: ${shown.join(", ")}${rest ? `, and ${rest} of other parameters` : ""}.`,
    whole.length > 0 && `Every draw of ${whole.join(", ")} was rounded to the nearest whole number.`,
  ].filter((note) => note !== false);
}

// Works out the measures of numbered shares of samples. A share's values depend on the job and its number alone.
import { once } from "../collections/remembering.js";
import { attempt, InputError, ifPossible, LimitError, restated } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { chainSchema, resolveChain } from "../model/chain.js";
import { kindOf } from "../model/kind.js";
import { resolveSystem } from "../model/resolve.js";
import { modelSchema } from "../model/schema.js";
import type { System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { type Template, templateOf } from "../parameters/template.js";
import { Draws } from "./draws.js";
import { type Lanes, lanesOf } from "./lanes.js";
import { analyzed, computed, ownTimes, simulated } from "./one-by-one.js";
import type { Measure } from "./result.js";

/** All that a thread needs to take part. */
export interface SamplingJob {
  readonly model: unknown;
  readonly seed: number;
  readonly backend?: Backend;
  /** Distinct, and ascending. */
  readonly times: number[];
  /** Whether none were asked for, so that a sample keeps its own mission time and its own phases. */
  readonly takesOwnTimes: boolean;
  readonly measures: readonly Measure[];
  /** Those that cannot be computed at the means, and so are not tried in any sample. */
  readonly simulated: readonly Measure[];
  /** Where only the unreliability is simulated, it may be fewer than all. Later samples then lack it. */
  readonly simulatedSamples: number;
  readonly asLanes: boolean;
  readonly samples: number;
  /** A power of two, so that a share lies within one block of draws. */
  readonly shareSamples: number;
  /** For a sample that is simulated. */
  readonly trials: number;
}

/** For each measure at each time, in that order. */
export interface SampledShare {
  /** A row with the value of each sample. */
  readonly values: Float64Array;
  /** The sum of their squared standard errors. Absent if none was simulated. */
  noise?: Float64Array;
}

const NOTHING_UNCERTAIN =
  "nothing in this model is uncertain; use a parameter that has a distribution, as in " +
  "`parameters: { rate: { type: lognormal, median: 1e-5, errorFactor: 3 } }`, or give a life its `data`";

export class Sampler {
  /** The plain model with every parameter at its mean, and every life at its fit. */
  readonly central: SystemModel;
  /** Undefined for a Markov chain. */
  readonly system: System | undefined;
  readonly draws: Draws;
  readonly lanes: () => Lanes | undefined;
  private readonly template: Template<SystemModel>;

  constructor({ model, seed, backend }: Pick<SamplingJob, "model" | "seed" | "backend">) {
    const isChain = kindOf(model) === "markov";
    this.template = templateOf(isChain ? chainSchema : modelSchema, model as SystemModel);
    this.central = this.template.fill();
    try {
      if (isChain) resolveChain(this.central as never);
      else this.system = resolveSystem(this.central);
    } catch (error) {
      throw this.template.explain(error);
    }
    const { system, central } = this;
    const draws = new Draws(this.template, seed, backend);
    if (draws.parameters.length + draws.lives.length === 0) throw new InputError(NOTHING_UNCERTAIN);
    this.draws = draws;
    this.lanes = once(() => {
      // Members of a common cause may agree at the means alone.
      if (system?.model.commonCause) this.inSample(0, resolveSystem);
      return system && ifPossible(() => lanesOf(system, central, draws, backend));
    });
  }

  run(job: SamplingJob, share: number): SampledShare {
    const { times, measures, shareSamples } = job;
    const first = share * shareSamples;
    const count = Math.min(shareSamples, job.samples - first);
    const result: SampledShare = { values: new Float64Array(measures.length * times.length * count) };
    if (job.asLanes) {
      const lanes = this.lanes()!;
      const lane = this.draws.load(first);
      times.forEach((t, i) => {
        result.values.set(lanes.unreliabilities(t, first).subarray(lane, lane + count), i * count);
      });
    } else {
      for (let i = 0; i < count; i++)
        this.inSample(first + i, (model) => this.measure(model, job, first + i, result));
    }
    return result;
  }

  private measure(model: SystemModel, job: SamplingJob, sample: number, share: SampledShare): void {
    const { measures, backend, trials } = job;
    const system = this.system && resolveSystem(model);
    const times = (job.takesOwnTimes && system && ownTimes(system)) || job.times;
    const count = share.values.length / (measures.length * times.length);
    const compute = system ? computed(system, { times, backend }) : analyzed(model, { times, backend });
    // Each sample has trials of its own, so that their noise averages out of the mean.
    const seed = (job.seed % 2 ** 20) * 2 ** 32 + sample + 1;
    const simulate = once(() => simulated(system!, { times, backend, trials, seed }));
    measures.forEach((measure, m) => {
      if (sample >= job.simulatedSamples && job.simulated.includes(measure)) return;
      const known = job.simulated.includes(measure) ? undefined : attempt(() => compute(measure));
      if (known instanceof LimitError && !system) throw known;
      const { values, errors } =
        known && !(known instanceof LimitError) ? { values: known, errors: undefined } : simulate()(measure);
      for (let i = 0, row = m * times.length; i < times.length; i++, row++) {
        share.values[row * count + (sample % job.shareSamples)] = values[i]!;
        if (!errors) continue;
        share.noise ??= new Float64Array(measures.length * times.length);
        share.noise[row]! += errors[i]! ** 2;
      }
    });
  }

  private inSample(sample: number, use: (model: SystemModel) => unknown): void {
    try {
      use(this.template.fill(this.draws.valuesOf(sample)));
    } catch (fault) {
      const error = this.template.explain(fault);
      throw error instanceof InputError ? restated(error, `in sample ${sample + 1}, ${error.reason}`) : error;
    }
  }
}

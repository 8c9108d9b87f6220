// The model as one plain, serialisable object. quoted.ts has the other ways in which users may write its figures.
import type { Distribution } from "../distributions/types.js";

/** What every kind of input may say about itself. */
export interface Header {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the file format. */
  version?: 1;
  name?: string;
  /** The unit of all plain times, and of results. Figures such as `5 y` are converted to it. */
  timeUnit?: string;
  /** Remarks on the input, such as its assumptions, which are repeated in the notes of every result. */
  notes?: readonly string[];
  /** Each name can stand for any number. One with a distribution is uncertain, and counts as its mean. */
  parameters?: Readonly<Record<string, number | Uncertain>>;
}

/** The distribution of a parameter that is not known exactly. */
export type Uncertain = Distribution | { type: "beta"; alpha: number; beta: number };

/** Values for some of an input's `parameters`, by name. Each is written as it would be there. */
export type Settings = Readonly<Record<string, unknown>>;

export interface SetOption {
  /** Other values for some of the input's `parameters`: numbers, figures such as "6 mo", or distributions. */
  set?: Settings;
}

/** Preventive work that makes a unit new. It needs no crew and no spare part. */
export interface Service {
  every: number;
  /** How long the unit is down for it; 0 by default. */
  duration?: number | Distribution;
  /** By its running time since it was last new (the default), or by the calendar. */
  schedule?: "age" | "block";
  /** The first date of a `block` schedule; `every` by default. */
  first?: number;
}

/** A proof test, which reveals hidden failures. */
export interface ProofTest {
  every: number;
  /** `every` by default. */
  first?: number;
  /** The share of hidden failures that it can reveal; 1 by default. */
  coverage?: number;
  /** How long the unit is out for it; 0 by default. */
  duration?: number;
}

/** What is paid each time. */
export interface Costs {
  repair?: number;
  service?: number;
  test?: number;
}

/** Each part that is taken is ordered anew, and arrives after the lead time. */
export interface SparePool {
  stock: number;
  leadTime: number | Distribution;
}

/** Give one of `life`, `reliability` and `unreliability`. */
export interface Component {
  /** Makes this many independent units, NAME.1 to NAME.count. */
  count?: number;
  /** Free text, which reports show. */
  description?: string;
  life?: Distribution;
  /** The chance of working, decided once, at time 0. */
  reliability?: number;
  unreliability?: number;
  /** The time to repair. */
  repair?: Distribution;
  /** The share of its age that a repair takes away: 1, the default, is as new, and 0 as old. */
  restoration?: number;
  service?: Service;
  /** With these, a failure stays hidden until a test reveals it. */
  tests?: readonly ProofTest[];
  /** The share of failures that shows at once, in a unit with `tests`; 0 by default. */
  diagnosticCoverage?: number;
  /** The pool of `crews` that repairs it. */
  crew?: string;
  /** A free crew takes the highest first; 0 by default. */
  priority?: number;
  /** The pool of `spares` from which a repair takes a part. */
  spare?: string;
  /** What it carries while it works; by default, any amount. */
  capacity?: number;
  costs?: Costs;
  /** The unit has already survived this long at time 0. */
  age?: number;
  /** Multiplies the hazard rate: R(t) becomes R(t)^factor. */
  hazardFactor?: number;
  /** How fast it ages while it waits as a spare: 0 is cold (the default) and 1 is hot. */
  dormancy?: number;
}

export interface Network {
  from: string | number;
  to: string | number;
  edges: readonly (readonly [string | number, string | number, Block])[];
  directed?: boolean;
}

export interface Standby {
  of: readonly Block[];
  /** How many members run at a time; 1 by default. */
  active?: number;
  /** The chance that a switch-over succeeds; 1 by default. */
  switch?: number;
}

export interface LoadSharing {
  /** How many must work; 1 by default. */
  k?: number;
  of: readonly string[];
  /** `factors[j]` applies once j units have failed. */
  factors: readonly number[];
  effect?: "hazard" | "ageing";
}

export type Arrangement =
  | { series: readonly Block[] }
  | { parallel: readonly Block[] }
  | { kOutOfN: { k: number; of: readonly Block[] } }
  | { not: Block }
  | { network: Network }
  | { standby: Standby }
  | { loadSharing: LoadSharing }
  /** Priority-and: down while all are down, if their outages began in this order. A tie is in order. */
  | { failsInOrder: readonly Block[] }
  /** Priority-or: down while the first is down, if no other was when its outage began. A tie counts for the first. */
  | { failsFirst: readonly Block[] };

/** A name that is used twice is the same physical unit. */
export type Block = string | (Arrangement & { description?: string });

export interface Copying {
  /** Makes this many independent copies, NAME.1 to NAME.count, each with units of its own: NAME.1.pump. */
  count?: number;
  /** The components and blocks that all the copies have in common. */
  shared?: readonly string[];
}

/** What may stand under `blocks`. */
export type NamedBlock = string | (Exclude<Block, string> & Copying);

/** The share `beta` of the failures of these like components strikes all their units at once. */
export interface CommonCause {
  of: readonly string[];
  beta: number;
  /** With `tests`, `beta` is of the hidden failures, and this of the others; `beta` by default. */
  betaDetected?: number;
}

export type Dependency =
  /** When `trigger` goes down then, with that `probability` (1 by default), those that work fail just after it, in order. */
  | { trigger: Block; fails: readonly string[]; probability?: number }
  /** A unit does not age while one before it works. */
  | { sequence: readonly string[] }
  /** While one is down, the others do not age. */
  | { exclusive: readonly string[] };

export interface Model extends Header {
  /** The time that an analysis is made at when none is asked for. */
  missionTime?: number;
  components: Readonly<Record<string, Component>>;
  /** How many units can be under repair at once, in all or in each named pool; by default, all. */
  crews?: number | Readonly<Record<string, number>>;
  spares?: Readonly<Record<string, SparePool>>;
  /** What the system should carry, in the unit of its components' `capacity`. */
  demand?: number;
  /** For each unit of time that the system is down or, with `demand`, that none of that is met. */
  downtimeCost?: number;
  /** If true, no unit ages while the system is down. */
  idleWhileDown?: boolean;
  /** Named blocks, usable wherever a component's name is. */
  blocks?: Readonly<Record<string, NamedBlock>>;
  commonCause?: Readonly<Record<string, CommonCause>>;
  /** A unit that these name is part of the model even if `system` does not name it. */
  dependencies?: readonly Dependency[];
  system: Block;
}

export interface Phase {
  name?: string;
  duration: number;
  /** What must work from the moment that the phase begins until it ends. */
  system: Block;
  /** They multiply the hazards of these components or units during the phase. */
  hazardFactors?: Readonly<Record<string, number>>;
}

/** A model with `phases` in place of `system`. It is lost as soon as the system of the running phase is down. */
export interface Mission extends Omit<Model, "system"> {
  phases: readonly Phase[];
  system?: undefined;
}

export type SystemModel = Model | Mission;

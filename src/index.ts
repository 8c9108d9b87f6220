export { analyze, type SystemAnalysis } from "./analysis/analyze.js";
export type { AvailabilityAnalysis, SteadyState } from "./analysis/availability/result.js";
export { type CutSet, type CutSetOptions, type CutSetResult, cutsets } from "./analysis/cutsets.js";
export {
  type ImportanceMeasure,
  type ImportanceOptions,
  type ImportanceResult,
  importance,
  type PartImportance,
} from "./analysis/importance/importance.js";
export type { AnalyzeOptions } from "./analysis/options.js";
export { type AllocateOptions, type AllocationResult, allocate } from "./design/allocation/allocate.js";
export type { Design } from "./design/allocation/design.js";
export { equivalence } from "./design/equivalence/equivalence.js";
export type { EquivalenceOptions } from "./design/equivalence/options.js";
export type { EquivalenceResult, RankedComponent } from "./design/equivalence/result.js";
export { type ParameterSweep, type ParameterSweepOptions, sweep } from "./design/sweep.js";
export type { Distribution } from "./distributions/types.js";
export { type Choice, ConvergenceError, InputError, LimitError, type Place } from "./errors.js";
export type { FamilyName } from "./fitting/families.js";
export { type FitOptions, type FitResult, fit } from "./fitting/fit.js";
export type { FittedDistribution } from "./fitting/fitted.js";
export type { Backend, BackendOption } from "./kernels/backend.js";
export { compareReplacement, type ReplacementComparison } from "./maintenance/compare.js";
export type { BestInterval } from "./maintenance/optimise.js";
export {
  type ReplacementResult,
  type ReplaceOptions,
  type RiskOption,
  replace,
} from "./maintenance/replace.js";
export { type ReplacementSweep, type SweepOptions, sweepReplacement } from "./maintenance/sweep.js";
export { type EigenResult, eigen } from "./matrices/eigen.js";
export { expm } from "./matrices/expm.js";
export type { MatrixInput } from "./matrices/input.js";
export type { AllocationProblem, PartOption, Subsystem } from "./model/allocation.js";
export type { ChainModel, CompactChain, MarkovChain } from "./model/chain-types.js";
export { type DistributionFunctions, distribution } from "./model/distribution.js";
export type { LifeData } from "./model/life-data.js";
export type { Quoted } from "./model/quoted.js";
export type { ReplacementProblem } from "./model/replacement.js";
export type { Block, CommonCause, Component, Mission, Model, Phase } from "./model/types.js";
export type { SimulationProgress } from "./parallel/run.js";
export { type ParallelOptions, simulateParallel } from "./parallel/simulate-parallel.js";
export type { CommonCauseShare, SilResult, SubsystemPfd } from "./safety/result.js";
export { type SilOptions, sil } from "./safety/sil.js";
export type { SimulateOptions } from "./simulation/options.js";
export type { PhaseRisk } from "./simulation/result.js";
export { type SampleOptions, sample } from "./simulation/sample.js";
export { type SimulationResult, simulate } from "./simulation/simulate.js";
export type { UncertaintyResult } from "./uncertainty/result.js";
export { type UncertaintyOptions, uncertainty } from "./uncertainty/uncertainty.js";

// How influences reach the clocks of their processes.
import { unknownCode } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { retuneTimers } from "./clocks.js";
import { Effect, type Influence, type Process } from "./records.js";

// @inline
function setFactors(process: Process, idling: boolean, ageing: f64, hazard: f64): void {
  process.idling = idling;
  process.ageingFactor = ageing;
  process.hazardFactor = hazard;
}

/** Sums up the influences on a process, and returns how many there are. */
function sumInfluences(process: Process): i32 {
  let count = 0;
  let idling: f64 = 0;
  let ageing: f64 = 1;
  let hazard: f64 = 1;
  let link = process.influences;
  while (link !== null) {
    const factor = (link.node as Influence).factor;
    const effect = (link.node as Influence).effect;
    if (effect === Effect.Ageing) ageing *= factor;
    else if (effect === Effect.Hazard) hazard *= factor;
    else if (effect === Effect.Idling) idling += factor;
    else unknownCode(effect);
    link = link.next;
    count++;
  }
  setFactors(process, idling > 0, ageing, hazard);
  return count;
}

/** Takes an influence off its processes, as at the start of a trial, before their clocks are set. */
export function resetInfluence(influence: Influence): void {
  influence.factor = influence.effect === Effect.Idling ? 0 : 1;
  for (let i = 0; i < influence.processes.length; i++) setFactors(influence.processes[i]!, false, 1, 1);
}

/** Returns the steps that it took. */
export function applyInfluence(influence: Influence, now: f64): i32 {
  const factor = influence.factors[influence.inputs - influence.workingInputs]!;
  if (factor === influence.factor) return 0;
  influence.factor = factor;
  let steps = 0;
  for (let i = 0; i < influence.processes.length; i++) {
    const process = influence.processes[i]!;
    const hazardFactor = process.hazardFactor;
    steps += sumInfluences(process);
    retuneTimers(process, now, process.hazardFactor !== hazardFactor);
  }
  return steps;
}

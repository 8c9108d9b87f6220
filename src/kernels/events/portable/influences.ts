// How influences reach the clocks of their processes.
import { unknownCode } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { retuneTimers } from "./clocks.js";
import { Effect, type Influence, type Process } from "./records.js";

// @inline
function clearInfluences(process: Process): void {
  process.idling = false;
  process.ageingFactor = 1;
  process.hazardFactor = 1;
}

/** Sums up the influences on a process, and returns how many there are. */
function sumInfluences(process: Process): i32 {
  let count = 0;
  clearInfluences(process);
  let link = process.influences;
  while (link !== null) {
    const factor = (link.node as Influence).factor;
    const effect = (link.node as Influence).effect;
    if (effect === Effect.Ageing) process.ageingFactor *= factor;
    else if (effect === Effect.Hazard) process.hazardFactor *= factor;
    else if (effect === Effect.Idling) process.idling = process.idling || factor !== 0;
    else unknownCode(effect);
    link = link.next;
    count++;
  }
  return count;
}

/** Takes an influence off its processes, as at the start of a trial, before their clocks are set. */
export function resetInfluence(influence: Influence): void {
  influence.factor = influence.effect === Effect.Idling ? 0 : 1;
  for (let i = 0; i < influence.processes.length; i++) clearInfluences(influence.processes[i]!);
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

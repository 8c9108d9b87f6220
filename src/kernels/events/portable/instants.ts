// A delay that takes no time is the limit of ever shorter ones. So what a failure sets off in its own instant, such as a
// repair of length 0, is set aside until the other failures of that instant have been taken.
import { firstTime, firstTimer, isFirst, schedule } from "../../js/events/event-list.js";
import { run } from "./run.js";

function failuresGoOn(): boolean {
  const setAside = run.setAside;
  while (isFirst(run.now, 0)) {
    setAside.push(firstTimer());
    schedule(firstTimer(), Infinity, 0);
  }
  if (isFirst(run.now, 1)) return true;
  while (setAside.length > 0) schedule(setAside.pop()!, run.now, 0);
  return false;
}

/** Whether the next event is of the batch that is being taken. */
// @inline
export function batchGoesOn(): boolean {
  if (firstTime() !== run.now && run.setAside.length === 0) return false;
  return run.batch === 1 ? failuresGoOn() : isFirst(run.now, run.batch);
}

// The queue of a resource. A process may leave it from anywhere.
import type { Process, Resource } from "./records.js";

export function joinQueue(resource: Resource, process: Process): void {
  const tail = resource.tail;
  process.ahead = tail;
  process.behind = null;
  if (tail === null) resource.head = process;
  else tail.behind = process;
  resource.tail = process;
}

export function leaveQueue(resource: Resource, process: Process): void {
  const ahead = process.ahead;
  const behind = process.behind;
  if (ahead === null) resource.head = behind;
  else ahead.behind = behind;
  if (behind === null) resource.tail = ahead;
  else behind.ahead = ahead;
}

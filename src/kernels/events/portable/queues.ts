// The queue of a resource: one list, in which those of each priority stand together. A process may leave it from anywhere.
import type { f64 } from "../../numbers.js";
import { type Process, Rank, type Resource } from "./records.js";

/** Finds the rank of that priority, or adds it. */
export function rankOf(resource: Resource, priority: f64): Rank {
  let lower: Rank | null = null;
  let higher = resource.lowestRank;
  while (higher !== null && higher.priority < priority) {
    lower = higher;
    higher = higher.higher;
  }
  if (higher !== null && higher.priority === priority) return higher;
  const rank = new Rank(priority, higher);
  if (lower === null) resource.lowestRank = rank;
  else lower.higher = rank;
  return rank;
}

export function clearQueue(resource: Resource): void {
  resource.head = null;
  let rank = resource.lowestRank;
  while (rank !== null) {
    rank.last = null;
    rank = rank.higher;
  }
}

export function joinQueue(resource: Resource, process: Process, rank: Rank): void {
  let nearest = rank;
  while (nearest.last === null && nearest.higher !== null) nearest = nearest.higher!;
  const ahead = nearest.last;
  const behind = ahead === null ? resource.head : ahead.behind;
  process.ahead = ahead;
  process.behind = behind;
  process.rank = rank;
  rank.last = process;
  if (ahead === null) resource.head = process;
  else ahead.behind = process;
  if (behind !== null) behind.ahead = process;
}

export function leaveQueue(resource: Resource, process: Process): void {
  const ahead = process.ahead;
  const behind = process.behind;
  const rank = process.rank!;
  if (rank.last === process) rank.last = ahead !== null && ahead.rank === rank ? ahead : null;
  if (ahead === null) resource.head = behind;
  else ahead.behind = behind;
  if (behind !== null) behind.ahead = ahead;
}

/** The starts and all that can be reached from them, each once, in breadth-first order. */
export function reachable<Item>(starts: Iterable<Item>, next: (item: Item) => readonly Item[]): Set<Item> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

// Finds, for each part of the edited data, the entry of the text that it comes from.
import { append } from "../../collections/maps.js";
import { isCollection, valueAt } from "./data.js";
import { type Entry, MERGE } from "./layout.js";

/** An entry that is to be written. */
export interface Slot {
  readonly key: string | undefined;
  readonly value: unknown;
  /** The entry whose place it has. */
  readonly place: Entry | undefined;
  /** The entry that it was, if it has come from elsewhere. */
  former: Entry | undefined;
  /** The entry whose items are its own. */
  readonly origin: Entry | undefined;
  /** What it looks like, as far as it is new: what it replaces, or its neighbour. */
  readonly like: Entry | undefined;
  readonly items: readonly Slot[] | undefined;
  readonly isUnchanged: boolean;
}

/** It is made before `data` is edited, as it knows mappings and lists by their identity. */
export class Matcher {
  private readonly origins = new Map<unknown, Entry>();
  private readonly listed = new Map<unknown, Entry[]>();
  private readonly live = new Set<unknown>();
  private readonly newcomers: Slot[] = [];
  /** The entries that are still there, in their place or another. */
  readonly kept = new Set<Entry>();

  constructor(
    private readonly root: Entry,
    private readonly data: unknown,
  ) {
    const note = (entry: Entry, value: unknown) => {
      if (isCollection(value)) this.origins.set(value, entry);
      else if (entry.key === undefined && typeof value === "string") append(this.listed, value, entry);
      for (const [i, item] of entry.items?.entries() ?? []) note(item, valueAt(value, [item.key ?? i]));
    };
    note(root, data);
  }

  match(): Slot {
    for (const part of partsOf(this.data)) this.live.add(this.origins.get(part));
    const slot = this.slotOf(undefined, this.data, this.root, this.root);
    for (const newcomer of this.newcomers) {
      const candidates = this.listed.get(newcomer.value) ?? [this.origins.get(newcomer.value)];
      newcomer.former = candidates.find((entry) => entry && !this.kept.has(entry));
      if (newcomer.former) this.kept.add(newcomer.former);
    }
    return slot;
  }

  private is(entry: Entry, value: unknown): boolean {
    return isCollection(value) ? this.origins.get(value) === entry : entry.value === value;
  }

  private holds(entry: Entry, value: unknown): boolean {
    return this.is(entry, value) || !!entry.items?.some((item) => this.holds(item, value));
  }

  private slotOf(key: string | undefined, value: unknown, place?: Entry, like = place): Slot {
    if (place) this.kept.add(place);
    const isReplaced = place && !this.live.has(place) && Array.isArray(place.value) === Array.isArray(value);
    const source = this.origins.get(value) ?? (isReplaced ? place : undefined);
    const origin = isCollection(value) && source?.items ? source : undefined;
    const items = isCollection(value)
      ? this.itemsOf(value, origin?.items ?? [], like?.target ?? like)
      : undefined;
    const isSame = items
      ? origin === place &&
        items.length === place?.items?.length &&
        items.every((item, i) => item.isUnchanged && item.place === place.items![i])
      : place?.value === value;
    const isUnchanged = isSame && key === place!.key && !place!.target && !place!.node?.anchor;
    const slot = { key, value, place, former: undefined, origin, like, items, isUnchanged };
    if (!place || !this.is(place, value)) this.newcomers.push(slot);
    return slot;
  }

  private itemsOf(value: object, entries: readonly Entry[], like: Entry | undefined): Slot[] {
    const isList = Array.isArray(value);
    const [keys, values] = [Object.keys(value), Object.values(value)];
    const free = new Set(entries.filter(({ key }) => key !== MERGE));
    const places: (Entry | undefined)[] = [];
    const pair = (fits: (entry: Entry, i: number) => boolean) => {
      for (const i of keys.keys()) {
        for (const entry of places[i] ? [] : free) {
          if (!fits(entry, i)) continue;
          places[i] = entry;
          free.delete(entry);
          break;
        }
      }
    };
    const isInLine = (entry: Entry, i: number) => entries.length === keys.length && entries[i] === entry;
    if (isList) pair((entry, i) => isInLine(entry, i) && this.is(entry, values[i]));
    pair((entry, i) => (isList ? this.is(entry, values[i]) : entry.key === keys[i]));
    // A block that was wrapped, or was reduced to a member; a key that was renamed.
    pair(
      (entry, i) => this.holds(entry, values[i]) || partsOf(values[i]).some((part) => this.is(entry, part)),
    );
    pair((entry, i) => !isList || isInLine(entry, i));

    let neighbour = entries[0];
    const slots = keys.map((key, i) => {
      neighbour = places[i] ?? neighbour;
      const twin = places[i] ?? (isList ? like?.items?.[i] : like?.items?.find((item) => item.key === key));
      const slot = this.slotOf(
        isList ? undefined : key,
        values[i],
        places[i],
        places[i] ?? neighbour ?? twin,
      );
      // JavaScript lists keys that are whole numbers first, so the order of the text holds.
      return { slot, rank: !places[i] && /^\d+$/.test(key) ? Infinity : (neighbour?.range[0] ?? 0) };
    });
    if (!isList) slots.sort((a, b) => a.rank - b.rank || 0);
    return slots.map(({ slot }) => slot);
  }
}

/** A value, and all that it holds. */
const partsOf = (value: unknown): unknown[] =>
  isCollection(value) ? [value, ...Object.values(value).flatMap(partsOf)] : [value];

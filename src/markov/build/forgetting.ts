// Forgets what can no longer matter (don't-care propagation, after Volk, Junges and Katoen, 2018). From the inputs up, it
// bounds the values that each family can still have. From the system down, it then finds what may still act on it. A family
// that is read there and can no longer change is frozen at its value, and all the rest is emptied.
import { reachable } from "../../collections/reachable.js";
import { Agenda } from "./agenda.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { canCome } from "./fates.js";
import type { LocalState, StateSpace } from "./state-space.js";
import { gateValue, sumOver } from "./values.js";

/** What a process may yet do, that a family may yet change or cannot be frozen, and a flag that every family has. */
const [WORK, FAIL, USE, SIGNAL, CHANGE, ALWAYS] = [1, 2, 4, 8, 16, 32];
/** What is needed of a family: its value, or all that it will do. */
const [READ, FOLLOWED] = [1, 2];

/** `ruledOut` has two bits for each of its inputs: that it will never be down, and that it will never work. */
function prospectsOf(start: LocalState, ruledOut: number): number {
  const { inputs } = start.family;
  let prospects = 0;
  reachable([start], ({ works, holds, grant, signalled, next, delays, inputExits }) => {
    const called = inputExits.filter(
      (exit) => !((ruledOut >> (2 * inputs.indexOf(exit.input) + Number(exit.works))) & 1),
    );
    const steps = [...called, ...next, ...delays.filter(canCome), grant ?? [], signalled ?? []].flat();
    prospects |= (works ? WORK : FAIL) | (holds || grant ? USE : 0);
    if (steps.some(({ signals }) => signals.length > 0)) prospects |= SIGNAL;
    return steps.map(({ to }) => to);
  });
  return prospects;
}

/** The blocks that freeze as a whole, and what is in them. */
export function enclosedIn({ all }: StateSpace, isFrozen: (block: Family) => boolean): Set<Family> {
  const blocks = all.filter((family) => family.element.node && family.freezesDown && isFrozen(family));
  return reachable(
    blocks.flatMap(({ inputs }) => inputs),
    ({ inputs }) => inputs,
  );
}

/** Whether there can ever be anything to forget. */
export const mayForget = ({ all, links }: StateSpace) =>
  all.some(
    ({ index, inputs, freezesDown, freezesUp }) =>
      (freezesDown || freezesUp) && inputs.length + links[index]!.senders.length > 0,
  );

/** To follow a family, each of these must be followed too, if the one after it has the flag after that. */
function demandsOf({ index, element, inputs }: Family, { links }: StateSpace): number[] {
  const { influences, senders, uses, users } = links[index]!;
  const having = (flag: number, others: readonly Family[]) =>
    others.flatMap((other) => [other.index, other.index, flag]);
  return [
    ...having(CHANGE, element.kind === "resource" ? [] : inputs),
    ...having(ALWAYS, influences),
    ...having(SIGNAL, senders),
    ...having(USE, users),
    ...uses.flatMap((pool) => [pool.index, index, USE]),
  ];
}

export class Forgetter {
  /** The families that may differ from the state that was entered. */
  readonly changed: Agenda;
  /** The bounds and the flags of all families, and the same in the state that was entered. */
  private readonly facts: Int32Array;
  private readonly factsBefore: Int32Array;
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly flags: Int32Array;
  private readonly needs: Uint8Array;
  private readonly needsBefore: Uint8Array;
  private readonly pending: Int32Array;
  /** By family, and last for the results. */
  private readonly demands: readonly (readonly number[])[];
  private readonly prospects: readonly number[][];

  constructor(private readonly space: StateSpace) {
    const { all, locals, onlySystem } = space;
    const size = all.length;
    this.changed = new Agenda(size);
    this.facts = new Int32Array(3 * size);
    this.factsBefore = this.facts.slice();
    this.least = this.facts.subarray(0, size);
    this.most = this.facts.subarray(size, 2 * size);
    this.flags = this.facts.subarray(2 * size);
    this.needs = new Uint8Array(size);
    this.needsBefore = new Uint8Array(size);
    this.pending = new Int32Array(size + 1);
    const enclosed = enclosedIn(space, () => true);
    const asked = all.filter(
      (family) => family === all.at(-1) || (!onlySystem && family.element.node && !enclosed.has(family)),
    );
    this.demands = [
      ...all.map((family) => demandsOf(family, space)),
      asked.flatMap(({ index }) => [index, index, CHANGE]),
    ];
    this.prospects = locals.map(() => []);
  }

  /** Takes note of the state that the next ones follow from. There is none at the start. */
  enter(state: ChainState | undefined, values: Int32Array): void {
    if (state) {
      for (const family of this.space.all) this.bound(family, state, values);
      this.factsBefore.set(this.facts);
      this.findNeeds(this.needsBefore);
    } else this.needsBefore.fill(FOLLOWED);
  }

  /** Changes a settled state, given its values. */
  forget(state: ChainState, values: Int32Array): void {
    const { changed, least, most, flags, needs, needsBefore } = this;
    const { all, links, localsOf, frozen, poolOf } = this.space;
    this.facts.set(this.factsBefore);
    let isNews = false;
    for (let i = changed.take(); i >= 0; i = changed.take()) {
      const low = least[i];
      const high = most[i];
      const flagged = flags[i];
      this.bound(all[i]!, state, values);
      isNews ||= flags[i] !== flagged;
      if (low !== least[i] || high !== most[i]) for (const { index } of links[i]!.readers) changed.add(index);
    }
    if (!isNews) return;
    this.findNeeds(needs);
    for (let i = 0; i < needs.length; i++) {
      if (needs[i] === needsBefore[i]) continue;
      frozen[i]?.set(state, needs[i] ? values[i]! + 1 : 0);
      for (const { count } of localsOf[i]!) count.set(state, 0);
      poolOf[i]?.taken.set(state, 0);
      poolOf[i]?.queue?.set(state, 0);
    }
  }

  private bound(family: Family, state: ChainState, values: Int32Array): void {
    const { space, least, most } = this;
    const { index, kind, inputs } = family;
    let low = 0;
    let high = 0;
    let flags = ALWAYS;
    if (space.frozen[index]?.in(state)) low = high = values[index]!;
    else if (kind === "process") {
      let ruledOut = 0;
      for (let i = 0; i < inputs.length; i++)
        ruledOut |= (least[inputs[i]!.index]! + 2 - 2 * most[inputs[i]!.index]!) << (2 * i);
      for (const local of space.localsOf[index]!) {
        const count = local.count.in(state);
        if (count === 0) continue;
        const known = this.prospects[local.number]!;
        known[ruledOut] ??= prospectsOf(local, ruledOut);
        const own = known[ruledOut]!;
        flags |= own;
        if (own & WORK) high += count;
        if (!(own & FAIL)) low += count;
      }
    } else if (kind === "resource") {
      high = values[index]! || Number(!family.staysDown && sumOver(inputs, most) >= family.needed);
    } else if (kind !== "influence") {
      low = gateValue(family, kind === "not" ? most : least);
      high = gateValue(family, kind === "not" ? least : most);
    }
    least[index] = low;
    most[index] = high;
    this.flags[index] =
      low === high && (high ? family.freezesUp : family.freezesDown) ? flags : flags | CHANGE;
  }

  private findNeeds(needs: Uint8Array): void {
    const { demands, flags, pending } = this;
    needs.fill(0);
    pending[0] = needs.length;
    for (let count = 1; count > 0; ) {
      const own = demands[pending[--count]!]!;
      for (let i = 0; i < own.length; i += 3) {
        const other = own[i]!;
        if (needs[other] === FOLLOWED) continue;
        if (flags[own[i + 1]!]! & own[i + 2]!) {
          needs[other] = FOLLOWED;
          pending[count++] = other;
        } else if (own[i + 2] === CHANGE) needs[other] = READ;
      }
    }
  }
}

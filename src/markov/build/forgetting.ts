// Forgets what can no longer matter (don't-care propagation, after Volk, Junges and Katoen, 2018). From the inputs up, it
// bounds the values that each family can still have. From the system down, it then finds what may still act on it. A family
// that is read there and can no longer change is frozen at its value, and all the rest is emptied.
import { reachable } from "../../collections/reachable.js";
import { Agenda } from "./agenda.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { canCome } from "./fates.js";
import type { Replays } from "./replays.js";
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

/** To follow the family `by`, the family `of` must be followed too, if `when` has that flag. All are indices. */
interface Demand {
  readonly by: number;
  readonly of: number;
  readonly when: number;
  readonly flag: number;
}

const having = (by: number, flag: number, others: readonly Family[]) =>
  others.map(({ index }): Demand => ({ by, of: index, when: index, flag }));

function demandsOf({ index, element, inputs }: Family, { links }: StateSpace): Demand[] {
  const { influences, senders, uses, users } = links[index]!;
  return [
    ...having(index, CHANGE, element.kind === "resource" ? [] : inputs),
    ...having(index, ALWAYS, influences),
    ...having(index, SIGNAL, senders),
    ...having(index, USE, users),
    ...uses.map((pool) => ({ by: index, of: pool.index, when: index, flag: USE })),
  ];
}

export class Forgetter {
  /** The families that may differ from the state that was entered. */
  readonly changed: Agenda;
  /** The bounds, flags and needs of all families, and the same in the state that was entered. */
  private readonly facts: Int32Array;
  private readonly factsBefore: Int32Array;
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly flags: Int32Array;
  private readonly needs: Int32Array;
  private readonly needsBefore: Int32Array;
  /** The demand for which each family is needed in the state that was entered. While that stands, so does the need. */
  private readonly reasons: (Demand | undefined)[];
  /** Those whose reason has fallen, and those that are found to be followed. */
  private readonly doubted: Int32Array;
  private readonly followed: Int32Array;
  private doubts = 0;
  /** By family, and last for the results. */
  private readonly demandsBy: readonly (readonly Demand[])[];
  private readonly demandsOf: readonly Demand[][];
  private readonly prospects: readonly number[][];

  constructor(private readonly space: StateSpace) {
    const { all, locals, onlySystem } = space;
    const size = all.length;
    this.changed = new Agenda(size);
    this.facts = new Int32Array(4 * size + 1);
    this.factsBefore = this.facts.slice();
    this.least = this.facts.subarray(0, size);
    this.most = this.facts.subarray(size, 2 * size);
    this.flags = this.facts.subarray(2 * size, 3 * size);
    this.needs = this.facts.subarray(3 * size);
    this.needsBefore = this.factsBefore.subarray(3 * size);
    this.reasons = all.map(() => undefined);
    this.doubted = new Int32Array(size);
    this.followed = new Int32Array(size + 1);
    const enclosed = enclosedIn(space, () => true);
    const asked = all.filter(
      (family) => family === all.at(-1) || (!onlySystem && family.element.node && !enclosed.has(family)),
    );
    this.demandsBy = [...all.map((family) => demandsOf(family, space)), having(size, CHANGE, asked)];
    this.demandsOf = all.map(() => []);
    for (const demand of this.demandsBy.flat()) this.demandsOf[demand.of]!.push(demand);
    this.prospects = locals.map(() => []);
  }

  /** By family, all that is known of the state that has just been entered. */
  get entered(): Int32Array[] {
    return [this.least, this.most, this.flags, this.needs];
  }

  /** Takes note of the state that the next ones follow from. There is none at the start. */
  enter(state: ChainState | undefined, values: Int32Array): void {
    const { all } = this.space;
    if (!state) {
      this.factsBefore.fill(0);
      this.needsBefore.fill(FOLLOWED);
      return;
    }
    for (const family of all) this.bound(family, state, values);
    this.needs.fill(0)[all.length] = FOLLOWED;
    this.followed[0] = all.length;
    this.spread(1, this.reasons);
    this.factsBefore.set(this.facts);
  }

  /** Changes a settled state, given its values. */
  forget(state: ChainState, values: Int32Array, replays: Replays | undefined): void {
    const { changed, least, most, flags, needs, needsBefore, doubted, reasons } = this;
    const { all, links, localsOf, frozen, poolOf } = this.space;
    this.facts.set(this.factsBefore);
    this.doubts = 0;
    for (let i = changed.take(); i >= 0; i = changed.take()) {
      replays?.reach(i, false);
      const low = least[i];
      const high = most[i];
      const flagged = flags[i]!;
      this.bound(all[i]!, state, values);
      if (low !== least[i] || high !== most[i]) changed.addEach(links[i]!.readers);
      if (flags[i] !== flagged) this.doubt(i);
      if (flagged & ~flags[i]! & USE) for (const { index } of links[i]!.uses) this.doubt(index);
    }
    let count = 0;
    for (let i = 0; i < this.doubts; i++)
      for (const demand of this.demandsBy[doubted[i]!]!)
        if (reasons[demand.of] === demand) this.doubt(demand.of);
    for (let i = 0; i < this.doubts; i++)
      for (const demand of this.demandsOf[doubted[i]!]!)
        if (needs[demand.by] === FOLLOWED) count = this.meet(demand, count, undefined);
    this.spread(count, undefined);
    for (let doubt = 0; doubt < this.doubts; doubt++) {
      const i = doubted[doubt]!;
      if (needs[i] === needsBefore[i]) continue;
      replays?.reach(i, true);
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

  private doubt(index: number): void {
    if (this.needs[index]) this.doubted[this.doubts++] = index;
    this.needs[index] = 0;
  }

  /** Meets the demands of the first `count` that are followed, and of all that they lead to. */
  private spread(count: number, reasons: (Demand | undefined)[] | undefined): void {
    for (let i = 0; i < count; i++)
      for (const demand of this.demandsBy[this.followed[i]!]!) count = this.meet(demand, count, reasons);
  }

  /** Returns the new count of those that are followed. */
  private meet(demand: Demand, count: number, reasons: (Demand | undefined)[] | undefined): number {
    const { of, when, flag } = demand;
    const need = this.flags[when]! & flag ? FOLLOWED : flag === CHANGE ? READ : 0;
    if (need <= this.needs[of]!) return count;
    this.needs[of] = need;
    if (reasons) reasons[of] = demand;
    if (need === FOLLOWED) this.followed[count++] = of;
    return count;
  }
}

// Forgets what can no longer matter (don't-care propagation, after Volk, Junges and Katoen, 2018). From the inputs up, it
// bounds the values that each family can still have. From the system down, it then finds what may still act on it. A family
// that is read there and can no longer change is frozen at its value, and all the rest is emptied.
import { reachable } from "../../collections/reachable.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { canCome } from "./fates.js";
import type { LocalState, StateSpace } from "./state-space.js";
import { gateValue } from "./values.js";

/** What a process may yet do. */
const [WORK, FAIL, USE, SIGNAL] = [1, 2, 4, 8];
/** What is needed of a family: its value, or all that it will do. */
const [READ, FOLLOWED] = [1, 2];

/** `working` and `fixed` have a bit for each of its inputs. */
function prospectsOf(start: LocalState, working: number, fixed: number, { locals }: StateSpace): number {
  const { inputs } = start.family;
  const cases = 2 ** inputs.length;
  const final = inputs.reduce((bits, { staysDown }, i) => bits | (Number(staysDown) << i), 0);
  let prospects = 0;
  reachable([start.number * cases + working], (place) => {
    const [local, now] = [locals[Math.floor(place / cases)]!, place % cases];
    const called = local.inputExits.find(({ input, works }) => (now >> inputs.indexOf(input)) % 2 === +works);
    const steps = [called, local.grant, local.signalled, ...local.next, ...local.delays.filter(canCome)];
    const next = steps.flatMap((step) => (step ? step.to.number * cases + now : []));
    for (let change = 1; change < cases && !called; change++)
      if (!(change & (fixed | (final & ~now)))) next.push(local.number * cases + (now ^ change));
    prospects |= (local.works ? WORK : FAIL) | (local.holds || local.grant ? USE : 0);
    if (steps.some((step) => step?.signals.length)) prospects |= SIGNAL;
    return next;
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

/** Changes a settled state, given its values. Undefined where there is never anything to forget. */
export function forgetterOf(
  space: StateSpace,
): ((state: ChainState, values: Int32Array) => void) | undefined {
  const { all, localsOf, frozen, pools, links } = space;
  const isWorthIt = ({ index, inputs, freezesDown, freezesUp }: Family) =>
    (freezesDown || freezesUp) && inputs.length + links[index]!.senders.length > 0;
  if (!all.some(isWorthIt)) return undefined;
  const enclosed = enclosedIn(space, () => true);
  const asked = all.filter(
    (family) => family === all.at(-1) || (!space.onlySystem && family.element.node && !enclosed.has(family)),
  );
  const [least, most] = [new Int32Array(all.length), new Int32Array(all.length)];
  const [prospects, needs] = [new Uint8Array(all.length), new Uint8Array(all.length)];
  const known = space.locals.map((): number[] => []);

  function bound(family: Family, state: ChainState, values: Int32Array): void {
    const { index, element, inputs } = family;
    if (frozen[index]?.in(state)) {
      least[index] = most[index] = values[index]!;
      prospects[index] = 0;
    } else if (element.kind === "process") {
      let [working, fixed] = [0, 0];
      inputs.forEach((input, i) => {
        working |= values[input.index]! << i;
        fixed |= Number(least[input.index] === most[input.index]) << i;
      });
      least[index] = most[index] = prospects[index] = 0;
      for (const local of localsOf[index]!) {
        const count = local.count.in(state);
        if (count === 0) continue;
        const key = (fixed << inputs.length) | working;
        known[local.number]![key] ??= prospectsOf(local, working, fixed, space);
        const own = known[local.number]![key]!;
        prospects[index]! |= own;
        if (own & WORK) most[index]! += count;
        if (!(own & FAIL)) least[index]! += count;
      }
    } else if (element.kind === "resource") {
      const claimants = family.staysDown ? 0 : inputs.reduce((sum, input) => sum + most[input.index]!, 0);
      most[index] = values[index]! || Number(claimants >= element.size);
    } else if (element.kind !== "influence") {
      const isNot = element.kind === "not";
      least[index] = gateValue(family, isNot ? most : least);
      most[index] = gateValue(family, isNot ? least : most);
    }
  }

  const pending: Family[] = [];
  function follow(family: Family): void {
    if (needs[family.index] === FOLLOWED) return;
    needs[family.index] = FOLLOWED;
    pending.push(family);
  }
  function read(family: Family): void {
    const { index } = family;
    if (least[index] !== most[index] || !(most[index] ? family.freezesUp : family.freezesDown))
      follow(family);
    else needs[index] ||= READ;
  }

  return (state, values) => {
    for (const family of all) bound(family, state, values);
    needs.fill(0);
    for (const family of asked) read(family);
    for (let family = pending.pop(); family; family = pending.pop()) {
      const { influences, senders, uses, users } = links[family.index]!;
      if (family.element.kind !== "resource") for (const input of family.inputs) read(input);
      for (const influence of influences) follow(influence);
      for (const sender of senders) if (prospects[sender.index]! & SIGNAL) follow(sender);
      for (const user of users) if (prospects[user.index]! & USE) follow(user);
      if (prospects[family.index]! & USE) for (const pool of uses) follow(pool);
    }
    for (const { index, element } of all) {
      if (needs[index] === FOLLOWED) continue;
      frozen[index]?.set(state, needs[index] ? values[index]! + 1 : 0);
      for (const { count } of localsOf[index]!) count.set(state, 0);
      if (element.kind !== "resource") continue;
      const { taken, queue } = pools.get(element)!;
      taken.set(state, 0);
      queue?.set(state, 0);
    }
  };
}

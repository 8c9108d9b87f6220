// Builds the Markov chain of a behaviour by following its exits from the start. Like processes are counted, not told
// apart, so a fleet of n has n + 1 states. The order of each queue is part of the state.
import { compileBehaviour } from "../../behaviour/compile.js";
import { isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element } from "../../behaviour/types.js";
import { withRoom } from "../../collections/growing.js";
import { LimitError } from "../../errors.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import { type Crews, isCoherent, type Node, type Unit } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import type { ChainState } from "./counters.js";
import { type Detail, type Families, type Family, familiesOf } from "./families.js";
import { recovers } from "./fates.js";
import { leastStates } from "./least-states.js";
import { Moves } from "./moves.js";
import { nameOfState } from "./names.js";
import type { Way } from "./replays.js";
import { type Listener, Settler } from "./settling.js";
import { Sorter } from "./sorting.js";
import { type StateSpace, stateSpaceOf } from "./state-space.js";
import { StateTable } from "./state-table.js";
import { orbitsOf, symmetriesOf } from "./symmetries.js";
import { checkTies } from "./ties.js";
import { Transitions } from "./transitions.js";
import { evaluate } from "./values.js";

export const MAX_BUILT_STATES = 1_100_000;
/** In entries of states handled: enough for twenty unlike units, which take some ten seconds. */
const MAX_WORK = 1.4e9;
/** For so many like subtrees with repair, or more. */
const [FLEET, MAX_FLEET_WORK] = [10, 5e7];
/** What a transition and a run in a queue cost, in the same unit. */
const TRANSITION_WORK = 20;
const RUN_WORK = 120;
/** How much more a state costs where it has to settle or a network is searched, and what a family that answers a change costs. */
const [SLOWDOWN, ANSWER_WORK] = [4, 8];

/** Telling which units work is no reason for a long wait: it may take so many states, and so many more for each of the chain's. */
const [DETAILED_STATES, GROWTH] = [20_000, 10];

export interface ChainOptions extends Detail {
  /** Tells like subtrees apart, so that the names of the states say which has failed. */
  readonly named?: boolean | undefined;
  readonly maxStates?: number;
  /** The model's, for the chain's accounts. */
  readonly demand?: number | undefined;
}

export interface BuiltChain extends ResolvedChain {
  readonly space: StateSpace;
  readonly moves: Moves;
  /** By family, those that it changes places with. Only sums over all of them are right. */
  readonly orbits: readonly (readonly Family[])[];
  readonly demand: number | undefined;
  stateOf(state: number): ChainState;
  /** Whether its states already have that detail. */
  has(detail: Detail): boolean;
  /** The chain of the same behaviour in more detail, which may be this one. Throws a LimitError if it is too large. */
  inDetail(detail: Detail): BuiltChain;
  /** How many of each family work in a state. The next call overwrites the answer. */
  valuesOf(state: number): Int32Array;
}

export const isBuilt = (chain: ResolvedChain): chain is BuiltChain => "space" in chain;

/** The chain of all that is under a node. */
export function buildChain(
  request: ChainOptions & { readonly root: Node; readonly crews: Crews },
): BuiltChain {
  return explore(compileBehaviour(request.root, request.crews), request);
}

/** A number for each unit, the same for those that can change places. Throws a LimitError if the behaviour is not Markov. */
export function unitOrbits(
  { root, crews }: { root: Node; crews: Crews },
  inAnyState: boolean,
): Map<Unit, number> {
  const [behaviour, detail] = [
    compileBehaviour(root, crews),
    inAnyState ? ({ tells: "units" } as const) : {},
  ];
  const space = stateSpaceOf(behaviour, familiesOf(behaviour, detail));
  const orbits = orbitsOf(space.all, symmetriesOf(space, detail));
  const orbitOf = (element: Element) => orbits[space.familyOf.get(element)!.index]![0]!.index;
  return new Map(behaviour.filter(isUnitProcess).map((process) => [process.node, orbitOf(process)]));
}

/** Leaves out the influences of the system itself that do nothing while it works. */
function whileUp(behaviour: Behaviour): Behaviour {
  const last = behaviour.at(-1)!;
  const system = last.kind === "vote" && last.inputs.length === 1 ? last.inputs[0] : undefined;
  const isDormant = (element: Element) =>
    element.kind === "influence" &&
    element.effect !== "idling" &&
    element.factors[0] === 1 &&
    element.inputs.every((input) => input === system);
  return behaviour.filter((element) => !isDormant(element));
}

const haveSameStates = ({ all, onlySystem }: Families, other: Families) =>
  all.length === other.all.length &&
  onlySystem === other.onlySystem &&
  all.every(({ freezesDown, inputs }, i) => inputs.length === 0 || freezesDown === other.all[i]!.freezesDown);

/** Throws a LimitError if the behaviour is not Markov, or its chain is too large. */
export function explore(given: Behaviour, options: ChainOptions): BuiltChain {
  const { untilFailure = false, maxStates = MAX_BUILT_STATES, demand } = options;
  const behaviour = untilFailure ? whileUp(given) : given;
  const space = stateSpaceOf(behaviour, familiesOf(behaviour, options));
  checkTies(space, untilFailure);
  const { all } = space;
  let onStep = (families: number) => work.spend(ANSWER_WORK * families);
  const settler = new Settler(space, untilFailure, (families) => onStep(families));
  const moves = new Moves(space, settler);
  // Where only a small chain will do, a large model is not worth the search.
  const symmetries = options.named || all.length > maxStates ? [] : symmetriesOf(space, options);
  const firm = symmetries.filter(({ tied }) => !tied);
  const orbits = orbitsOf(all, firm);
  const sorter = symmetries.length > 0 && new Sorter(space, symmetries, orbits, settler.queues);
  const table = new StateTable(space.width);
  const tooLarge = `the Markov chain passes the limit of ${maxStates} states, or fewer where units are many`;
  const states = new Budget(maxStates, tooLarge);
  const work = new Budget(Math.min(MAX_WORK, maxStates * 80_000), tooLarge).atPace(7);
  const slow = settler.hasConsequences || all.some(({ kind }) => kind === "network");
  // The chain of a fleet with repair grows too slowly to show its size early, and the fleet is quick to simulate.
  if (firm.some(({ subtrees }) => subtrees.length >= FLEET) && behaviour.some(recovers))
    work.limitTo(MAX_FLEET_WORK * (slow ? SLOWDOWN : 1));
  const stepWork = (TRANSITION_WORK + space.locals.length / 2 + all.length) * (slow ? SLOWDOWN : 1);
  const spend = (amount = stepWork): void => {
    work.spend(amount + RUN_WORK * settler.queues.work);
    settler.queues.work = 0;
  };

  const down: number[] = [];
  const initial: number[] = [];
  const values = new Int32Array(all.length);
  const isDown = (state: ChainState) => evaluate(space, state, values)[all.length - 1] === 0;
  let failure: number | undefined;
  const numberOf = (state: ChainState, way: Way | undefined): number => {
    spend(way && TRANSITION_WORK * SLOWDOWN + space.width);
    if (way?.isDown && failure !== undefined) return failure;
    if (sorter) work.spend(sorter.sort(state));
    const known = table.find(state);
    if (known >= 0 || way?.isReplayed) return known;
    const failed = way?.isDown ?? isDown(state);
    if (failed && untilFailure) {
      if (failure !== undefined) return failure;
      failure = table.size;
    }
    states.spend(1);
    work.spend(4 * space.width + (way ? stepWork : 0));
    down.push(Number(failed));
    initial.push(0);
    return table.add(state);
  };

  let instantFailuresAtStart = 0;
  moves.start((state, chance, _, way) => {
    if (way) instantFailuresAtStart += chance * (way.falls - Number(way.isDown));
    const number = numberOf(state, way);
    initial[number]! += chance;
  });
  // Units that rest while the system is down can fail only while it is up.
  const unhindered = whileUp(behaviour);
  const needsUp = untilFailure || unhindered.length < behaviour.length;
  let least = 0;
  if (!needsUp || all.every(({ element: { node } }) => !node || isCoherent(node))) {
    const goesOn = (state: ChainState) => {
      spend();
      return !(needsUp && isDown(state));
    };
    least = leastStates(space, symmetries, new Set(unhindered), table.stateOf(0), goesOn, maxStates);
    states.require(least - table.size);
  }
  moves.replayWithin(firm);
  const multiples = new Int32Array(all.length);
  const transitions = new Transitions(symmetries.length > 0);
  let instantFailures: Float64Array | undefined;
  for (let from = 0, before = work.left; from < table.size; from++) {
    // The states that are known to come and not yet followed will cost at least half as much each as the others did.
    if (from > 0) work.require((((before - work.left) / from) * (Math.max(table.size, least) - from)) / 2);
    if (from === failure) continue;
    const left = table.stateOf(from);
    let [to, lastWay]: [number, Way?] = [-1];
    const record: Listener = (state, rate, life, way) => {
      // Replays that share their way lead to the same state.
      if (!way || way !== lastWay || !way.isReplayed) to = numberOf(state, way);
      lastWay = way;
      if (to < 0) return false;
      if (to !== from) transitions.add(from, to, rate, life);
      const unseen = way && way.falls - Number(way.isDown && !down[from]);
      if (!unseen) return;
      if (life) throw new LimitError("a failure that takes no time comes at a rate that varies with age");
      instantFailures = withRoom(instantFailures ?? new Float64Array(0), from + 1);
      instantFailures[from]! += unseen * rate;
    };
    if (sorter) spend();
    moves.follow(left, record, sorter ? sorter.weigh(left, multiples) : undefined);
  }
  // Accounts go over the same steps again.
  onStep = () => {};
  moves.replayWithin([]);
  const chain: BuiltChain = {
    ...transitions.finish(),
    states: table.size,
    initial: Float64Array.from(initial),
    down: Uint8Array.from(down),
    instantFailures: instantFailures && withRoom(instantFailures, table.size).subarray(0, table.size),
    instantFailuresAtStart,
    nameOf: (state) => nameOfState(space, settler.queues, table.stateOf(state)),
    space,
    moves,
    orbits,
    demand,
    stateOf: (state) => table.stateOf(state),
    has: (detail) => haveSameStates(space, familiesOf(behaviour, detail)),
    inDetail(detail) {
      if (chain.has(detail)) return chain;
      const affordable = detail.tells === "units" ? DETAILED_STATES + GROWTH * table.size : Infinity;
      return explore(behaviour, { demand, ...detail, maxStates: Math.min(maxStates, affordable) });
    },
    valuesOf: (state) => evaluate(space, table.stateOf(state), values),
  };
  return chain;
}

// Finds like subtrees: sets of families that can change places while all else stays, as automorphisms of the graph of the
// behaviour. Each exchange is guessed from the colours of that graph and then checked, so that a poor guess costs only states.
import { isUnitProcess } from "../../behaviour/queries.js";
import type { Element } from "../../behaviour/types.js";
import { numberIn } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import { type Detail, type Family, tellsInputsApart } from "./families.js";
import { isTrigger, linkSignals } from "./precedence.js";
import type { StateSpace } from "./state-space.js";

export interface Symmetry {
  /** They may be permuted at will. Each lists its families, in the same order. */
  readonly subtrees: readonly (readonly Family[])[];
  /** Makes it loose: only triggers tell the subtrees apart, so those may move in which all of these are forgotten. */
  readonly tied?: ReadonlySet<Family>;
}

/** In edges compared. The search ends there, with what it has found. */
const MAX_WORK = 2e7;
/** Each symmetry has a table as wide as a state. Of those that would take more words, the inner ones are left out. */
const MAX_WORDS = 50_000;
const ROUNDS = 6;

/** Scrambles the bits of a number. */
export function mix(value: number): number {
  const half = (Math.imul(value ^ (value >>> 15), 0x9e3779b1) + 0x3c6ef372) | 0;
  return Math.imul(half ^ (half >>> 13), 0x85ebca6b) ^ (half >>> 16);
}

/** All that an element is but for its edges. */
function settingsOf(element: Element, index: number): unknown {
  switch (element.kind) {
    case "process":
      return element.machine;
    case "vote":
      return [element.k, element.carries];
    case "not":
      return undefined;
    case "network":
      return [element.edges, element.from, element.to, element.directed];
    case "resource":
      return element.node ? [element.size, element.handOver] : index;
    case "influence":
      return [element.effect, element.factors];
  }
}

/** A number that is the same for families that differ only in their edges. */
function labelsOf({ localsOf }: StateSpace, apart: string | undefined): (family: Family) => number {
  const [labels, delays] = [new Map<string, number>(), new Map<unknown, number>()];
  const spell = remembering((settings: unknown) =>
    JSON.stringify(settings, (key, value) =>
      key === "delay" ? numberIn(delays, value) : value?.kind === "resource" ? !value.node : value,
    ),
  );
  return remembering(({ index, element, alike, shock, freezesDown, freezesUp }: Family) => {
    const isApart = isUnitProcess(element) && element.node.component.name === apart;
    const traits = [element.kind, element.node?.kind, alike.length, !shock, freezesDown, freezesUp, isApart];
    const starts = localsOf[index]!.map(({ name, atStart }) => name + atStart);
    return numberIn(labels, `${traits} ${starts} ${spell(settingsOf(element, index))}`);
  });
}

interface Edge {
  readonly label: number;
  readonly to: number;
}

/** By family, those that leave it and those that reach it. */
function edgesOf(space: StateSpace, { tells }: Detail, without?: ReadonlySet<Family>): Edge[][] {
  const edges = space.all.map((): Edge[] => []);
  const labels = new Map<string, number>();
  const link = (from: Family, to: Family, name: string) => {
    const label = 2 * numberIn(labels, name);
    edges[from.index]!.push({ label, to: to.index });
    edges[to.index]!.push({ label: label + 1, to: from.index });
  };
  for (const family of space.all) {
    const { element, inputs, index } = family;
    for (const [i, input] of inputs.entries()) link(family, input, `reads ${tellsInputsApart(element) && i}`);
    for (const influence of space.links[index]!.influences) link(influence, family, "paces");
    for (const [i, resource] of space.links[index]!.uses.entries()) link(family, resource, `uses ${i}`);
    for (const [i, claimant] of element.kind === "resource" ? element.inputs.entries() : [])
      if (space.startOf(claimant).grant) link(family, space.familyOf.get(claimant)!, `queues ${i}`);
  }
  linkSignals(space, tells === "units", (from, to, name) => without?.has(from) || link(from, to, name));
  return edges;
}

/** Each set of like subtrees that holds some of these siblings, by a text that names it. */
function likeSubtrees(
  all: readonly Family[],
  labelOf: (family: Family) => number,
  edges: readonly Edge[][],
  siblings: readonly Family[][],
): Map<string, Family[][]> {
  let colours = all.map(labelOf);
  for (let round = 0; round < ROUNDS; round++) {
    const old = colours;
    colours = edges.map((own, i) =>
      own.reduce((sum, { label, to }) => (sum + mix(mix(label) + old[to]!)) | 0, mix(old[i]!)),
    );
  }
  const keyOf = (label: number, to: number) => label * all.length + to;
  const keysOf = remembering((i: number) => new Set(edges[i]!.map(({ label, to }) => keyOf(label, to))));
  let work = 0;

  /** The families that go with `x`, each with its like on the side of `y`, if those can change places. */
  function exchange(x: number, y: number): Map<number, number> | undefined {
    const pairs = new Map([[x, y]]);
    const image = new Map([
      [x, y],
      [y, x],
    ]);
    // Depth first, so that a choice among like neighbours has all its consequences before the next is made.
    for (const path = [x]; path.length > 0 && work < MAX_WORK; ) {
      const [a, b] = [path.at(-1)!, image.get(path.at(-1)!)!];
      const lone =
        (other: number) =>
        ({ label, to }: Edge) =>
          !image.has(to) && !keysOf(other).has(keyOf(label, to));
      work += 2 * edges[a]!.length;
      const edge = edges[a]!.find(lone(b));
      if (!edge) {
        path.pop();
        continue;
      }
      const match = edges[b]!.find(
        (like) => like.label === edge.label && colours[like.to] === colours[edge.to] && lone(a)(like),
      );
      if (!match) return undefined;
      pairs.set(edge.to, match.to);
      image.set(edge.to, match.to).set(match.to, edge.to);
      path.push(edge.to);
    }
    const spell = (i: number, map?: typeof image) =>
      edges[i]!.map(({ label, to }) => keyOf(label, map?.get(to) ?? to))
        .sort()
        .join();
    const holds = ([a, b]: [number, number]) =>
      labelOf(all[a]!) === labelOf(all[b]!) && spell(a, image) === spell(b);
    return [...pairs].every(holds) ? pairs : undefined;
  }

  const found = new Map<string, Family[][]>();
  for (const inputs of siblings.toReversed()) {
    const left = new Set(inputs.map(({ index }) => index));
    for (const x of left) {
      left.delete(x);
      const subtrees: number[][] = [];
      const members = new Set<number>();
      for (const y of left) {
        const pairs = work++ < MAX_WORK && colours[x] === colours[y] && exchange(x, y);
        if (!pairs) continue;
        subtrees[0] ??= [...pairs.keys()];
        const first = subtrees[0];
        const like = first.map((i) => pairs.get(i)!);
        if (pairs.size !== first.length || like.some((i) => i === undefined || members.has(i))) continue;
        for (const i of [...first, ...like]) members.add(i);
        subtrees.push(like);
        left.delete(y);
      }
      const key = subtrees
        .map((own) => own.toSorted().join())
        .sort()
        .join(" ");
      if (key)
        found.set(
          key,
          subtrees.map((own) => own.map((i) => all[i]!)),
        );
    }
  }
  return found;
}

/** The outer ones come first. */
export function symmetriesOf(space: StateSpace, detail: Detail): Symmetry[] {
  const { all, locals, links, poolOf } = space;
  const labelOf = labelsOf(space, detail.apart);
  const siblings = all
    .filter(({ element }) => !tellsInputsApart(element))
    .map(({ inputs }) => [...new Set(inputs)]);
  const hasTwins = (inputs: Family[]) =>
    inputs.length > 1 && new Set(inputs.map(labelOf)).size < inputs.length;
  // Repairs that take no time come in the order of their units, where a trigger has failed several.
  const takes = (on: string) => locals.some(({ next }) => next[0]?.on === on);
  if ((takes("turn") && takes("delay")) || !siblings.some(hasTwins)) return [];
  const firm = likeSubtrees(all, labelOf, edgesOf(space, detail), siblings);
  const symmetries: Symmetry[] = Array.from(firm.values(), (subtrees) => ({ subtrees }));
  symmetries.sort((a, b) => b.subtrees[0]!.length - a.subtrees[0]!.length);
  if (symmetries.splice(MAX_WORDS / space.width).length > 0) return symmetries;
  const triggers = new Set(all.filter((family) => isTrigger(space, family)));
  if (triggers.size === 0 || !space.onlySystem) return symmetries;
  const tied = new Set([...triggers].flatMap((trigger) => [trigger, ...links[trigger.index]!.targets]));
  const queues = ({ index }: Family) => links[index]!.uses.some((pool) => poolOf[pool.index]!.queue);
  for (const [key, subtrees] of likeSubtrees(all, labelOf, edgesOf(space, detail, triggers), siblings))
    if (!firm.has(key) && subtrees[0]!.length > 1 && !subtrees[0]!.some(queues))
      symmetries.push({ subtrees, tied });
  return symmetries.slice(0, MAX_WORDS / space.width);
}

/** By family, all that it can change places with. Under firm symmetries they have the same expectations. */
export function orbitsOf(all: readonly Family[], symmetries: readonly Symmetry[]): (readonly Family[])[] {
  const likes = all.map((): Family[] => []);
  for (const { subtrees } of symmetries) {
    const [first, ...others] = subtrees;
    for (const other of others) {
      other.forEach((family, i) => {
        likes[family.index]!.push(first![i]!);
        likes[first![i]!.index]!.push(family);
      });
    }
  }
  const orbits: Family[][] = [];
  for (const family of all) {
    if (orbits[family.index]) continue;
    const orbit = [...reachable([family], ({ index }) => likes[index]!)];
    for (const { index } of orbit) orbits[index] = orbit;
  }
  return orbits;
}

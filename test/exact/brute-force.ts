// Random small models, and their measures by summing over every state of the units.
import fc from "fast-check";

function joined({ edges, from, to, directed }, working) {
  const reached = new Set([from]);
  for (const vertex of reached) {
    edges.forEach(([a, b], i) => {
      if (working[i] && a === vertex) reached.add(b);
      if (working[i] && b === vertex && !directed) reached.add(a);
    });
  }
  return reached.has(to);
}

/** By state, whether the system has failed. Bit i of a state is set where unit i has. */
export function failureTable({ nodes, units, root }) {
  return Array.from({ length: 2 ** units.length }, (_, state) => {
    const works = [];
    for (const node of nodes) {
      const members = node.children?.map((child) => works[child.id]);
      if (node.kind === "unit") works.push(!((state >> units.indexOf(node)) & 1));
      else if (node.kind === "not") works.push(!members[0]);
      else if (node.kind === "vote") works.push(members.filter(Boolean).length >= node.k);
      else works.push(joined(node, members));
    }
    return !works[root.id];
  });
}

/** The mean of `value(state)`, for units with these `{ reliability, unreliability }`. */
export function expectation(points, value) {
  let sum = 0;
  for (let state = 0; state < 2 ** points.length; state++) {
    const chanceOf = (point, i) => ((state >> i) & 1 ? point.unreliability : point.reliability);
    sum += points.reduce((product, point, i) => product * chanceOf(point, i), Number(value(state)));
  }
  return sum;
}

/** The chance of each number of failed units, by adding one unit at a time. */
export function countDistribution(points) {
  const chances = new Float64Array(points.length + 1).fill(1, 0, 1);
  points.forEach(({ reliability, unreliability }, i) => {
    for (let j = i + 1; j >= 0; j--)
      chances[j] = chances[j] * reliability + (chances[j - 1] ?? 0) * unreliability;
  });
  return chances;
}

/** The minimal states in which the system has failed. */
export function minimalCutSets(failed) {
  const found = [];
  failed.forEach((down, state) => {
    if (down && !found.some((set) => (set & state) === set)) found.push(state);
  });
  return found;
}

const NAMES = [..."abcdefghi"];

function blocks(leaf, { negations, networks }) {
  const { block } = fc.letrec((tie) => {
    const members = fc.array(tie("block"), { minLength: 2, maxLength: 4 });
    const vertex = fc.nat(4);
    const edges = fc.array(fc.tuple(vertex, vertex, fc.oneof(leaf, leaf, tie("block"))), { maxLength: 7 });
    const network = fc.tuple(edges, fc.boolean(), leaf, leaf).map(([inner, directed, first, last]) => ({
      network: { from: 0, to: 4, directed, edges: [[0, 1, first], ...inner, [3, 4, last]] },
    }));
    const compound = fc.oneof(
      members.map((series) => ({ series })),
      members.map((parallel) => ({ parallel })),
      fc.tuple(members, fc.nat(3)).map(([of, k]) => ({ kOutOfN: { k: 1 + (k % of.length), of } })),
      ...(negations ? [tie("block").map((not) => ({ not }))] : []),
      ...(networks ? [network] : []),
    );
    return { block: fc.oneof({ maxDepth: 2 }, leaf, compound, compound) };
  });
  return block;
}

/** Models of up to nine units, which share units and a named block between their branches. */
export function randomModels(component, kinds = {}) {
  return fc.record({
    components: fc.record(Object.fromEntries(NAMES.map((name) => [name, component]))),
    blocks: fc.record({ shared: blocks(fc.constantFrom(...NAMES.slice(5)), kinds) }),
    system: blocks(fc.constantFrom("shared", ...NAMES), kinds),
  });
}

/** Checks the last argument on seeded draws of the others. STRUCTURE_RUNS in the environment asks for more. */
export function forAll(...parts) {
  fc.assert(fc.property(...parts), { seed: 1, numRuns: Number(process.env.STRUCTURE_RUNS ?? 100) });
}

/** A square grid from one corner to the opposite, whose edge i is the component `componentOf(i)`. */
export function grid(side, componentOf, directed = false) {
  const edges = [];
  for (let vertex = 0; vertex < side * side; vertex++) {
    if ((vertex + 1) % side > 0) edges.push([vertex, vertex + 1, `e${edges.length}`]);
    if (vertex + side < side * side) edges.push([vertex, vertex + side, `e${edges.length}`]);
  }
  return {
    components: Object.fromEntries(edges.map(([, , name], i) => [name, componentOf(i)])),
    system: { network: { from: 0, to: side * side - 1, edges, directed } },
  };
}

// Seeded dynamic fault trees of a few exponential units, with much in common between their gates.
export function randomTree(random, { repair = false, size = 7 } = {}) {
  const below = (n) => Math.floor(random() * n);
  const names = Array.from({ length: size }, (_, i) => `u${i}`);
  const some = (pool, count) =>
    pool
      .map((name) => [random(), name])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, name]) => name);
  const unit = () => {
    if (!repair && random() < 0.15) return { unreliability: 0.1 + 0.5 * random() };
    const upkeep = repair && random() < 0.8 && { mttr: 0.5 + random() };
    return { failureRate: 0.2 + random(), dormancy: below(3) / 2, ...upkeep };
  };
  const [a, b, c, d] = some(names, 4);
  const blocks = [
    {},
    { g: { standby: { of: [a, b] } } },
    { g: { standby: { of: [a, c] } }, h: { standby: { of: [b, c] } } },
    { g: { loadSharing: { of: [a, d], factors: [1, 2] } } },
  ][below(4)];
  const leaves = [...names, ...Object.keys(blocks), ...Object.keys(blocks)];
  const block = (depth) => {
    if (depth === 0 || random() < 0.2) return leaves[below(leaves.length)];
    const of = Array.from({ length: 2 + below(2) }, () => block(depth - 1));
    const kind = ["series", "series", "parallel", "parallel", "kOutOfN", "failsInOrder", "failsFirst"][
      below(7)
    ];
    return { [kind]: kind === "kOutOfN" ? { k: 2, of } : of };
  };
  const rule = () => {
    const kind = ["trigger", "trigger", "trigger", "sequence", "exclusive"][below(5)];
    if (kind !== "trigger") return { [kind]: some(names, 2 + below(2)) };
    const fails = random() < 0.3 ? [a, b, d] : some(names, 1 + below(3));
    return { trigger: block(Number(random() < 0.3)), fails, probability: random() < 0.4 ? 0.3 : 1 };
  };
  return {
    components: Object.fromEntries(names.map((name) => [name, unit()])),
    blocks,
    system: block(2),
    dependencies: Array.from({ length: below(3) }, rule),
  };
}

// Notes on what is valid, but is more often a mistake than meant.
import type { Distribution } from "../distributions/types.js";
import { roundToDigits } from "../numerics/rounding.js";
import { derivedLognormals, plainLognormal } from "./lognormal-schema.js";
import { listSome } from "./suggest.js";
import { joinsShock, type Node, nameOfPart } from "./system.js";
import type { Component, SystemModel } from "./types.js";

/** Past these, the median is above 4e8, or the middle 90% of the times span more than seven powers of ten. */
const USUAL_MU = 20;
const USUAL_SIGMA = 5;

/** A note on the first lognormal whose parameters look like those of the time itself. */
export function noteLognormal(specs: readonly (Distribution | number | undefined)[]): string[] {
  for (const spec of specs) {
    if (typeof spec !== "object" || spec.type !== "lognormal" || derivedLognormals.has(spec)) continue;
    const { mu, sigma } = spec;
    if (mu <= USUAL_MU && sigma <= USUAL_SIGMA) continue;
    const { mu: meantMu, sigma: meantSigma } = plainLognormal({ type: "lognormal", mean: mu, sd: sigma });
    const meant =
      ` For a mean of ${mu} and a standard deviation of ${sigma}, ` +
      `write mu: ${roundToDigits(meantMu, 6)}, sigma: ${roundToDigits(meantSigma, 6)}.`;
    return [
      `A lognormal's mu and sigma are of the natural logarithm of the time, so mu: ${mu}, sigma: ${sigma} ` +
        `has a median of ${Math.exp(mu).toPrecision(3)}.${Number.isFinite(meantMu) ? meant : ""}`,
    ];
  }
  return [];
}

/** Whether two blocks are one, or are written alike over the same units. */
function isSame(a: Node, b: Node): boolean {
  if (a === b) return true;
  if (a.kind !== "vote" || b.kind !== "vote" || a.name !== undefined || b.name !== undefined) return false;
  return (
    a.k === b.k &&
    a.children.length === b.children.length &&
    a.children.every((child, i) => isSame(child, b.children[i]!))
  );
}

const FOR_SEPARATE = {
  component: "For like units that fail separately, give the component a `count`, or each its own name.",
  block: "For copies that fail separately, give the block a `count` under `blocks`, and name it once.",
};

/** A name that stands twice in one list is often meant as two like units. `nodes` are numbered. */
function noteRepeats(nodes: readonly Node[]): string[] {
  const lastParent = new Int32Array(nodes.length).fill(-1);
  const repeated = { component: new Set<string>(), block: new Set<string>() };
  for (const node of nodes) {
    if (node.kind === "unit" || node.kind === "dependencies" || node.kind === "phases") continue;
    node.children.forEach((child, i, children) => {
      if (lastParent[child.id] === node.id || (i > 0 && isSame(child, children[i - 1]!))) {
        repeated[child.kind === "unit" || joinsShock(child) ? "component" : "block"].add(nameOfPart(child));
      }
      lastParent[child.id] = node.id;
    });
  }
  return (["component", "block"] as const)
    .filter((kind) => repeated[kind].size > 0)
    .map(
      (kind) =>
        `A block names ${listSome([...repeated[kind]], 5)} more than once, and it is the same thing each time. ${FOR_SEPARATE[kind]}`,
    );
}

export function noteLikelyMistakes(
  { spares = {} }: SystemModel,
  components: readonly Component[],
  nodes: readonly Node[],
): string[] {
  const specs: (Distribution | number)[] = Object.values(spares).map(({ leadTime }) => leadTime);
  for (const { life, repair, service } of components) {
    if (life?.type === "lognormal") specs.push(life);
    if (repair) specs.push(repair);
    if (service?.duration) specs.push(service.duration);
  }
  return [...noteLognormal(specs), ...noteRepeats(nodes)];
}

// A common-cause group becomes one independent event for each set of its members that can fail together.
import { LimitError } from "../../errors.js";
import { quote, suggest } from "../../model/suggest.js";
import { binomialCoefficient } from "../../numerics/binomial.js";
import { roundToDigits } from "../../numerics/rounding.js";
import type { Definition, Group } from "./definitions.js";
import { deviatesIn, type Expressions, type Quantity } from "./expressions.js";
import { shareOf } from "./over-time.js";
import { attributeOf, numberOf, placeOf, refusal, unsupported } from "./xml.js";

const MAX_EVENTS = 20_000;
const PHI_ROUNDING = 1e-4;

interface CommonEvent {
  readonly members: readonly Definition[];
  readonly probability: Quantity;
}

interface FactorModel {
  /** The level of its first factor, in a group of n. The last is at level n. */
  firstLevel(n: number): number;
  /** The share of a member's probability that falls on failures of exactly k members. `factors` is by level. */
  share(factors: readonly number[], k: number, n: number): number;
}

const MODELS: Readonly<Record<string, FactorModel>> = {
  "beta-factor": { firstLevel: (n) => n, share: (beta, k, n) => (k === 1 ? 1 - beta[n]! : beta[k]!) },
  MGL: {
    firstLevel: () => 2,
    share: (rho, k) =>
      rho.slice(2, k + 1).reduce((product, factor) => product * factor, 1 - (rho[k + 1] ?? 0)),
  },
  // For non-staggered testing.
  "alpha-factor": {
    firstLevel: () => 1,
    share: (alpha, k) => (k * alpha[k]!) / alpha.reduce((sum, factor, level) => sum + level * factor, 0),
  },
  // Each factor is given directly: it is that of one event of its level, and is not divided among those events.
  "phi-factor": {
    firstLevel: () => 1,
    share: (phi, k, n) => phi[k]! && phi[k]! * binomialCoefficient(n - 1, k - 1),
  },
};

function subsets<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === items.length) return [[...items]];
  if (size === 1) return items.map((item) => [item]);
  return items
    .slice(0, 1 - size)
    .flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/** The factors by level, 0 where none is given. One without a level follows the one before it. */
function readFactors(group: Group, firstLevel: number, expressions: Expressions): Quantity[] {
  const elements = group.element.children.flatMap((child) => {
    if (child.tag === "members" || child.tag === "distribution") return [];
    return child.tag === "factors" ? child.children : [child];
  });
  const n = group.members.length;
  const byLevel = new Map<number, Quantity>();
  let level = firstLevel - 1;
  for (const element of elements) {
    if (element.tag !== "factor") throw unsupported(element);
    level = element.attributes.level === undefined ? level + 1 : numberOf(element, "level");
    if (!Number.isInteger(level) || level < firstLevel || level > n || byLevel.has(level)) {
      throw refusal(
        element,
        `must be the one factor of a level from ${firstLevel} to ${n}, but has level ${level}`,
      );
    }
    byLevel.set(level, expressions.probabilityInside(element, group.scope));
  }
  for (level = firstLevel; level < firstLevel + Math.max(byLevel.size, 1); level++) {
    if (!byLevel.has(level)) throw refusal(group.element, `needs a factor of level ${level}`);
  }
  return Array.from({ length: n + 1 }, (_, i) => byLevel.get(i) ?? { value: 0, varies: false });
}

/** Open-PSA expects a sum of 1 both of the factors, and of those of one member's events. The two can differ. */
function notePhiFactors({ element, members }: Group, phi: readonly number[], notes: Set<string>): void {
  const subject = `The phi factors of ${quote(attributeOf(element, "name"))}`;
  const sum = phi.reduce((a, b) => a + b);
  if (Math.abs(sum - 1) > PHI_ROUNDING) {
    notes.add(
      `${subject} add up to ${roundToDigits(sum, 6)}, where Open-PSA expects 1. They are used as written.`,
    );
  }
  const ofMember = phi.reduce((total, _, k) => total + MODELS["phi-factor"]!.share(phi, k, members.length));
  if (ofMember - sum > PHI_ROUNDING) {
    notes.add(
      `${subject} are each that of one event, as in SCRAM, so a member's events add up to ${roundToDigits(ofMember, 6)} times its probability.`,
    );
  }
}

export function expandGroup(group: Group, expressions: Expressions): CommonEvent[] {
  const { element, members, scope } = group;
  const name = attributeOf(element, "model");
  const model = Object.hasOwn(MODELS, name) && MODELS[name];
  if (!model)
    throw refusal(element, `model ${quote(name)} is not supported${suggest("", Object.keys(MODELS))}`);
  const distributions = element.children.filter(({ tag }) => tag === "distribution");
  if (distributions.length !== 1) throw refusal(element, "needs one <distribution>");

  const n = members.length;
  const total = expressions.probabilityInside(distributions[0]!, scope);
  const factors = readFactors(group, model.firstLevel(n), expressions);
  const factorsVary = factors.some((factor) => factor.varies);
  const values = factors.map(({ value }) => value);
  if (name === "phi-factor") notePhiFactors(group, values, expressions.notes);

  const events: CommonEvent[] = [];
  for (let k = 1; k <= n; k++) {
    const share = model.share(values, k, n);
    if (Number.isNaN(share)) throw refusal(element, "needs a factor above 0");
    if (share === 0) continue;
    if (events.length + binomialCoefficient(n, k) > MAX_EVENTS) {
      const reason = `this common-cause group passes the limit of ${MAX_EVENTS} combinations`;
      throw new LimitError(reason, placeOf(element));
    }
    const peers = binomialCoefficient(n - 1, k - 1);
    const probability = {
      value: (total.value * share) / peers,
      varies: total.varies || factorsVary,
      overTime: factorsVary ? undefined : shareOf(total.overTime, share / peers),
      deviates: deviatesIn([total, ...factors]),
    };
    for (const subset of subsets(members, k)) events.push({ members: subset, probability });
  }
  return events;
}

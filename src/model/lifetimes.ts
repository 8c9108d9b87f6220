import { getOrMake } from "../collections/maps.js";
import { Chance } from "../distributions/chance.js";
import { adjustLifetime, createLifetime, identityOf } from "../distributions/create.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { Distribution } from "../distributions/types.js";

type Fields = Readonly<Record<string, unknown>>;

const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/** A small whole number made of the numeric fields. */
function fingerprintOf(spec: Fields): number {
  let hash = 0;
  for (const key in spec) {
    const value = spec[key];
    if (typeof value !== "number") continue;
    double[0] = value;
    hash = Math.imul(hash ^ (hash >>> 15) ^ halves[0]!, 0x9e3779b1) ^ halves[1]!;
  }
  return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >> 1;
}

function isWrittenAlike(a: Fields, b: Fields): boolean {
  for (const key in a) if (a[key] !== b[key]) return false;
  for (const key in b) if (a[key] !== b[key]) return false;
  return true;
}

/** Gives equal descriptions the same object, by which the engines know like units. */
export class Lifetimes {
  /** The first distribution with each fingerprint. Only the others need be written out to be told apart. */
  private readonly byFingerprint = new Map<number, { spec: Distribution; life: Lifetime }>();
  private readonly byDescription = new Map<unknown, Lifetime>();
  private readonly adjusted = new Map<Lifetime, Map<string, Lifetime>>();

  of(spec: Distribution): Lifetime {
    const fingerprint = fingerprintOf(spec);
    const first = this.byFingerprint.get(fingerprint);
    if (first && isWrittenAlike(first.spec, spec)) return first.life;
    const life = this.intern(first || spec.type === "hazard" ? identityOf(spec) : undefined, () =>
      createLifetime(spec),
    );
    if (!first) this.byFingerprint.set(fingerprint, { spec, life });
    return life;
  }

  chance(reliability: number, unreliability: number): Lifetime {
    return this.intern(`${reliability} ${unreliability}`, () => new Chance(reliability, unreliability));
  }

  adjust(life: Lifetime, age: number, factor: number): Lifetime {
    if (age === 0 && factor === 1) return life;
    const versions = getOrMake(this.adjusted, life, () => new Map());
    return getOrMake(versions, `${age} ${factor}`, () =>
      this.intern(undefined, () => adjustLifetime(life, age, factor)),
    );
  }

  /** The life made of a share of another's failures: of its probability if that is fixed, else of its hazard. */
  share(life: Lifetime, share: number): Lifetime {
    if (!life.timeless) return this.adjust(life, 0, share);
    const { reliability, unreliability } = life.at(0);
    return this.chance(reliability + (1 - share) * unreliability, share * unreliability);
  }

  private intern(key: unknown, create: () => Lifetime): Lifetime {
    const life = this.byDescription.get(key) ?? create();
    const ownKey = life.constantRate ?? key;
    const known = this.byDescription.get(ownKey);
    if (known === undefined && ownKey !== undefined) this.byDescription.set(ownKey, life);
    return known ?? life;
  }
}

// How the families of a chain act on each other, besides through their inputs.
import type { Resource } from "../../behaviour/types.js";
import type { Families, Family } from "./families.js";

type Pool = { readonly resource: Resource };

interface LocalState {
  readonly holds: Pool | undefined;
  readonly grant: { readonly pool: Pool } | undefined;
  readonly influences: readonly Family[];
}

export interface Links {
  /** Those that have it as an input. */
  readonly readers: Family[];
  readonly influences: readonly Family[];
  /** Those that it may signal, in order, and those that may signal it. */
  readonly targets: readonly Family[];
  readonly senders: Family[];
  /** The resources that it may hold or wait for and, of a resource, those that may. */
  readonly uses: Family[];
  readonly users: Family[];
}

/** By family. */
export function linksOf({ all, familyOf }: Families, localsOf: readonly (readonly LocalState[])[]): Links[] {
  const links = all.map(({ index, element }): Links => {
    const targets = element.kind === "process" ? element.targets?.map((target) => familyOf.get(target)!) : [];
    const pools = new Set<Pool | undefined>();
    for (const { holds, grant } of localsOf[index]!) pools.add(holds).add(grant?.pool);
    pools.delete(undefined);
    const uses = Array.from(pools, (pool) => familyOf.get(pool!.resource)!);
    const influences = localsOf[index]![0]?.influences ?? [];
    return { readers: [], influences, targets: [...new Set(targets)], senders: [], uses, users: [] };
  });
  for (const family of all) {
    const { targets, uses } = links[family.index]!;
    for (const { index } of family.inputs) links[index]!.readers.push(family);
    for (const { index } of targets) links[index]!.senders.push(family);
    for (const { index } of uses) links[index]!.users.push(family);
  }
  return links;
}

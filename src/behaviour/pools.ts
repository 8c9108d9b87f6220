// The pools of crews and of spare parts, as resources.
import { getOrMake } from "../collections/maps.js";
import { bindingCrews, type Crews, type Node, type Stock, type UnitType } from "../model/system.js";
import type { Resource } from "./types.js";
import type { UnitResources } from "./unit.js";

const pool = (size: number, queueName: string): Resource => ({
  kind: "resource",
  size,
  handOver: 1,
  queueName,
  inputs: [],
});

/** Those that these nodes use. Crews are left out where there is one for every unit. */
export function poolsOf(nodes: readonly Node[], crews: Crews) {
  const trades = new Map<string, Resource>();
  for (const [name, size] of bindingCrews(nodes, crews)) {
    trades.set(name, pool(size, name ? `waiting for ${name}` : "waiting"));
  }
  const stores = new Map<Stock | undefined, Resource>();
  for (const node of nodes) {
    const spare = node.kind === "unit" && node.component.spare;
    if (!spare) continue;
    getOrMake(stores, spare, () => ({ ...pool(spare.stock, `waiting for ${spare.name}`), restock: spare }));
  }
  return {
    resources: [...trades.values(), ...stores.values()],
    resourcesOf: ({ crew, spare }: UnitType): UnitResources => ({
      crew: trades.get(crew),
      parts: stores.get(spare),
    }),
  };
}

// From a resolved system to the program of the event kernel.
import { getOrMake } from "../../collections/maps.js";
import { Chance } from "../../distributions/chance.js";
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { GateProgram, NetworkProgram, SystemProgram, UnitProgram } from "../../kernels/events/types.js";
import { childrenOf, type NetworkNode, type Node, type System, type Unit } from "../../model/system.js";
import type { Conditions } from "./residual.js";
import { Catalogue, Sources } from "./sources.js";

export interface CompiledSystem extends SystemProgram {
  readonly componentNames: readonly string[];
}

/** What the groups above a unit do to it. */
interface Duty {
  grouped: boolean;
  waits: number;
  wears: boolean;
}

function unitsUnder(member: Node): Unit[] {
  const found = new Set([member]);
  for (const node of found) for (const child of childrenOf(node)) found.add(child);
  return [...found].filter((node) => node.kind === "unit");
}

function arcsOf(
  { vertices, edges, directed }: NetworkNode,
  children: readonly number[],
): NetworkProgram["arcs"] {
  const arcs = vertices.map((): [number, number][] => []);
  edges.forEach(([from, to], edge) => {
    arcs[from]!.push([to, children[edge]!]);
    if (!directed) arcs[to]!.push([from, children[edge]!]);
  });
  return arcs;
}

/** Notes in `duties`, which follow the units, what the gate does to them. */
function compileGate(
  node: Exclude<Node, Unit>,
  placeOf: (node: Node) => number,
  duties: Duty[],
  fates: Conditions,
): GateProgram {
  const children = node.children.map(placeOf);
  switch (node.kind) {
    case "vote":
      return { kind: "vote", children, k: node.k };
    case "not":
      return { kind: "not", children, k: 0 };
    case "network":
      return { kind: "network", children, k: 0, arcs: arcsOf(node, children), from: node.from, to: node.to };
    case "standby": {
      const paced = node.children.map((member) => unitsUnder(member).map(placeOf));
      paced.forEach((units, member) => {
        for (const unit of units) {
          duties[unit]!.grouped = true;
          if (member >= node.active) duties[unit]!.waits++;
        }
      });
      return {
        kind: "standby",
        children,
        k: node.active,
        paced,
        switchOver: fates.get(node)?.reliability ?? node.switch,
      };
    }
    case "loadSharing": {
      const paced = node.children.map((unit) => {
        const { life } = unit.component;
        const byHazard = node.effect === "hazard" && life.constantRate === undefined;
        // No factor changes a hazard that is 0 until it is infinite.
        if (life.timeless || (byHazard && life instanceof Fixed)) return [];
        Object.assign(duties[placeOf(unit)]!, { grouped: true, wears: byHazard });
        return [placeOf(unit)];
      });
      return { kind: "loadSharing", children, k: node.k, paced, factors: [...node.factors, 1] };
    }
  }
}

/** The units whose pace a group sets. */
export function groupedUnits(system: System): Set<Node> {
  const { units } = compileSystem(system);
  return new Set(system.units.filter((_, place) => units[place]!.grouped));
}

/** A unit that has a fate meets it at time 0. */
export function compileSystem(system: System, fates: Conditions = new Map()): CompiledSystem {
  const compounds = system.nodes.filter((node) => node.kind !== "unit");
  const places = new Int32Array(system.nodes.length);
  [...system.units, ...compounds].forEach(({ id }, place) => {
    places[id] = place;
  });
  const duties = system.units.map(() => ({ grouped: false, waits: 0, wears: false }));
  const gates = compounds.map((node) => compileGate(node, ({ id }) => places[id]!, duties, fates));

  const sources = new Sources();
  const components = new Catalogue<string>();
  const chances = new Map<string, Lifetime>();
  const firstLife = (unit: Unit): Lifetime => {
    const fate = fates.get(unit);
    if (!fate) return unit.component.life;
    const { reliability, unreliability } = fate;
    return getOrMake(
      chances,
      `${reliability} ${unreliability}`,
      () => new Chance(reliability, unreliability),
    );
  };
  const units = system.units.map((unit, place): UnitProgram => {
    const { name, life, newLife, repair, dormancy } = unit.component;
    const { grouped, waits, wears } = duties[place]!;
    const first = sources.of(firstLife(unit));
    return {
      component: components.placeOf(name, () => name),
      life: first,
      newLife: repair ? sources.of(newLife) : first,
      repair: repair ? sources.of(repair) : -1,
      firstWear: wears ? sources.wearOf(life) : -1,
      newWear: wears && repair ? sources.wearOf(newLife) : -1,
      dormancy,
      grouped,
      waits,
    };
  });

  return {
    curves: sources.curves.items,
    sources: sources.sources.items,
    wears: sources.wears.items,
    units,
    gates,
    components: components.items.length,
    componentNames: components.items,
    crews: Math.min(system.crews, units.length),
    leaves: 2 ** (32 - Math.clz32(units.length - 1)),
  };
}

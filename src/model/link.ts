// Joins the resolved components and blocks of a model into a System.
import { BlockResolver } from "./blocks.js";
import { keepShocksRunning } from "./common-cause.js";
import { resolveComponents } from "./components.js";
import { checkDependence } from "./dependence.js";
import { withDependencies } from "./dependencies.js";
import { MAX_NESTING, MAX_UNITS, tooDeep, tooManyUnits } from "./limits.js";
import { addHazardFactors, checkMission, resolvePhases } from "./phases.js";
import { checkCapacities, noteIdleKeys, outlivesFailure } from "./plant-checks.js";
import { listSome } from "./suggest.js";
import {
  COMMON_CREW,
  childrenOf,
  isCoherent,
  isMaintained,
  type Node,
  type System,
  type Unit,
} from "./system.js";
import type { Header, Mission, SystemModel } from "./types.js";
import { noteLikelyMistakes } from "./warnings.js";

/** The keys that are read from `System.model`. They have no bearing on what the system does. */
type ReadLater = Exclude<keyof Header, "notes"> | "missionTime" | "demand" | "downtimeCost";

/** Numbers the nodes under the root, children first. */
function numberNodes(root: Node): Node[] {
  const nodes: Node[] = [];
  const heights: number[] = [];
  const visit = (node: Node): number => {
    if (node.id < 0) {
      let height = 0;
      for (const child of childrenOf(node)) height = Math.max(height, 1 + visit(child));
      if (height > MAX_NESTING) throw tooDeep();
      node.id = nodes.push(node) - 1;
      heights.push(height);
    }
    return heights[node.id]!;
  };
  visit(root);
  return nodes;
}

/** Only the nodes under the root have been numbered. A component may also be there in copies alone. */
function noteUnused(components: ReadonlyMap<string, readonly Node[]>, units: readonly Unit[]): string[] {
  const copied = new Set<string>();
  for (const { original, component } of units) if (original) copied.add(component.name);
  const unused: string[] = [];
  components.forEach((nodes, name) => {
    if (nodes.every(({ id }) => id < 0) && !copied.has(name)) unused.push(name);
  });
  if (unused.length === 0) return [];
  return [`Components that the system does not use are left out: ${listSome(unused, 5)}.`];
}

/** What follows from the nodes of a system alone. They are numbered, children first, and end with the root. */
export function graphOf(nodes: readonly Node[]): Omit<System, "model" | "crews" | "notes"> {
  const units = nodes.filter((node): node is Unit => node.kind === "unit");
  return {
    root: nodes.at(-1)!,
    nodes,
    units,
    repairable: units.some(isMaintained),
    coherent: nodes.every(isCoherent),
    entangled: checkDependence(nodes),
  };
}

/** Resolves the names of a model that has passed its schema. */
export function linkSystem(model: SystemModel): System {
  const system = link(model, model.idleWhileDown);
  // Where rest changes none of the system's figures, no method should have to support it.
  return model.idleWhileDown && !outlivesFailure(system, model) ? link(model, false) : system;
}

function link(model: SystemModel, idleWhileDown: boolean | undefined): System {
  const {
    components: byName,
    commonCause,
    blocks: namedBlocks = {},
    system,
    phases,
    dependencies = [],
    crews,
    spares,
    notes = [],
    ...unread
  }: Omit<SystemModel, ReadLater | "idleWhileDown"> & Partial<Pick<Mission, "phases">> = model;
  // A key that is added to `Model` is a type error here until it is read.
  unread satisfies Record<string, never>;

  const blocks = new Map(Object.entries(namedBlocks));
  // Listing the keys of a large object is slow, so it is done once.
  const names = Object.keys(byName);
  const components = names.map((name) => byName[name]!);
  const unitsByName = resolveComponents(names, components, { commonCause, crews, spares, idleWhileDown });
  const resolver = new BlockResolver(unitsByName, blocks);
  const mission = phases && resolvePhases(phases, resolver);
  const root = withDependencies(mission ?? resolver.resolve(system!, ["system"]), dependencies, resolver);
  if (mission) addHazardFactors(mission, phases, root, resolver);
  for (const name of blocks.keys()) resolver.lookUp(name, ["blocks", name]);

  const graph = graphOf(numberNodes(root));
  if (graph.units.length > MAX_UNITS + Object.keys(commonCause ?? {}).length) throw tooManyUnits(["system"]);
  checkCapacities(graph);
  const ofShocks = commonCause ? keepShocksRunning(graph.nodes) : [];
  return {
    model,
    crews: new Map(typeof crews === "number" ? [[COMMON_CREW, crews]] : Object.entries(crews ?? {})),
    ...graph,
    lookUp: (name) => resolver.lookUp(name, []),
    notes: [
      ...notes,
      ...resolver.notes,
      ...ofShocks,
      ...(mission ? checkMission(model, mission, graph.units) : []),
      ...noteUnused(unitsByName, graph.units),
      ...noteLikelyMistakes(model, components, graph.nodes),
      ...noteIdleKeys(model, names, components, graph),
    ],
  };
}

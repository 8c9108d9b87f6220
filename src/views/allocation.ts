import type { AllocationResult } from "../design/allocation/allocate.js";
import type { SubsystemDesign } from "../design/allocation/design.js";
import type { AllocationProblem } from "../model/allocation.js";
import { listed, percent } from "./phrases.js";
import { formatCell, inUnit, type Table, type View, viewOf } from "./view.js";

function listUnits({ units }: SubsystemDesign): string {
  return units.map(({ option, count }) => `${count} × ${option}`).join(" + ");
}

function designTable({ design, uses }: AllocationResult): Table {
  return {
    columns: ["Subsystem", "Units", "Needed", "Reliability", "Unreliability", ...Object.keys(uses)],
    rows: design.map((subsystem) => {
      const { name, k, reliability, unreliability } = subsystem;
      return [name, listUnits(subsystem), k, reliability, unreliability, ...Object.values(subsystem.uses)];
    }),
  };
}

/** Each row names only the subsystems that differ from the row above. */
function frontTable({ front = [], uses, minimize }: AllocationResult): Table {
  return {
    title: `The most reliable design for each ${minimize}`,
    columns: [...Object.keys(uses), "Reliability", "Unreliability", "Change"],
    rows: front.map((point, row) => {
      const before = front[row - 1]?.design.map(listUnits);
      const changed = point.design.filter((subsystem, i) => listUnits(subsystem) !== before?.[i]);
      const change = changed.map((subsystem) => `${subsystem.name}: ${listUnits(subsystem)}`).join("; ");
      return [...Object.values(point.uses), point.reliability, point.unreliability, change];
    }),
  };
}

export function allocationView(result: AllocationResult, input: AllocationProblem): View {
  const { target, minimize, front } = result;
  const goal =
    target === undefined ? "most reliable design" : `least ${minimize} for a reliability of ${target}`;
  const limits = new Map(Object.entries(result.limits));
  const lead = [
    [inUnit("Time", input.timeUnit), result.model.missionTime],
    ["Reliability", result.reliability],
    ["Unreliability", result.unreliability],
    ...Object.entries(result.uses).map(
      ([name, used]) =>
        [name, limits.has(name) ? `${formatCell(used)} of ${limits.get(name)}` : used] as const,
    ),
  ] as const;
  const tables = [front && frontTable(result), { ...designTable(result), title: front && `The ${goal}` }];
  const uses = listed(Object.entries(result.uses).map(([name, used]) => `${name} ${formatCell(used)}`));
  const design =
    target === undefined
      ? "The most reliable design within the limits"
      : `The design of least ${minimize} that meets the target`;
  const answer = `${design} has a reliability of ${percent(result.reliability, result.unreliability)}${uses && `, with ${uses}`}.`;
  return viewOf({ title: `${input.name ?? "Allocation"}: the ${goal}`, answer, lead, tables }, result);
}

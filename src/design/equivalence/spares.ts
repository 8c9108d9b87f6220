// The redundancy side of the comparison: a unit or a dependent group is replaced by itself with spares.
import { requireSupport } from "../../behaviour/support.js";
import { InputError } from "../../errors.js";
import { stocksOf, unitsRest } from "../../model/plant.js";
import { resolveSystem } from "../../model/resolve.js";
import { isUnit, mapNodes } from "../../model/rewrite.js";
import { quote, suggest } from "../../model/suggest.js";
import {
  isMaintained,
  type Node,
  nameOf,
  nodesUnder,
  runsMembers,
  type System,
  type UnitType,
} from "../../model/system.js";
import { rulesOf, rulesOn } from "../../simulation/repairable/order.js";
import type { Settings } from "./options.js";
import { EQUIVALENCE } from "./support.js";

function sparePartOf(system: System, part: NonNullable<Settings["sparePart"]>): UnitType {
  const { model, repairable } = system;
  const place = { option: "sparePart" };
  if (typeof part === "string" && !Object.hasOwn(model.components, part)) {
    const known = Object.keys(model.components);
    throw new InputError(`no component is named ${quote(part)}${suggest(part, known)}`, place);
  }
  const spare = typeof part === "string" ? { ...model.components[part], count: 1 } : part;
  const { timeUnit, crews, spares } = model;
  try {
    const { root, units } = resolveSystem({
      timeUnit,
      crews,
      spares,
      components: { spare },
      system: { series: ["spare"] },
    });
    requireSupport(EQUIVALENCE, root);
    if (units.length > 1)
      throw new InputError("must be one unit; for several spares, give a number of copies");
    const { component } = units[0]!;
    if (isMaintained(units[0]!) && !repairable)
      throw new InputError("cannot have repair, service or tests, as the model has none");
    const stock = stocksOf(system).find(({ name }) => name === component.spare?.name);
    return { ...component, spare: stock ?? component.spare, idleWhileDown: unitsRest(system) };
  } catch (error) {
    throw error instanceof InputError ? error.at({ ...place, path: error.place.path?.slice(2) }) : error;
  }
}

/** How fast a unit of a spare ages while it waits. */
export function dormancyOfSpare(type: UnitType, { mode = "active", dormancy }: Settings): number {
  switch (mode) {
    case "active":
      return type.dormancy;
    case "cold":
      return 0;
    case "warm": {
      if (dormancy !== undefined || type.dormancy > 0) return dormancy ?? type.dormancy;
      const reason = `is required for a warm spare, as ${quote(type.name)} has no dormancy of its own`;
      throw new InputError(reason, { option: "dormancy" });
    }
  }
}

export class Spares {
  readonly part: UnitType | undefined;
  private readonly loadSharers = new Set<Node>();
  private readonly rules: ReturnType<typeof rulesOn>;

  constructor(
    private readonly system: System,
    private readonly settings: Settings,
  ) {
    this.part = settings.sparePart === undefined ? undefined : sparePartOf(system, settings.sparePart);
    this.rules = rulesOn(rulesOf(system));
    for (const node of system.nodes) {
      if (node.kind === "loadSharing") for (const unit of node.children) this.loadSharers.add(unit);
    }
  }

  /** Throws an InputError unless this node of the system can have spares. */
  check(node: Node): void {
    const refuse = (reason: string) =>
      new InputError(`${quote(nameOf(node))} ${reason}`, { option: "spare" });
    if (!isUnit(node) && !runsMembers(node)) {
      throw refuse("is a block: name its components, or else a standby or load-sharing group");
    }
    if (this.loadSharers.has(node)) {
      throw refuse("shares a load, so it has no place of its own to back up: name its group under `blocks`");
    }
    const [rule] = [...nodesUnder(node)].flatMap((unit) => this.rules.get(unit) ?? []);
    if (rule) {
      throw refuse(
        `is subject to a \`${rule.kind}\` rule, which does not say what becomes of a spare: write the spare into the model, and give that system's result as the target`,
      );
    }
    if (Object.hasOwn(this.system.model.commonCause ?? {}, nameOf(node))) {
      throw refuse("is a common cause, which can be reduced but has no spare");
    }
  }

  /** The node together with its spares. */
  add(node: Node): Node {
    const { mode = "active", copies = 1, switch: success = 1 } = this.settings;
    const children = [node, ...Array.from({ length: copies }, (_, i) => this.spareFor(node, i + 1))];
    const group = { id: -1, path: [], children };
    switch (mode) {
      case "active":
        return { ...group, kind: "vote", k: 1 };
      case "cold":
      case "warm":
        return { ...group, kind: "standby", active: 1, switch: success };
    }
  }

  private spareFor(node: Node, number: number): Node {
    const waiting = (type: UnitType) => {
      const dormancy = dormancyOfSpare(type, this.settings);
      return dormancy === type.dormancy ? type : { ...type, dormancy };
    };
    const original: Node = this.part
      ? { kind: "unit", id: -1, name: nameOf(node), component: this.part }
      : node;
    return mapNodes(original, (copy) =>
      isUnit(copy)
        ? { ...copy, name: `${copy.name} spare ${number}`, component: waiting(copy.component) }
        : copy,
    );
  }
}

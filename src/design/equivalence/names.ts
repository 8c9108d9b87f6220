import { append } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { noneNamed, quote } from "../../model/suggest.js";
import type { Node, System, Unit } from "../../model/system.js";

/** Its own name, and those that stand for it among others: `train.1.pump` for `train.1.pump.2`, and a copied block's. */
function namesFor(node: Node): Set<string> {
  const { name, original } = node;
  if (name === undefined || !original) return new Set(name === undefined ? [] : [name]);
  const written = node.kind === "unit" ? node.component.name : String(node.path[1]);
  const stem = name.replace(/\.\d+$/, "");
  return new Set([name, written, stem.endsWith(`.${written}`) ? stem : name]);
}

/** What a user can name in a system: its components, their units, and its named blocks and their copies. */
export class Names {
  /** The units of each component that the system uses. A common cause counts as a component. */
  readonly components = new Map<string, Unit[]>();
  /** By component, the common causes that strike it. */
  readonly causes = new Map<string, string[]>();
  private readonly nodes = new Map<string, Node[]>();

  constructor(private readonly system: System) {
    for (const node of system.nodes) for (const name of namesFor(node)) append(this.nodes, name, node);
    for (const unit of system.units) append(this.components, unit.component.name, unit);
    for (const [cause, { of }] of Object.entries(system.model.commonCause ?? {})) {
      for (const member of of) append(this.causes, member, cause);
    }
  }

  /** Throws an InputError at `option` if the system has nothing of this name. */
  find(name: string, option: string): readonly Node[] {
    const found = this.components.get(name) ?? this.nodes.get(name);
    if (found) return found;
    const { components, blocks = {} } = this.system.model;
    const alias = Object.hasOwn(blocks, name) ? blocks[name] : undefined;
    if (typeof alias === "string") return this.find(alias, option);
    if (alias || Object.hasOwn(components, name)) {
      throw new InputError(`the system does not use ${quote(name)}`, { option });
    }
    const known = [...this.components.keys(), ...Object.keys(blocks)];
    throw new InputError(noneNamed("component, unit or block", name, known), {
      option,
    });
  }
}

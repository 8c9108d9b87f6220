// Takes members out of a model, and then all that no longer makes sense without them.
import { reachable } from "../../collections/reachable.js";
import { InputError } from "../../errors.js";
import { type Mapping, setAt } from "./data.js";
import {
  blockAt,
  kindOf,
  listOf,
  mappingOf,
  membersOf,
  type Outline,
  type Site,
  type Step,
  sitesIn,
} from "./outline.js";

/** Holds the place of a member that is taken out, so that the paths of the others stay until `close`. */
export const GAP = Symbol("gap");

/** Whether any item was taken out. */
function takeOut(list: unknown[], goes = (item: unknown): boolean => item === GAP): boolean {
  const { length } = list;
  list.splice(0, length, ...list.filter((item) => !goes(item)));
  return list.length < length;
}

/** Brings `k`, `active` and `factors` into line with the number of members. */
export function fitSettings(outline: Outline, block: Mapping): void {
  const settings = mappingOf(block[kindOf(block)!]);
  const width = outline.widthOf(...membersOf(block));
  for (const key of ["k", "active"]) if (Number(settings[key]) > width) settings[key] = width;
  const factors = listOf(settings.factors);
  while (factors.length > 0 && factors.length <= width - (Number(settings.k) || 1))
    factors.push(factors.at(-1));
}

function checkConnected({ from, to, edges, directed }: Mapping): void {
  const links = (edges as unknown[][]).flatMap(([a, b]) =>
    directed
      ? [[a, b]]
      : [
          [a, b],
          [b, a],
        ],
  );
  const next = (node: string) => links.flatMap(([a, b]) => (`${a}` === node ? `${b}` : []));
  if (!reachable([`${from}`], next).has(`${to}`))
    throw new InputError(
      `That would leave no way from ${from} to ${to}. Add another edge first, or delete the whole network.`,
    );
}

/** A block that loses all its members becomes a gap itself, and one that is left with one becomes that member. */
function closeBlock(outline: Outline, site: Site): void {
  const block = blockAt(site) as Mapping;
  const kind = kindOf(block);
  if (!kind) return;
  // From the last, as a member may become several.
  for (const inner of sitesIn(site).reverse()) closeBlock(outline, inner);
  const members = kind === "not" ? [block.not] : membersOf(block);
  if (!takeOut(members, (member) => (kind === "network" ? listOf(member)[2] : member) === GAP)) return;
  const [only] = members;
  const [factor = 1] = listOf(mappingOf(block[kind]).factors);
  if (members.length === 0) site.holder[site.key] = GAP;
  else if (kind === "network") checkConnected(mappingOf(block.network));
  else if (outline.widthOf(...members) > 1 || Object.keys(block).length > 1 || factor !== 1)
    fitSettings(outline, block);
  else if (
    kindOf(only) === site.kind &&
    /^(series|parallel)$/.test(site.kind!) &&
    Object.keys(only!).length === 1
  )
    listOf(site.holder).splice(Number(site.key), 1, ...membersOf(only as Mapping));
  else site.holder[site.key] = only;
}

/** Takes out each use of a name that `goes`. */
export const strike = (outline: Outline, goes: (step: Step) => boolean) =>
  outline.replaceNames((steps) => (steps.some(goes) ? GAP : undefined));

export function forget(outline: Outline, names: ReadonlySet<string>): void {
  strike(outline, ({ name }) => names.has(name));
  for (const name of names) setAt(outline.model, outline.pathOf(name)!, undefined);
}

/** Closes the gaps. `used` has what the system held before: what it no longer holds loses its definition. */
export function close(outline: Outline, used: ReadonlySet<string>): void {
  const { model } = outline;
  for (;;) {
    for (const root of outline.roots) closeBlock(outline, root);
    if (outline.systems.some((site) => blockAt(site) === GAP))
      throw new InputError(
        `That would leave ${model.phases ? "a phase" : "the system"} without a unit. Add another first.`,
      );
    const named = outline.roots.filter(({ path }) => path[0] === "blocks");
    const held = outline.namesUnder([...outline.systems, ...named.filter(({ key }) => !used.has(`${key}`))]);
    const emptied = named.filter((site) => blockAt(site) === GAP).map(({ key }) => `${key}`);
    const lost = [...emptied, ...[...used].filter((name) => !held.has(name) && outline.pathOf(name))];
    if (lost.length === 0) break;
    forget(outline, new Set(lost));
  }
  for (const [name, block] of Object.entries(mappingOf(model.blocks))) {
    const shared = listOf(mappingOf(block).shared);
    const parts = shared.length > 0 ? outline.namesUnder([outline.siteAt("blocks", name)]) : undefined;
    const isLost = (member: unknown) => !parts!.has(outline.stepsOf(member)[0]?.name ?? "");
    if (takeOut(shared, isLost) && shared.length === 0) delete (block as Mapping).shared;
  }
  for (const [name, cause] of Object.entries(mappingOf(model.commonCause))) {
    const members = listOf(mappingOf(cause).of);
    if (takeOut(members) && members.length === 0) delete (model.commonCause as Mapping)[name];
  }
  takeOut(listOf(model.dependencies), (rule) => {
    const { trigger, fails, sequence, exclusive } = mappingOf(rule);
    const units = listOf(fails ?? sequence ?? exclusive);
    takeOut(units);
    return trigger === GAP || outline.widthOf(...units) < (fails ? 1 : 2);
  });
  for (const holder of [model, ...listOf(model.phases).map(mappingOf)]) {
    for (const key of ["blocks", "commonCause", "dependencies", "hazardFactors"])
      if (holder[key] && Object.keys(holder[key]).length === 0) delete holder[key];
  }
}

// Finds spots by where they lie in a drawing.
import type { FieldPath } from "../../../errors.js";
import type { Point } from "../../../report/diagram/shapes.js";
import type { Spot } from "../../../report/diagram/spot.js";
import type { Edit, Selection } from "../../edit/types.js";

export type Side = Extract<Edit, { type: "move" }>["side"];
export type Area = Pick<Spot, "x" | "y" | "width" | "height">;

/** How far past its edge a spot can be pointed at. */
const REACH = 6;

export const isBox = ({ kind, folded }: Spot) => kind === "unit" || folded;

const centreOf = ({ x, y, width, height }: Area): Point => ({ x: x + width / 2, y: y + height / 2 });

function distanceTo({ x, y, width, height }: Area, point: Point): number {
  return Math.hypot(
    Math.max(x - point.x, 0, point.x - x - width),
    Math.max(y - point.y, 0, point.y - y - height),
  );
}

function least(spots: readonly Spot[], cost: (spot: Spot) => number): Spot | undefined {
  return spots.reduce((best, spot) => (cost(spot) <= cost(best!) ? spot : best), spots[0]);
}

/** The innermost. */
export function spotAt(spots: readonly Spot[], point: Point, reach = REACH): Spot | undefined {
  const near = spots.filter((spot) => distanceTo(spot, point) <= reach);
  return least(near, ({ width, height }) => width * height);
}

/** Where something is dropped: at the spot under the point, or else at a box or a block close by. */
export function targetAt(spots: readonly Spot[], point: Point): Spot | undefined {
  return spotAt(spots, point, 2 * REACH) ?? spotAt(spots, point, 10 * REACH);
}

/** The diagonals of a spot part its four sides. */
export function sideOf(spot: Area, point: Point): Side {
  const centre = centreOf(spot);
  const [across, down] = [(point.x - centre.x) / spot.width, (point.y - centre.y) / spot.height];
  if (Math.abs(across) >= Math.abs(down)) return across < 0 ? "before" : "after";
  return down < 0 ? "above" : "below";
}

/** The nearest box above (-1) or below (1). One that is straight ahead counts as nearer. */
export function boxBeyond(spots: readonly Spot[], from: Spot, direction: -1 | 1): Spot | undefined {
  const start = centreOf(from);
  const ahead = (spot: Spot) => direction * (centreOf(spot).y - start.y);
  const boxes = spots.filter((spot) => isBox(spot) && ahead(spot) > spot.height / 2);
  return least(boxes, (spot) => ahead(spot) + 2 * Math.abs(centreOf(spot).x - start.x));
}

/** All but a block and what is in it, or but a unit and the others of its count. */
export function spotsOutside(spots: readonly Spot[], { mention }: Spot): Spot[] {
  const inside = new Set<string | undefined>();
  for (const spot of spots) {
    if (inside.has(spot.parent) || isSamePath(spot.mention, mention)) inside.add(spot.id);
  }
  return spots.filter(({ id }) => !inside.has(id));
}

export function isSamePath(a: FieldPath, b: FieldPath): boolean {
  return a.length === b.length && a.every((key, i) => String(key) === String(b[i]));
}

export function standsFor(spot: Spot, { mention, definition }: Selection): boolean {
  return isSamePath(spot.definition, definition) && (!mention || isSamePath(spot.mention, mention));
}

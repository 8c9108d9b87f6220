// What a mouse or a finger does on the board: it points, chooses, folds, and drags a spot to another place.
import { type D3DragEvent, drag } from "d3-drag";
import { select } from "d3-selection";
import type { Spot } from "../../../report/diagram/spot.js";
import { isBox, type Side, sideOf, spotAt, spotsOutside, targetAt } from "./places.js";
import type { Viewport } from "./viewport.js";

/** A press that moves fewer pixels is a click. */
const CLICK_DISTANCE = 5;
/** A drag this near the edge pans the view, by so many pixels at each move. */
const EDGE = 14;

/** What the pointer needs of the board. */
interface Board {
  readonly spots: readonly Spot[];
  readonly spot: Spot | undefined;
  readonly carried: Spot | undefined;
  readonly isEditable: boolean;
  chooseById(id: string | undefined): void;
  carry(spot: Spot | undefined): void;
  sayPlace(target: Spot, side: Side): void;
  putDown(target: Spot, side: Side): void;
  fold(): void;
  openForm(): void;
}

type Gesture = MouseEvent | TouchEvent;
type Drag = D3DragEvent<HTMLElement, unknown, { x: number; y: number; spot: Spot }>;

/** It must come before the viewport listens, as a press that does not start a drag pans the view. */
export function followPointer(board: Board, viewport: Viewport): void {
  const canvas = viewport.element;
  const [hover, ghost, drop] = [viewport.marker("hover"), viewport.marker("ghost"), viewport.marker("drop")];
  const under = (event: Gesture) => spotAt(board.spots, viewport.pointOf(event));

  /** Marks where the spot that is being moved would go. */
  const aim = (event: Gesture, carried: Spot) => {
    const point = viewport.pointOf(event);
    const isHome = spotAt([carried], point, 0);
    const target = isHome ? undefined : targetAt(spotsOutside(board.spots, carried), point);
    const place = target && { target, side: sideOf(target, point) };
    drop(target, place?.side);
    if (place) board.sayPlace(place.target, place.side);
    return place;
  };

  /** A finger drags only what is selected, and so does the mouse a block, or there would be nothing to pan by. */
  const grasp = ({ sourceEvent, x, y }: Drag) => {
    const spot = under(sourceEvent);
    if (!spot?.parent || !board.isEditable || board.carried) return undefined;
    return spot === board.spot || (isBox(spot) && sourceEvent.type === "mousedown")
      ? { x, y, spot }
      : undefined;
  };

  const onDrag = ({ sourceEvent, subject, x, y }: Drag) => {
    const { spot } = subject;
    if (!canvas.classList.contains("dragging")) {
      if (Math.hypot(x - subject.x, y - subject.y) <= CLICK_DISTANCE) return;
      canvas.classList.add("dragging");
      board.carry(spot);
    }
    if (!board.carried) return void [ghost(undefined), drop(undefined)];
    const inward = (at: number, room: number) => (at < EDGE ? EDGE : at > room - EDGE ? -EDGE : 0);
    viewport.panBy(inward(x, canvas.clientWidth), inward(y, canvas.clientHeight));
    const point = viewport.pointOf(sourceEvent);
    ghost({ ...spot, x: point.x - spot.width / 2, y: point.y - spot.height / 2 });
    aim(sourceEvent, spot);
  };

  const putDown = (event: Gesture, carried: Spot) => {
    const place = aim(event, carried);
    drop(undefined);
    if (place) board.putDown(place.target, place.side);
    else board.carry(undefined);
  };

  const dragging = drag<HTMLElement, unknown>()
    .container(canvas)
    .clickDistance(CLICK_DISTANCE)
    .subject(grasp)
    .on("start", () => canvas.focus({ preventScroll: true }))
    .on("drag", onDrag)
    .on("end", ({ sourceEvent }: Drag) => {
      canvas.classList.remove("dragging");
      ghost(undefined);
      if (board.carried) putDown(sourceEvent, board.carried);
    });
  select(canvas).call(dragging);

  canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
  canvas.onpointermove = (event) => {
    if (event.buttons) return hover(undefined);
    const spot = board.carried ? undefined : under(event);
    hover(spot);
    canvas.classList.toggle("pointing", spot !== undefined);
    if (board.carried) aim(event, board.carried);
  };
  canvas.onpointerleave = canvas.onkeyup = () => [hover(undefined), drop(undefined)];
  canvas.onclick = (event) => {
    canvas.focus({ preventScroll: true });
    hover(undefined);
    if (board.carried) putDown(event, board.carried);
    else board.chooseById(under(event)?.id);
  };
  canvas.ondblclick = (event) => (under(event)?.kind === "block" ? board.fold() : board.openForm());
}

// The diagram of the playground, on which a system is drawn. It holds no model: each command is an edit of the text.
import type { Spot } from "../../../report/diagram/spot.js";
import type { BlockKind, Edit } from "../../edit/types.js";
import type { Desk } from "../desk.js";
import { byId, download } from "../dom.js";
import type { Workbench } from "../workbench.js";
import { Controls } from "./controls.js";
import { Drawer } from "./drawer.js";
import { drawLegend, NO_PICTURE, svgWithLegend } from "./legend.js";
import { boxBeyond, isBox, isSamePath, type Side, spotsOutside, standsFor } from "./places.js";
import { followPointer } from "./pointer.js";
import { Viewport } from "./viewport.js";

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;
const PHONE = { screen: 600, row: 460 };

const HINTS = {
  idle: "Click a box, or use the arrow keys. Drag a box to move it.",
  reading: "Click a box, or use the arrow keys, to go to its line.",
  moving:
    "Click a side of its new neighbour, or go there by the arrows and press Shift and an arrow. Esc cancels.",
  faulty: "The text has an error. Mend it, or undo, to go on drawing.",
  foreign: "This format is edited as text. Convert it to a model to draw on it.",
  unselected: "Select a box or a block first.",
};

const PLACES: Record<Side, string> = {
  before: "In series, before",
  after: "In series, after",
  above: "In parallel, above",
  below: "In parallel, below",
};

export class Board {
  readonly drawer: Drawer;
  /** The one that is selected, and the one that is being moved. */
  spot: Spot | undefined;
  carried: Spot | undefined;
  private readonly canvas = byId("canvas");
  private readonly viewport = new Viewport(this.canvas);
  private readonly marks = {
    spot: this.viewport.marker("selected"),
    carried: this.viewport.marker("carried"),
  };
  private readonly controls = new Controls(this.canvas, this.commands());
  private shown: Drawer["drawing"];
  /** The spot that was last brought into sight, and where it lay. The user may then pan away from it. */
  private revealed: string | undefined;
  /** The box next to one that was just deleted, which the keyboard goes on from. */
  private survivor: Spot | undefined;
  /** What was last done, to be said with its outcome. */
  private deed = "";

  constructor(
    private readonly element: HTMLElement,
    private readonly desk: Desk,
    private readonly workbench: Workbench,
  ) {
    this.drawer = new Drawer(
      () => workbench.draft,
      () => (innerWidth < PHONE.screen ? PHONE.row : undefined),
      () => this.refresh(),
    );
    followPointer(this, this.viewport);
    this.viewport.listen();
    desk.onChange((isAnotherFile) => {
      this.carried = undefined;
      this.deed = "";
      if (isAnotherFile) {
        this.spot = undefined;
        this.drawer.reset();
        this.viewport.fit();
      }
      this.drawer.update();
    });
    desk.onSelect((selection) => {
      // The desk lets go of a selection whose path has changed, but the next drawing may find it again.
      const isKept = selection ? this.spot && standsFor(this.spot, selection) : !this.drawer.isOfText;
      if (!isKept) this.spot = undefined;
      if (this.drawer.isCurrent) this.refresh();
    });
    byId("form").addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented) this.canvas.focus();
    });
    byId<HTMLFormElement>("wrap-kinds").onsubmit = ({ submitter }) => {
      const kind = (submitter as HTMLButtonElement).value as BlockKind;
      if (kind) this.editSpot("Wrapped.", ({ mention }) => ({ type: "wrap", at: mention, kind }));
    };
    byId("new").onclick = () => {
      workbench.load({ name: "model.yaml", text: "" });
      this.canvas.focus({ preventScroll: true });
    };
  }

  get spots(): readonly Spot[] {
    return this.drawer.drawing?.spots ?? [];
  }

  /** Whether the spots are those of the text as it is now, and that text is one that edits can change. */
  get isEditable(): boolean {
    return this.drawer.isOfText && !this.workbench.isForeign;
  }

  private say(text: string): void {
    const line = byId("board-status");
    if (line.textContent !== text) line.textContent = line.title = text;
  }

  sayPlace(target: Spot, side: Side): void {
    this.say(`${PLACES[this.meaningOf(target, side)]} ${target.label}`);
  }

  chooseById(id: string | undefined): void {
    this.act(() => this.choose(this.spots.find((spot) => spot.id === id)));
  }

  carry(spot: Spot | undefined): void {
    this.carried = spot;
    this.refresh();
  }

  putDown(target: Spot, side: Side): void {
    const from = this.carried?.mention;
    this.carry(undefined);
    if (from && this.isEditable)
      this.edit("Moved.", { type: "move", from, to: target.mention, side: this.meaningOf(target, side) });
  }

  /** A unit folds the block that it is in. */
  fold(): void {
    this.actOnSpot((spot) => {
      const block = spot.kind === "block" ? spot : this.parentOf(spot);
      if (!block) return;
      this.choose(block);
      this.drawer.fold(block);
    });
  }

  /** As Tab would, so that typing replaces what the field holds. */
  openForm(): void {
    this.drawer.whenCurrent(() => {
      const field = byId("form").querySelector<HTMLElement>("input, select, button");
      field?.focus();
      if (field instanceof HTMLInputElement) field.select();
    });
  }

  private commands(): Record<string, () => void> {
    const add = (as: "series" | "parallel") => () =>
      this.act(() => this.edit("Added.", { type: "add", at: this.spot?.mention, as }));
    const step = (by: -1 | 1) => (from: Spot) => this.spots[this.spots.indexOf(from) + by];
    const walk = (next: (from: Spot) => Spot | undefined) => () =>
      this.act(() => this.choose(this.spot ? (next(this.spot) ?? this.spot) : this.spots[0]));
    /** With Shift, an arrow puts down what is being moved, or else pans. */
    const toward = (side: Side, x: number, y: number) => () =>
      this.act(() => {
        if (!this.carried) return this.viewport.panBy(x * PAN_STEP, y * PAN_STEP);
        if (this.spot && spotsOutside(this.spots, this.carried).includes(this.spot))
          this.putDown(this.spot, side);
      });
    return {
      series: add("series"),
      parallel: add("parallel"),
      spare: () => this.editSpot("Added.", ({ mention }) => ({ type: "add", at: mention, as: "spare" })),
      wrap: () => this.actOnSpot(() => this.mayEdit() && byId<HTMLDialogElement>("wrap-dialog").showModal()),
      duplicate: () => this.editSpot("Duplicated.", ({ mention }) => ({ type: "duplicate", at: mention })),
      delete: () => this.actOnSpot((spot) => this.delete(spot)),
      move: () => this.actOnSpot((spot) => this.mayEdit() && this.carry(this.carried ? undefined : spot)),
      undo: () => this.drawer.whenCurrent(() => this.desk.undo()),
      redo: () => this.drawer.whenCurrent(() => this.desk.redo()),
      fold: () => this.fold(),
      blocks: () => this.drawer.showAs("blocks"),
      faultTree: () => this.drawer.showAs("faultTree"),
      zoomIn: () => this.viewport.zoomBy(ZOOM_STEP),
      zoomOut: () => this.viewport.zoomBy(1 / ZOOM_STEP),
      fit: () => this.viewport.fit(),
      svg: () => this.saveSvg(),
      keys: () => byId<HTMLDialogElement>("keys-dialog").showModal(),
      ArrowLeft: walk(step(-1)),
      ArrowRight: walk(step(1)),
      ArrowUp: walk((from) => boxBeyond(this.spots, from, -1)),
      ArrowDown: walk((from) => boxBeyond(this.spots, from, 1)),
      Home: walk(() => this.spots[0]),
      End: () => this.act(() => this.choose(this.spots.at(-1))),
      U: walk((from) => this.parentOf(from)),
      "Shift+ArrowLeft": toward("before", 1, 0),
      "Shift+ArrowRight": toward("after", -1, 0),
      "Shift+ArrowUp": toward("above", 0, 1),
      "Shift+ArrowDown": toward("below", 0, -1),
      "Control+V": toward("after", 0, 0),
      Enter: () => this.openForm(),
      Escape: () => this.act(() => (this.carried ? this.carry(undefined) : this.choose(undefined))),
    };
  }

  /** The one way to the spots: it waits until they are those of the text. */
  private act(action: () => void): void {
    this.drawer.whenCurrent(() => {
      this.deed = "";
      if (this.drawer.fault) this.say(HINTS.faulty);
      else action();
    });
  }

  private actOnSpot(action: (spot: Spot) => void): void {
    this.act(() => (this.spot ? action(this.spot) : this.say(HINTS.unselected)));
  }

  private editSpot(deed: string, editOf: (spot: Spot) => Edit): void {
    this.actOnSpot((spot) => this.edit(deed, editOf(spot)));
  }

  private mayEdit(): boolean {
    if (this.workbench.isForeign) this.say(HINTS.foreign);
    return !this.workbench.isForeign;
  }

  private edit(deed: string, edit: Edit): boolean {
    const isMade = this.mayEdit() && this.desk.edit(edit);
    if (isMade) this.deed = `${deed} `;
    return isMade;
  }

  private delete(spot: Spot): void {
    const others = spotsOutside(this.spots, spot).filter(isBox);
    const earlier = new Set(this.spots.slice(0, this.spots.indexOf(spot)));
    const { mention, definition } = spot;
    if (!this.edit("Deleted.", { type: "delete", selection: { mention, definition } })) return;
    this.spot = undefined;
    this.survivor = others.findLast((other) => earlier.has(other)) ?? others[0];
  }

  private parentOf({ parent }: Spot): Spot | undefined {
    return this.spots.find(({ id }) => id === parent);
  }

  /** In a fault tree the members of every gate stand side by side, so left and right mean "under the same gate". */
  private meaningOf({ mention }: Spot, side: Side): Side {
    if (this.drawer.drawing?.view !== "faultTree" || mention.at(-2) === "series") return side;
    return ({ before: "above", after: "below", above: "before", below: "after" } as const)[side];
  }

  private choose(spot: Spot | undefined): void {
    this.spot = spot;
    this.desk.select(spot && { mention: spot.mention, definition: spot.definition });
  }

  /** Finds the selection in a new drawing. Typing or an undo may have moved it, and then the desk is told where to. */
  private findSelection(): void {
    const { spot: before, spots, survivor } = this;
    const { selection } = this.desk;
    const namesake = ({ definition, mention }: Spot) =>
      isSamePath(definition, mention) ? undefined : spots.find((one) => standsFor(one, { definition }));
    const found =
      (before && (spots.find(({ id }) => id === before.id) ?? namesake(before))) ??
      (selection && spots.find((one) => standsFor(one, selection))) ??
      (survivor && namesake(survivor));
    this.survivor = undefined;
    this.spot = found;
    if (found ? !selection || !standsFor(found, selection) : before) this.choose(found);
  }

  private show(): void {
    const { drawing, hasOldShades } = this.drawer;
    document.body.classList.toggle("foreign", this.workbench.isForeign);
    this.element.classList.toggle("old-shades", hasOldShades);
    this.viewport.show(drawing ?? NO_PICTURE);
    if (drawing?.view !== this.shown?.view) this.viewport.fit();
    this.shown = drawing;
    if (!drawing || !hasOldShades) byId("board-legend").replaceChildren(drawLegend(drawing?.legend));
  }

  private refresh(): void {
    const { drawing, fault, isCurrent } = this.drawer;
    if (drawing !== this.shown) this.show();
    this.element.dataset.state = fault ? "faulty" : drawing ? "drawn" : "empty";
    if (!isCurrent) return;
    if (!fault) this.findSelection();
    const { spot, carried } = this;
    this.marks.spot(spot);
    this.marks.carried(carried);
    const place = spot && [spot.id, spot.x, spot.y].join();
    if (spot && place !== this.revealed) this.viewport.reveal(spot, isBox(spot));
    this.revealed = place;
    const view = drawing?.view ?? "blocks";
    this.controls.offer(
      { drawing: Boolean(drawing), model: this.isEditable, spot: Boolean(spot) && !fault },
      {
        blocks: view === "blocks",
        faultTree: view === "faultTree",
        fold: spot?.folded ?? false,
        move: !!carried,
      },
    );
    byId("board-caption").textContent = drawing?.caption ?? "";
    const moving =
      carried && (spot && spot.id !== carried.id ? `To ${spot.label}.` : `Moving ${carried.label}.`);
    if (fault) this.say(fault.inText ? HINTS.faulty : `There is no diagram: ${fault.message}`);
    else if (moving) this.say(`${moving} ${HINTS.moving}`);
    else this.say(this.deed + (spot?.label ?? (drawing ? HINTS[this.isEditable ? "idle" : "reading"] : "")));
  }

  private saveSvg(): void {
    this.drawer.dropOldShades();
    this.act(() => {
      const { drawing } = this.drawer;
      if (drawing) download(this.workbench.nameFor("-diagram.svg"), "image/svg+xml", svgWithLegend(drawing));
    });
  }
}

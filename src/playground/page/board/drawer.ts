// Keeps a drawing in step with the text. It has a worker of its own, so no analysis holds it up or cancels it.
import type { DiagramView, Spot } from "../../../report/diagram/spot.js";
import type { BoardDiagram, Draft, Fault, Shading } from "../../messages.js";
import { Runner } from "../runner.js";

const isSame = (a: Draft | undefined, b: Draft) =>
  a?.name === b.name && a.text === b.text && a.answers === b.answers && a.others === b.others;

export class Drawer {
  /** The last that could be drawn. A model with no system yet has none. */
  drawing: BoardDiagram | undefined;
  /** Why the text cannot be drawn. */
  fault: Fault | undefined;
  /** Whether the drawing came before the criticalities of its text, and so has the shades of the one before. */
  hasOldShades = false;
  private readonly runner = new Runner();
  private view: DiagramView | undefined;
  /** The blocks that the user has folded or opened, by id. */
  private readonly folds = new Map<string, boolean>();
  private shaded: { readonly draft: Draft; readonly shading: Shading } | undefined;
  private fills: BoardDiagram["fills"] | undefined;
  /** The draft of the last request, unless something else about the drawing has changed since. */
  private asked: Draft | undefined;
  private answered: Draft | undefined;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly draft: () => Draft,
    /** Where rows wrap, if not where the size of the system would have them. */
    private readonly width: () => number | undefined,
    private readonly onDrawn: () => void,
  ) {}

  /** Whether nothing has changed since the last answer. */
  get isCurrent(): boolean {
    return !this.runner.busy && isSame(this.asked, this.draft());
  }

  /** Whether the spots are those of the text, even if they are being drawn again in another way. */
  get isOfText(): boolean {
    return !this.fault && isSame(this.answered, this.draft());
  }

  get isShaded(): boolean {
    return isSame(this.shaded?.draft, this.draft());
  }

  /** Forgets all about the file before. */
  reset(): void {
    this.runner.cancel();
    this.waiting.length = 0;
    this.folds.clear();
    this.drawing = this.fault = this.view = this.asked = this.answered = this.fills = undefined;
  }

  shade(draft: Draft, shading: Shading): void {
    this.shaded = { draft, shading };
    this.redraw();
  }

  dropOldShades(): void {
    if (this.isShaded) return;
    this.fills = undefined;
    this.redraw();
  }

  fold({ id, folded }: Spot): void {
    this.folds.set(id, !folded);
    this.redraw();
  }

  showAs(view: DiagramView): void {
    this.view = view;
    this.redraw();
  }

  /** Changes that come while a drawing is being made are drawn together, after it. */
  update(): void {
    if (this.runner.busy || this.isCurrent) return;
    const draft = this.draft();
    const ids = (isFolded: boolean) => [...this.folds.keys()].filter((id) => this.folds.get(id) === isFolded);
    const shading = this.isShaded && this.shaded?.shading;
    const hasOldShades = !shading && this.fills !== undefined;
    const options = {
      view: this.view,
      width: this.width(),
      folded: ids(true),
      unfolded: ids(false),
      ...(shading || { fills: this.fills }),
    };
    this.asked = draft;
    this.runner.run({ draft, task: "diagram", options }, (reply) => {
      if (reply.type === "diagram") {
        this.drawing = reply.diagram;
        this.hasOldShades = hasOldShades;
        if (shading) this.fills = shading.criticalities && reply.diagram.fills;
      }
      if (reply.type !== "done") return;
      if (reply.fault?.isUnstarted) this.drawing = undefined;
      this.fault = reply.fault?.isUnstarted ? undefined : reply.fault;
      this.answered = draft;
      this.update();
      this.onDrawn();
      this.proceed();
    });
  }

  /** Actions are taken in order, each once the drawing shows what those before it did. */
  whenCurrent(action: () => void): void {
    this.waiting.push(action);
    this.update();
    this.proceed();
  }

  private redraw(): void {
    this.asked = undefined;
    this.update();
  }

  private proceed(): void {
    while (this.waiting.length > 0 && this.isCurrent) this.waiting.shift()!();
  }
}

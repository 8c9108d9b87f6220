// Keeps a drawing in step with the text. It has a worker of its own, so no analysis holds it up or cancels it.
import type { BoardDrawing, DiagramOptions, Draft, Fault } from "../../messages.js";
import { Runner } from "../runner.js";

type Action = (isDrawn: boolean) => void;

export class Drawer {
  /** The last that could be drawn. An empty model has none. */
  drawing: BoardDrawing | undefined;
  /** Why the text cannot be drawn. */
  fault: Fault | undefined;
  private readonly runner = new Runner();
  private options: DiagramOptions = { folded: [] };
  /** The text of the last request, and the text that the shading is of. */
  private text: string | undefined;
  private shadedText: string | undefined;
  private isDue = false;
  private readonly waiting: Action[] = [];

  constructor(
    private readonly draft: () => Draft,
    private readonly onDrawn: () => void,
  ) {}

  /** Whether nothing has changed since the last answer. */
  get isCurrent(): boolean {
    return !this.runner.busy && this.text === this.draft().text;
  }

  get isShaded(): boolean {
    return this.shadedText === this.draft().text;
  }

  /** Forgets all about the file before. */
  reset(): void {
    this.runner.cancel();
    this.waiting.length = 0;
    this.drawing = this.fault = this.shadedText = undefined;
    this.options = { folded: [] };
  }

  shade(text: string, shading: DiagramOptions["shading"]): void {
    this.shadedText = text;
    this.draw({ shading });
  }

  fold(id: string, isFolded: boolean): void {
    const others = this.options.folded.filter((other) => other !== id);
    this.draw({ folded: isFolded ? [...others, id] : others });
  }

  /** Changes that come while a drawing is being made are drawn together, after it. */
  draw(changes: Partial<DiagramOptions> = {}): void {
    this.options = { ...this.options, ...changes };
    this.isDue = this.runner.busy;
    if (this.isDue) return;
    const draft = this.draft();
    this.text = draft.text;
    const diagram = { ...this.options, shading: this.isShaded ? this.options.shading : undefined };
    let drawing: BoardDrawing | undefined;
    this.runner.run({ draft, task: "diagram", settings: {}, diagram }, (reply) => {
      if (reply.type === "drawing") drawing = reply.drawing;
      if (reply.type !== "done") return;
      this.fault = reply.fault;
      if (!reply.fault) this.drawing = drawing;
      if (this.isDue || !this.isCurrent) this.draw();
      this.onDrawn();
      this.proceed();
    });
  }

  /** Actions are taken in order, each once the drawing shows what those before it did. */
  whenCurrent(action: Action): void {
    this.waiting.push(action);
    if (!this.runner.busy && !this.isCurrent) this.draw();
    this.proceed();
  }

  private proceed(): void {
    while (this.waiting.length > 0 && this.isCurrent) this.waiting.shift()!(!this.fault);
  }
}

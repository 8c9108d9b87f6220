import { history, isolateHistory, redo, undo } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type EditorState, Transaction } from "@codemirror/state";
import { basicSetup, EditorView } from "codemirror";
import type { TextChange } from "../edit/types.js";
import type { Fault } from "../messages.js";
import { assistance } from "./assist.js";

/** Marks a change that put another file in the editor, as against an edit. */
const loading = Annotation.define<true>();

/** The history joins changes that are close in time. That of a change which goes on with the last is never too late. */
const AT_ONCE = 0;
const joining = history({
  joinToEvent: (change, isAdjacent) => isAdjacent || change.annotation(Transaction.time) === AT_ONCE,
});

/** Without the focus, the editor scrolls only itself, and not the page around it. */
const scrollingAlone = EditorView.scrollHandler.of((view, { head }) => {
  if (view.hasFocus) return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  return true;
});

/** How the text came to change: by the user's keys, by another file, or by one whole step such as an undo. */
export type Cause = "typing" | "load" | "step";

/** Tab is left to move the focus, so that the keyboard is never trapped. */
export class Editor {
  private readonly view: EditorView;
  /** With no history. */
  private readonly fresh: EditorState;
  private readonly watchers: ((cause: Cause) => void)[] = [];

  constructor(parent: HTMLElement, text: string, onEdit: () => void) {
    const listener = EditorView.updateListener.of(({ transactions }) => {
      const change = transactions.find(({ docChanged }) => docChanged);
      if (!change) return;
      const isTyped = change.isUserEvent("input") || change.isUserEvent("delete");
      const cause = change.annotation(loading) ? "load" : isTyped ? "typing" : "step";
      if (cause !== "load") onEdit();
      for (const watcher of this.watchers) watcher(cause);
    });
    const named = EditorView.contentAttributes.of({ "aria-label": "Model" });
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        basicSetup,
        yaml(),
        assistance,
        joining,
        scrollingAlone,
        EditorView.lineWrapping,
        named,
        listener,
      ],
    });
    this.fresh = this.view.state;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone. */
  load(text: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: loading.of(true),
    });
  }

  /** Turns to another open file, which has a history of its own. Returns the state in which this one is `left`. */
  turnTo(text: string, left?: EditorState): EditorState {
    const { view, fresh } = this;
    const { state } = view;
    const changes = { from: 0, to: fresh.doc.length, insert: text };
    const annotations = Transaction.addToHistory.of(false);
    view.setState(left?.doc.toString() === text ? left : fresh.update({ changes, annotations }).state);
    for (const watcher of this.watchers) watcher("load");
    return state;
  }

  watch(watcher: (cause: Cause) => void): void {
    this.watchers.push(watcher);
  }

  /** One step of the history, or more of the last. */
  change(changes: readonly TextChange[], continues = false): void {
    const annotations = continues ? Transaction.time.of(AT_ONCE) : isolateHistory.of("full");
    this.view.dispatch({ changes, annotations });
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  /** Underlines the line of a fault, or nothing. */
  mark(fault?: Fault): void {
    const marks: Diagnostic[] =
      fault?.line === undefined
        ? []
        : [{ ...this.spanOf(fault.line), severity: "error", message: fault.message }];
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** Brings a line into the editor's sight. The focus stays where it is, and so does the page. */
  show(line: number): void {
    const { view } = this;
    if (view.hasFocus) return;
    const anchor = this.spanOf(line).from;
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.spanOf(line).from }, scrollIntoView: true });
    this.view.focus();
  }

  private spanOf(line: number): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return { from: from + text.length - text.trimStart().length, to };
  }
}

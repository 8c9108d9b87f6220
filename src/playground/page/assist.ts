// Completion and help in the editor.
import type { CompletionContext } from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { completionsAt, helpAt } from "../help/complete.js";
import { Format } from "../help/format.js";
import { html } from "./dom.js";

export const format = new Format(SCHEMA);

/** Unasked, it is offered only in a word that is not yet whole, so that elsewhere Enter stays a new line. */
function autocomplete(context: CompletionContext) {
  const isWanted = context.explicit || context.matchBefore(/(?<![\w.+-])[\p{L}_$][\p{L}\d_]*$/u);
  const result = isWanted ? completionsAt(format, context.state, context.pos) : null;
  const typed = result && !context.explicit && context.state.sliceDoc(result.from, result.to);
  return result?.options.some(({ apply }) => apply === typed) ? null : result;
}

function tooltipAt({ state }: EditorView, position: number, side: -1 | 1) {
  const help = helpAt(format, state, position, side);
  if (!help) return null;
  const dom = html("div", { class: "help", role: "status" }, html("b", {}, help.title), help.text);
  return { pos: help.from, end: help.to, create: () => ({ dom }) };
}

function showHelp(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  activateHover(view, head, helpAt(format, view.state, head, 1) ? 1 : -1, {
    until: ({ docChanged, selection }) => docChanged || selection !== undefined,
  });
  return true;
}

export const assistance: Extension = [
  EditorState.languageData.of(() => [{ autocomplete }]),
  hoverTooltip(tooltipAt, { hideOnChange: true }),
  keymap.of([{ key: "F1", run: showHelp }]),
];

import { htmlOf } from "../../report/draw/elements.js";

export const html = htmlOf(document);

/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function button(text: string, description: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(html("button", { type: "button", title: description }, text), { onclick });
}

/** Tells of something that went wrong outside a computation, until it is dismissed. */
export function warn(message: string, answers: readonly HTMLElement[] = []): void {
  const dismiss = button("Dismiss", "Hide this message", () => byId("warning").replaceChildren());
  byId("warning").replaceChildren(html("span", {}, message), ...answers, dismiss);
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  // Some browsers read the address only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

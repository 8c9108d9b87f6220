// The board's buttons in index.html. Each names its command, its keys, and what it needs in order to act.

export type Need = "drawing" | "model" | "spot";

/** As `aria-keyshortcuts` writes it. A sign such as + may need Shift, which is then no part of its name. */
function nameOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const isSign = /^[^a-z]$/i.test(key);
  const modifiers = [(ctrlKey || metaKey) && "Control", altKey && "Alt", shiftKey && !isSign && "Shift"];
  const name = key === "+" ? "Plus" : key.length === 1 ? key.toUpperCase() : key;
  return [...modifiers.filter(Boolean), name].join("+");
}

export class Controls {
  private readonly buttons = [...document.querySelectorAll<HTMLButtonElement>("[data-command]")];

  /** `commands` are named as their buttons are, or else by their keys. */
  constructor(canvas: HTMLElement, commands: Readonly<Record<string, () => void>>) {
    for (const button of this.buttons) {
      button.onclick = ({ detail }) => {
        // After a click, as against a key, the keys go on to act on the diagram.
        if (detail > 0 || button.closest("#invitation")) canvas.focus({ preventScroll: true });
        commands[button.dataset.command!]!();
      };
    }
    const press = (event: KeyboardEvent) => {
      const key = nameOf(event);
      const button = this.buttons.find((one) =>
        one.getAttribute("aria-keyshortcuts")?.split(" ").includes(key),
      );
      const command = commands[button?.dataset.command ?? (event.target === canvas ? key : "")];
      if (!command) return;
      event.preventDefault();
      command();
    };
    canvas.onkeydown = press;
    for (const toolbar of document.querySelectorAll<HTMLElement>("[role=toolbar]:has([data-command])")) {
      const tools = [...toolbar.querySelectorAll("button")];
      // Tab stops at the first tool, and the arrows reach the rest.
      for (const tool of tools.slice(1)) tool.tabIndex = -1;
      toolbar.onkeydown = (event) => {
        const at = tools.indexOf(event.target as HTMLButtonElement);
        const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tools.length }[event.key];
        if (to === undefined) press(event);
        else tools.at(to)!.focus();
      };
    }
  }

  /** A button that cannot act stays within reach, and its command says why not. */
  offer(has: Readonly<Record<Need, boolean>>, pressed: Readonly<Record<string, boolean>>): void {
    for (const button of this.buttons) {
      const needs = (button.dataset.needs?.split(" ") ?? []) as Need[];
      button.setAttribute("aria-disabled", String(!needs.every((need) => has[need])));
      const isPressed = pressed[button.dataset.command!];
      if (isPressed !== undefined) button.setAttribute("aria-pressed", String(isPressed));
    }
  }
}

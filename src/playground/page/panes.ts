// The diagram, the text and the table are opened and closed, one or two at a time. Only a system has all three.
import { byId } from "./dom.js";

export class Panes {
  private readonly toggles = [...byId("panes").querySelectorAll("button")];
  private readonly chosen = new Set(["board", "editor"]);

  constructor() {
    for (const toggle of this.toggles) {
      toggle.onclick = () => {
        if (!this.chosen.delete(toggle.value)) this.chosen.add(toggle.value);
        if (this.chosen.size === 3) this.chosen.delete(toggle.value === "table" ? "editor" : "table");
        if (this.chosen.size === 0) this.chosen.add(toggle.value === "board" ? "editor" : "board");
        this.offer(true);
      };
    }
    this.offer(true);
  }

  offer(isSystem: boolean): void {
    const open = isSystem ? [...this.chosen] : ["editor"];
    for (const toggle of this.toggles) {
      byId(toggle.value).hidden = !open.includes(toggle.value);
      toggle.setAttribute("aria-pressed", String(open.includes(toggle.value)));
    }
    byId("panes").hidden = !isSystem;
    byId("tools").hidden = !open.includes("board");
    byId("form").hidden = open.every((pane) => pane === "editor");
    document.querySelector("main")!.dataset.open = open.join(" ");
  }
}

// The diagram, the text and the table can each be open or closed. One of them is always open.
import { byId } from "./dom.js";

export function offerPanes(group: HTMLElement): void {
  const toggles = [...group.querySelectorAll("button")];
  const isOpen = (toggle: Element) => toggle.getAttribute("aria-pressed") === "true";
  const setOpen = (toggle: Element, open: boolean) => {
    toggle.setAttribute("aria-pressed", String(open));
    byId(toggle.getAttribute("aria-controls")!).classList.toggle("closed", !open);
  };
  for (const toggle of toggles) {
    setOpen(toggle, isOpen(toggle));
    toggle.onclick = () => {
      setOpen(toggle, !isOpen(toggle));
      if (!toggles.some(isOpen)) setOpen(toggles.find((other) => other !== toggle)!, true);
    };
  }
}

/** What can be done with one node, as a small menu beside it. */
import { button, element } from "./dom.js";

export class NodeMenu {
  root = Object.assign(element("div", "lcd-menu"), { role: "menu", hidden: true });

  constructor() {
    const { root } = this;
    root.addEventListener("focusout", ({ relatedTarget }) => root.contains(relatedTarget) || (root.hidden = true));
    // Safari gives a pressed button no focus, and the menu would close before the click.
    root.addEventListener("mousedown", (event) => event.preventDefault());
    root.addEventListener("contextmenu", (event) => event.preventDefault());
    root.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const items = [...root.querySelectorAll("button")];
      const keyed = items.find((item) => event.key.length === 1 && item.lastChild.textContent === event.key.toUpperCase());
      if (event.key === "Escape") this.close();
      else if (keyed) keyed.click();
      else if (step) items.at((items.indexOf(event.target) + step) % items.length).focus();
      else return;
      event.preventDefault();
    });
  }

  /** @param {{label: string, key: string, action: () => void}[]} entries */
  open(panel, node, entries) {
    const { geometry, xs, ys, radii, width, height } = panel.sheet;
    const { root } = this;
    const items = entries.map(({ label, key, action }) => {
      const choose = () => {
        this.close();
        action();
      };
      return Object.assign(button("", label, choose, label, element("kbd", "", key)), { role: "menuitem" });
    });
    root.ariaLabel = geometry.labels?.[node] ?? geometry.names[node];
    root.replaceChildren(element("strong", "", root.ariaLabel), ...items);
    panel.root.append(root);
    [this.panel, root.hidden] = [panel, false];
    root.style.left = `${Math.max(4, Math.min(xs[node] + radii[node] + 6, width - root.offsetWidth - 4))}px`;
    root.style.top = `${Math.max(4, Math.min(ys[node], height - root.offsetHeight - 4))}px`;
    items[0].focus({ preventScroll: true });
  }

  close() {
    this.root.hidden = true;
    this.panel.stage.focus({ preventScroll: true });
  }
}

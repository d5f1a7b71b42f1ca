/** The card that follows the pointer from node to node. */
import { element } from "./dom.js";

const MOST_LINES = 6;

export class Tooltip {
  root = element("div", "lcd-tooltip");
  why = element("div", "lcd-why");

  constructor() {
    this.root.role = "tooltip";
    this.hide();
  }

  /** @param {import("./panel.js").Panel} panel */
  show(panel, node) {
    const { geometry, picture } = panel.sheet;
    const name = geometry.names[node];
    const label = geometry.labels?.[node] ?? name;
    const { roles } = picture.looks[picture.lookOf[node]];
    const scores = picture.scores.filter(([, texts]) => node in texts).slice(0, MOST_LINES);
    const more = roles.length > MOST_LINES ? ` and ${roles.length - MOST_LINES} more` : "";
    const degree = `Degree ${geometry.degrees[node].toLocaleString("en")}`;
    this.why.textContent = "";
    this.root.replaceChildren(
      element("strong", "", label),
      element("div", "lcd-muted", label === name ? degree : `Node ${name} · ${degree}`),
      ...geometry.attributes[node].map((line) => element("div", "lcd-muted", line)),
      element("div", "", roles.slice(0, MOST_LINES).join(" · ") + more),
      ...scores.map(([score, texts]) => element("div", "", `${score}: ${texts[node]}`)),
      this.why,
    );
    this.anchor = { panel, node };
    this.root.hidden = false;
    panel.root.append(this.root);
    this.place();
  }

  explain(text) {
    this.why.textContent = text;
    if (!this.root.hidden) this.place();
  }

  hide() {
    this.root.hidden = true;
  }

  place() {
    const { panel, node } = this.anchor;
    const { xs, ys, radii, width, height } = panel.sheet;
    const { offsetWidth, offsetHeight, style } = this.root;
    const gap = radii[node] + 10;
    const left = xs[node] + gap + offsetWidth < width ? xs[node] + gap : xs[node] - gap - offsetWidth;
    const top = ys[node] + gap + offsetHeight < height ? ys[node] + gap / 2 : ys[node] - gap / 2 - offsetHeight;
    style.left = `${Math.max(4, left)}px`;
    style.top = `${Math.max(4, top)}px`;
  }
}

/** The card that follows the pointer from node to node. */
import { element } from "./dom.js";
import { edgesOf } from "./hover.js";

const MOST_LINES = 6;
const MOST_WEIGHTS = 4;

const labelOf = ({ labels, names }, node) => (labels ?? names)[node];
const weightText = (weight) => weight.toLocaleString("en", { maximumSignificantDigits: weight < 1000 ? 4 : 12 });

function heaviestEdges(sheet, node) {
  const { weights } = sheet.picture;
  if (!weights) return "";
  const edges = edgesOf(sheet, node).sort((a, b) => weights[b.edge] - weights[a.edge]);
  const words = ({ edge, other }) => `${weightText(weights[edge])} to ${labelOf(sheet.geometry, other)}`;
  return edges.length ? `Weight ${edges.slice(0, MOST_WEIGHTS).map(words).join(", ")}` : "";
}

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
    const label = labelOf(geometry, node);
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
      element("div", "", heaviestEdges(panel.sheet, node)),
      this.why,
    );
    this.open(panel, panel.sheet.xs[node], panel.sheet.ys[node], panel.sheet.radii[node] + 10);
  }

  showEdge(panel, edge, x, y) {
    const { geometry, picture } = panel.sheet;
    const ends = geometry.edges.slice(2 * edge, 2 * edge + 2).map((node) => labelOf(geometry, node));
    this.root.replaceChildren(
      element("strong", "", `Weight ${weightText(picture.weights[edge])}`),
      element("div", "lcd-muted", ends.join(" and ")),
    );
    this.open(panel, x, y, 14);
  }

  open(panel, x, y, gap) {
    this.anchor = { panel, x, y, gap };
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
    const { panel, x, y, gap } = this.anchor;
    const { width, height } = panel;
    const { offsetWidth, offsetHeight, style } = this.root;
    const left = x + gap + offsetWidth < width ? x + gap : x - gap - offsetWidth;
    const top = y + gap + offsetHeight < height ? y + gap / 2 : y - gap / 2 - offsetHeight;
    style.left = `${Math.max(4, left)}px`;
    style.top = `${Math.max(4, top)}px`;
  }
}

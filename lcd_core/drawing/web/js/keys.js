/** The keyboard on a drawing: a focus that goes from node to node, and a key for each gesture. */
import { element } from "./dom.js";

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SIDEWAYS_COST = 2;

/** The nearest node that lies more or less in a direction, or else the node itself. */
function nodeToward({ xs, ys }, from, [right, down]) {
  let [best, least] = [from, Infinity];
  for (let node = 0; node < xs.length; node++) {
    const [dx, dy] = [xs[node] - xs[from], ys[node] - ys[from]];
    const ahead = dx * right + dy * down;
    const cost = ahead + SIDEWAYS_COST * Math.abs(dx * down - dy * right);
    if (ahead > 0 && cost < least) [best, least] = [node, cost];
  }
  return best;
}

function queryPlace({ picture }) {
  return Math.max(0, picture.lookOf.findIndex((look) => picture.looks[look].query));
}

export class Keys {
  spoken = element("span", "lcd-spoken");

  /** @param {import("./panel.js").Panel} panel */
  constructor(panel) {
    const { stage, board } = panel;
    [this.panel, this.board] = [panel, board];
    Object.assign(stage, { tabIndex: 0, role: "application" });
    for (const inner of stage.querySelectorAll("[tabindex]")) inner.tabIndex = -1;
    this.spoken.ariaLive = "polite";
    panel.root.append(this.spoken);
    stage.addEventListener("focus", () => stage.matches(":focus-visible") && panel.sheet && this.focus(this.current));
    stage.addEventListener("focusout", () => this.leave());
    stage.addEventListener("keydown", (event) => this.press(event));
  }

  get current() {
    return this.board.placeOf.get(this.visited) ?? queryPlace(this.panel.sheet);
  }

  press(event) {
    if (!this.panel.sheet || event.altKey) return;
    const isCommand = event.ctrlKey || event.metaKey;
    const action = isCommand ? event.key === "z" && (() => this.board.undo()) : this.actionOf(event);
    if (!action) return;
    event.preventDefault();
    // Streamlit has shortcuts of its own on plain letters.
    event.stopPropagation();
    action();
  }

  actionOf({ key, shiftKey }) {
    const { board, panel, current } = this;
    const count = panel.sheet.xs.length;
    if (key in DIRECTIONS) return () => this.focus(nodeToward(panel.sheet, current, DIRECTIONS[key]));
    const ask = () => board.choose(current, shiftKey);
    const menu = () => board.openMenu(current, panel);
    return {
      enter: ask,
      " ": ask,
      pagedown: () => this.focus((current + 1) % count),
      pageup: () => this.focus((current + count - 1) % count),
      home: () => this.focus(queryPlace(panel.sheet)),
      m: menu,
      contextmenu: menu,
      y: () => board.rule(current, true),
      n: () => board.rule(current, false),
      e: () => board.expand(current),
      "+": () => board.zoom(1),
      "=": () => board.zoom(1),
      "-": () => board.zoom(-1),
      0: () => board.fit(),
      escape: () => board.hover(null),
    }[key.toLowerCase()];
  }

  focus(node) {
    const { board, panel } = this;
    const { geometry, picture, xs, ys, width, height } = panel.sheet;
    this.visited = geometry.ids[node];
    if (xs[node] < 0 || xs[node] > width || ys[node] < 0 || ys[node] > height) {
      board.moveCamera({ ...board.camera, ...board.pointOf(this.visited) });
    } else {
      board.hover(node, panel);
    }
    board.focus.moveTo(this.visited);
    board.showHint(true);
    const { roles } = picture.looks[picture.lookOf[node]];
    this.spoken.textContent = [geometry.labels?.[node] ?? geometry.names[node], ...roles].join(", ");
  }

  leave() {
    this.board.focus.moveTo(null);
    this.board.hover(null);
    this.board.showHint(false);
  }
}

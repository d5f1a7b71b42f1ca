/** Panels that share one geometry, camera, hover and set of dragged nodes. */
import { button, element, icon, themeAround } from "./dom.js";
import { saveFigure } from "./figure.js";
import { Keys } from "./keys.js";
import { Marker } from "./marker.js";
import { NodeMenu } from "./menu.js";
import { Panel } from "./panel.js";
import { Tooltip } from "./tooltip.js";

const HOME = { x: 0, y: 0, zoom: 1 };
const ASK_AFTER_MS = 220;
const PRESSED_MS = 1000;
const ZOOM_STEP = 1.4;
const ICONS = {
  in: "M8 3v10M3 8h10",
  out: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  labels: "M3.5 13L8 3l4.5 10M5.2 9.5h5.6",
  tidy: "M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9",
};

export class Board {
  root = element("div", "lcd-board");
  tools = element("div", "lcd-tools");
  hint = element("span", "lcd-hint");
  tooltip = new Tooltip();
  menu = new NodeMenu();
  /** @type {Panel[]} */
  panels = [];
  camera = HOME;
  dragged = new Map();
  dragCount = 0;
  placeOf = new Map();
  hovered = null;
  /** The node that the keyboard or a table's row points at, and one that awaits its answer. */
  focus = new Marker(this, "lcd-focus");
  pressed = new Marker(this, "lcd-pressed");
  labelled = true;
  /** Set by whoever mounts the board: tell the server of a gesture, and ask it why. */
  send = () => {};
  ask = () => {};

  /** Geometry and pictures arrive apart, in either order. They are drawn once they agree. */
  receive(parts) {
    this.received = { ...this.received, ...parts };
    const { geometry, content } = this.received;
    if (!geometry || geometry.token !== content?.view || !this.root.isConnected) return;
    const asked = this.content?.panels[0]?.query;
    this.content = content;
    this.revision = (this.revision ?? 0) + 1;
    this.theme = themeAround(this.root.parentElement);
    for (const [name, colour] of Object.entries(this.theme)) this.root.style.setProperty(`--lcd-${name}`, colour);
    this.root.style.setProperty("--lcd-height", content.height);
    this.hover(null);
    this.pressed.moveTo(null);

    const isNew = geometry.token !== this.geometry?.token || content.panels.length !== this.panels.length;
    if (isNew) this.setGeometry(geometry);
    this.panels.forEach((panel, number) => panel.show(content.panels[number]));
    for (const panel of this.panels) panel.redraw();
    this.showHint(this.isOnKeys);
    if (asked !== content.panels[0]?.query) this.revealQuery();
  }

  setGeometry(geometry) {
    if (geometry.lineage !== this.geometry?.lineage) {
      this.camera = HOME;
      this.dragged.clear();
    }
    this.geometry = geometry;
    this.placeOf = new Map(geometry.ids.map((id, place) => [id, place]));
    for (const id of this.dragged.keys()) if (!this.placeOf.has(id)) this.dragged.delete(id);
    const count = this.content.panels.length;
    while (this.panels.length > count) this.panels.pop().destroy();
    while (this.panels.length < count) this.addPanel();
    this.root.dataset.panels = count;
    this.showTools();
    for (const panel of this.panels) {
      panel.picture = panel.sheet = null;
      panel.applyCamera();
    }
  }

  addPanel() {
    const panel = new Panel(this);
    panel.keys = new Keys(panel);
    panel.stage.addEventListener("contextmenu", (event) => {
      if (this.openMenu(panel.nodeAt(event), panel)) event.preventDefault();
    });
    this.panels.push(panel);
    this.root.append(panel.root);
  }

  showHint(isOnKeys) {
    const { clickable, expandable, steering } = this.content;
    const clicks = steering?.correcting
      ? ["Click a node to say whether it belongs"]
      : [clickable && "Click a node to ask", clickable && "shift-click adds", expandable && "double-click shows more"];
    const keys = ["Arrows move", clickable && "Enter asks", clickable && "M for more", "+ and − zoom"];
    this.isOnKeys = isOnKeys;
    this.hint.textContent = (isOnKeys ? keys : this.panels.length === 1 ? clicks : []).filter(Boolean).join(" · ");
  }

  showTools() {
    const tool = (label, action, face) => button("", label, action, ICONS[face] ? icon(ICONS[face]) : face);
    const toggleLabels = () => {
      this.labelled = !this.labelled;
      this.redraw();
    };
    this.tools.replaceChildren(
      this.hint,
      tool("Zoom in", () => this.zoom(1), "in"),
      tool("Zoom out", () => this.zoom(-1), "out"),
      tool("Fit to the frame", () => this.fit(), "fit"),
      tool("Show or hide labels", toggleLabels, "labels"),
      ...(this.content.tidyable ? [tool("Lay out afresh", () => this.send({ kind: "tidy" }), "tidy")] : []),
      tool("Save as SVG", () => this.save("svg"), "SVG"),
      tool("Save as PNG", () => this.save("png"), "PNG"),
    );
    this.root.append(this.tools);
  }

  pointOf(id) {
    const place = this.placeOf.get(id);
    const { points } = this.geometry;
    return this.dragged.get(id) ?? { x: points[2 * place], y: points[2 * place + 1] };
  }

  /** Pan to a query that was chosen by name and lies out of sight. */
  revealQuery() {
    const sheet = this.panels[0]?.sheet;
    if (!sheet) return;
    const { picture, xs, ys, width, height } = sheet;
    const query = [...xs.keys()].filter((node) => picture.looks[picture.lookOf[node]].query);
    const inSight = (node) => xs[node] >= 0 && xs[node] <= width && ys[node] >= 0 && ys[node] <= height;
    if (query.length && !query.some(inSight)) {
      this.moveCamera({ ...this.camera, ...this.pointOf(this.geometry.ids[query[0]]) });
    }
  }

  moveCamera(camera) {
    this.hover(null);
    this.camera = { ...camera, zoom: Math.min(20, Math.max(0.3, camera.zoom)) };
    for (const panel of this.panels) panel.applyCamera();
  }

  zoom(steps) {
    this.moveCamera({ ...this.camera, zoom: this.camera.zoom * ZOOM_STEP ** steps });
  }

  fit() {
    this.moveCamera(HOME);
  }

  moveNode(id, { x, y }) {
    this.dragged.set(id, { x, y });
    this.dragCount += 1;
    this.redraw();
  }

  redraw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.panels.forEach((panel) => panel.redraw()));
  }

  click(node, { detail, shiftKey }) {
    const isSecond = detail === 2 && this.lastClick;
    if (isSecond) {
      if (this.content.expandable) this.send({ ...this.lastClick, kind: "expand" });
      return;
    }
    this.lastClick = null;
    if (this.content.steering?.correcting && !shiftKey) this.openMenu(node, this.panels[0]);
    else if (node !== null) this.lastClick = this.choose(node, shiftKey);
  }

  /** Tell the server of a gesture on a node. */
  report(kind, node, more) {
    clearTimeout(this.asking);
    const event = { kind, node: this.geometry.ids[node], lineage: this.geometry.lineage, ...more };
    this.send(event);
    return event;
  }

  /** Ask about a node. It looks like the query at once, until the answer is here or overdue. */
  choose(node, shift) {
    if (!this.content.clickable) return null;
    clearTimeout(this.releasing);
    this.releasing = setTimeout(() => this.pressed.moveTo(null), PRESSED_MS);
    this.pressed.moveTo(this.geometry.ids[node]);
    return this.report("click", node, { shift });
  }

  isQuery(node) {
    const { looks, lookOf } = this.content.panels[0];
    return looks[lookOf[node]].query;
  }

  expand(node) {
    if (this.content.expandable) this.report("expand", node);
  }

  /** Say that a node belongs or does not, or with null take that back. */
  rule(node, belongs) {
    if (this.content.steering && !this.isQuery(node)) this.report("rule", node, { belongs });
  }

  undo() {
    if (this.content.steering) this.send({ kind: "undo" });
  }

  /** @returns {boolean} whether there was a menu to open */
  openMenu(node, panel) {
    const { clickable, expandable, steering } = this.content;
    if (node === null || !clickable) return false;
    const entries = [];
    const offer = (label, key, action) => entries.push({ label, key, action });
    if (steering && !this.isQuery(node)) {
      offer("Belongs", "Y", () => this.rule(node, true));
      offer("Doesn't belong", "N", () => this.rule(node, false));
      if (steering.ruled.includes(this.geometry.ids[node])) offer("Let the method decide", "", () => this.rule(node, null));
    }
    offer("Ask about this node", "Enter", () => this.choose(node, false));
    offer(this.isQuery(node) ? "Take out of the query" : "Add to the query", "Shift+Enter", () => this.choose(node, true));
    if (expandable) offer("Show more neighbours", "E", () => this.expand(node));
    this.hover(null);
    this.menu.open(panel, node, entries);
    return true;
  }

  hover(node, panel) {
    if (node === this.hovered || (node !== null && !this.menu.root.hidden)) return;
    this.hovered = node;
    this.root.classList.toggle("lcd-pointing", node !== null && this.content.clickable);
    this.redraw();
    clearTimeout(this.asking);
    this.question = null;
    if (node === null) return this.tooltip.hide();
    this.tooltip.show(panel, node);
    if (panel.picture.explains) {
      this.question = { panel: this.panels.indexOf(panel), node: this.geometry.ids[node], revision: this.revision };
      this.asking = setTimeout(() => this.ask(this.question), ASK_AFTER_MS);
    }
  }

  explain({ text, ...answer }) {
    const { question } = this;
    if (question && Object.keys(question).every((key) => question[key] === answer[key])) this.tooltip.explain(text);
  }

  save(format) {
    const columns = this.panels.filter((panel) => panel.root.offsetTop === this.panels[0].root.offsetTop).length;
    saveFigure(this.panels.map((panel) => panel.sheet), columns, format, this.content.fileName);
  }
}

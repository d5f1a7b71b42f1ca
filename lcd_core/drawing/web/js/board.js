/** Panels that share one geometry, camera, hover and set of dragged nodes. */
import { button, element, icon, themeAround } from "./dom.js";
import { saveFigure } from "./figure.js";
import { Panel } from "./panel.js";
import { Tooltip } from "./tooltip.js";

const HOME = { x: 0, y: 0, zoom: 1 };
const ASK_AFTER_MS = 220;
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
  tooltip = new Tooltip();
  /** @type {Panel[]} */
  panels = [];
  camera = HOME;
  dragged = new Map();
  dragCount = 0;
  placeOf = new Map();
  hovered = null;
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

    const isNew = geometry.token !== this.geometry?.token || content.panels.length !== this.panels.length;
    if (isNew) this.setGeometry(geometry);
    this.panels.forEach((panel, number) => panel.show(content.panels[number]));
    for (const panel of this.panels) panel.redraw();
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
    while (this.panels.length < count) {
      this.panels.push(new Panel(this));
      this.root.append(this.panels.at(-1).root);
    }
    this.root.dataset.panels = count;
    this.showTools();
    for (const panel of this.panels) {
      panel.picture = panel.sheet = null;
      panel.applyCamera();
    }
  }

  showTools() {
    const tool = (label, action, face) => button("", label, action, ICONS[face] ? icon(ICONS[face]) : face);
    const zoom = (factor) => () => this.moveCamera({ ...this.camera, zoom: this.camera.zoom * factor });
    const toggleLabels = () => {
      this.labelled = !this.labelled;
      this.redraw();
    };
    const hint = this.content.expandable ? "Click a node to ask · double-click for more neighbours" : "Click a node to ask";
    this.tools.replaceChildren(
      element("span", "lcd-hint", this.content.clickable && this.panels.length === 1 ? hint : ""),
      tool("Zoom in", zoom(1.4), "in"),
      tool("Zoom out", zoom(1 / 1.4), "out"),
      tool("Fit to the frame", () => this.moveCamera(HOME), "fit"),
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
    clearTimeout(this.asking);
    const isSecond = detail === 2 && this.lastClick;
    if (isSecond) {
      if (this.content.expandable) this.send({ ...this.lastClick, kind: "expand" });
      return;
    }
    this.lastClick = null;
    if (node === null || !this.content.clickable) return;
    const { ids, lineage } = this.geometry;
    this.lastClick = { kind: "click", node: ids[node], shift: shiftKey, lineage };
    this.send(this.lastClick);
  }

  hover(node, panel) {
    if (node === this.hovered) return;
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

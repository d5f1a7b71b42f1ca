/**
 * One drawing. vis-network gives it panning, zooming and dragging; the painter draws it.
 * The picture lies on a canvas under vis-network's, so that a hover or a press does not repaint it.
 */
import { element } from "./dom.js";
import { legendElements } from "./legend.js";
import { memberRadius, paint, paintHover, radiusOf } from "./painter.js";
import { CanvasPen } from "./pens.js";

const CLICK_SLACK = 5;
const MOST_STRETCH = 1.4;

export class Panel {
  /** @param {import("./board.js").Board} board */
  constructor(board) {
    this.board = board;
    this.stretch = [1, 1];
    this.stage = element("div", "lcd-stage");
    this.title = element("div", "lcd-title");
    this.subtitle = element("div", "lcd-subtitle");
    this.legend = element("div", "lcd-legend");
    this.status = element("div", "lcd-status");
    this.status.role = "status";
    const heading = element("div", "lcd-heading", this.title, this.subtitle);
    this.root = element("div", "lcd-panel", this.stage, heading, this.legend, this.status);
    this.root.dataset.testid = "lcd-panel";
    this.root.nodePosition = (name) => this.nodePosition(name);
    this.root.nodeNames = () => this.sheet?.geometry.names ?? [];

    this.handles = new vis.DataSet();
    this.network = new vis.Network(this.stage, { nodes: this.handles }, this.options());
    this.paper = element("canvas", "lcd-paper");
    this.stage.prepend(this.paper);
    this.stage.role = "img";
    this.listen();
    this.resizing = new ResizeObserver(() => this.resize());
    this.resizing.observe(this.stage);
  }

  options() {
    // vis-network's nodes are invisible handles, as large as the nodes that the painter draws.
    const ctxRenderer = ({ id }) => {
      const side = (2 * (this.sheet?.radii[this.board.placeOf.get(id)] ?? 1) + 2) / this.scale;
      return { drawNode() {}, nodeDimensions: { width: side, height: side } };
    };
    return {
      autoResize: false,
      physics: false,
      layout: { improvedLayout: false },
      nodes: { shape: "custom", ctxRenderer },
    };
  }

  listen() {
    const { board, network, stage } = this;
    network.on("beforeDrawing", () => this.measure());
    network.on("afterDrawing", (context) => this.paintOn(context));
    network.on("zoom", () => board.moveCamera(this.readCamera()));
    network.on("dragging", ({ nodes }) => {
      if (nodes.length) board.moveNode(nodes[0], this.unstretched(network.getPosition(nodes[0])));
      // vis-network reports a pan before it applies it.
      else queueMicrotask(() => board.moveCamera(this.readCamera()));
    });
    network.on("release", () => network.unselectAll());

    let pressed = null;
    stage.addEventListener("pointerdown", (event) => (pressed = event), true);
    stage.addEventListener("click", (event) => {
      const travel = pressed ? Math.hypot(event.x - pressed.x, event.y - pressed.y) : 0;
      if (travel <= CLICK_SLACK) board.click(this.nodeAt(event), event);
    });
    stage.addEventListener("pointermove", (event) => board.hover(event.buttons ? null : this.nodeAt(event), this));
    stage.addEventListener("pointerleave", () => board.hover(null, this));
  }

  get insets() {
    const isOneOfSeveral = this.board.panels.length > 1;
    // They never depend on the legend's rows, so that no node moves from one stage to the next.
    if (this.width < 520) return { top: 64, bottom: isOneOfSeveral ? 84 : 104 };
    return isOneOfSeveral && this.height < 460 ? { top: 48, bottom: 58 } : { top: 72, bottom: 78 };
  }

  /** Pixels to a unit of the layout at which the frame just fits, across and down. */
  get fits() {
    const { top, bottom } = this.insets;
    const side = this.width < 520 ? 24 : 52;
    const room = [this.width - 2 * side, this.height - top - bottom];
    return room.map((length, axis) => Math.max(0.05, length / STYLE.frame[axis]));
  }

  get fittingScale() {
    return Math.min(...this.fits);
  }

  /** A point of the layout in vis-network's units, which are stretched a little to fill the panel. */
  stretched({ x, y }) {
    return { x: x * this.stretch[0], y: y * this.stretch[1] };
  }

  unstretched({ x, y }) {
    return { x: x / this.stretch[0], y: y / this.stretch[1] };
  }

  get scale() {
    return this.fittingScale * this.board.camera.zoom;
  }

  /** How far the middle of the free area lies below the middle of the canvas. */
  get drop() {
    return (this.insets.top - this.insets.bottom) / 2;
  }

  readCamera() {
    const { x, y } = this.network.getViewPosition();
    const scale = this.network.getScale();
    return { ...this.unstretched({ x, y: y + this.drop / scale }), zoom: scale / this.fittingScale };
  }

  applyCamera() {
    if (!this.width) return;
    const { x, y } = this.stretched(this.board.camera);
    this.network.moveTo({ position: { x, y: y - this.drop / this.scale }, scale: this.scale });
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!width || !height || (width === this.width && height === this.height)) return;
    [this.width, this.height] = [width, height];
    this.stretch = this.fits.map((fit) => Math.min(fit / this.fittingScale, MOST_STRETCH));
    this.network.setSize(`${width}px`, `${height}px`);
    Object.assign(this.paper.style, { width: `${width}px`, height: `${height}px` });
    this.handles.clear();
    this.syncHandles();
    this.applyCamera();
    this.network.redraw();
  }

  /** Take a new picture, and paint it at once. */
  show(picture) {
    this.picture = picture;
    this.title.textContent = picture.title;
    this.subtitle.textContent = this.subtitle.title = picture.subtitle;
    this.status.textContent = picture.status;
    this.stage.ariaLabel = `Graph drawing. ${picture.title}. ${picture.subtitle}`;
    this.root.classList.toggle("lcd-pending", picture.pending);
    const legend = JSON.stringify([picture.legend, this.board.theme]);
    if (legend !== this.shownLegend) this.legend.replaceChildren(...legendElements(picture.legend, this.board.theme));
    this.shownLegend = legend;
    if (this.width) this.network.redraw();
    else this.resize();
  }

  /** Give vis-network a handle for each node of the board's geometry. */
  syncHandles() {
    const { board, handles } = this;
    if (!this.width) return;
    if (this.lineage !== board.geometry.lineage) handles.clear();
    this.lineage = board.geometry.lineage;
    handles.remove(handles.getIds().filter((id) => !board.placeOf.has(id)));
    const held = new Set(handles.getIds());
    handles.add(board.geometry.ids.filter((id) => !held.has(id)).map((id) => ({ id, ...this.stretched(board.pointOf(id)) })));
  }

  /** Work out where each node is on the screen. The sheet is replaced only if it would differ. */
  measure() {
    const { geometry, camera, labelled, dragCount } = this.board;
    const { picture, width, height, scale, insets, drop } = this;
    if (!picture || !width) return;
    const basis = [geometry, camera, labelled, dragCount, picture, width, height];
    if (this.sheet && basis.every((part, at) => part === this.basis[at])) return;
    this.basis = basis;
    const points = geometry.ids.map((id) => this.board.pointOf(id));
    const radius = memberRadius(geometry, scale);
    const sizes = picture.looks.map((look) => radiusOf(look, radius, geometry));
    this.sheet = {
      ...{ geometry, picture, width, height, insets, radius, labelled, zoom: camera.zoom },
      xs: points.map(({ x }) => width / 2 + (x - camera.x) * scale * this.stretch[0]),
      ys: points.map(({ y }) => height / 2 + drop + (y - camera.y) * scale * this.stretch[1]),
      radii: picture.lookOf.map((look) => sizes[look]),
    };
  }

  paintOn(context) {
    if (!this.sheet) return;
    const { theme, hovered } = this.board;
    const { paper, sheet } = this;
    const { width, height } = context.canvas;
    const draw = (target, strokes) => {
      target.save();
      target.setTransform(width / this.width, 0, 0, width / this.width, 0, 0);
      strokes(new CanvasPen(target));
      target.restore();
    };
    const isResized = paper.width !== width || paper.height !== height;
    if (isResized) Object.assign(paper, { width, height });
    if (isResized || sheet !== this.painted) {
      paper.getContext("2d").clearRect(0, 0, width, height);
      draw(paper.getContext("2d"), (pen) => paint(pen, sheet, theme));
      this.painted = sheet;
    }
    if (hovered !== null) draw(context, (pen) => paintHover(pen, sheet, hovered, theme));
    const query = this.picture.pending ? undefined : this.picture.query;
    if (query === undefined) delete this.root.dataset.query;
    else if (query !== this.root.dataset.query) this.root.dataset.query = query;
  }

  /** The place in the view of the node under a pointer, or null. */
  nodeAt({ clientX, clientY }) {
    if (!this.sheet) return null;
    const { left, top } = this.stage.getBoundingClientRect();
    const { xs, ys, radii } = this.sheet;
    let [nearest, least] = [null, Infinity];
    radii.forEach((radius, node) => {
      const distance = Math.hypot(xs[node] + left - clientX, ys[node] + top - clientY);
      if (distance <= radius + CLICK_SLACK && distance < least) [nearest, least] = [node, distance];
    });
    return nearest;
  }

  /** Where a node is, in viewport pixels, or null if it is not drawn. */
  nodePosition(name) {
    this.measure();
    const node = this.sheet?.geometry.names.indexOf(String(name)) ?? -1;
    if (node < 0) return null;
    const { left, top } = this.stage.getBoundingClientRect();
    return { x: left + this.sheet.xs[node], y: top + this.sheet.ys[node] };
  }

  destroy() {
    this.resizing.disconnect();
    this.network.destroy();
    this.root.remove();
  }
}

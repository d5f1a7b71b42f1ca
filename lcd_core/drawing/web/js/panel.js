/**
 * One drawing. vis-network gives it panning, zooming and dragging; the painter draws it.
 * The picture lies on a canvas under vis-network's, so that a hover or a press does not repaint it.
 */
import { element } from "./dom.js";
import { Glide } from "./glide.js";
import { edgeAt, paintHoveredEdge, paintHoveredNode } from "./hover.js";
import { legendElements } from "./legend.js";
import { paint } from "./painter.js";
import { CanvasPen } from "./pens.js";
import { fitOf, sheetOf } from "./sheet.js";

const CLICK_SLACK = 5;
const LEGEND_GAP = 18;
const NARROW = 520;

export class Panel {
  hoveredEdge = null;
  legendHeight = 0;

  /** @param {import("./board.js").Board} board */
  constructor(board) {
    this.board = board;
    this.stage = element("div", "lcd-stage");
    this.title = element("div", "lcd-title");
    this.subtitle = element("div", "lcd-subtitle");
    this.facts = element("div", "lcd-scores");
    this.legend = element("div", "lcd-legend");
    this.status = element("div", "lcd-status");
    this.status.role = "status";
    const heading = element("div", "lcd-heading", this.title, this.subtitle);
    this.root = element("div", "lcd-panel", this.stage, heading, this.facts, this.legend, this.status);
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
    // vis-network's only node is an invisible handle, put under the pointer when a node is pressed.
    const ctxRenderer = () => {
      const side = (2 * (this.handleRadius + CLICK_SLACK)) / this.scale;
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
    stage.addEventListener("pointerdown", (event) => this.offerHandle(this.nodeAt((pressed = event))), true);
    stage.addEventListener("click", (event) => {
      const travel = pressed ? Math.hypot(event.x - pressed.x, event.y - pressed.y) : 0;
      if (travel <= CLICK_SLACK) board.click(this.nodeAt(event), event);
    });
    stage.addEventListener("pointermove", (event) => this.hover(event.buttons ? null : event));
    stage.addEventListener("pointerleave", () => this.hover(null));
  }

  offerHandle(node) {
    this.handles.clear();
    if (node === null || this.glide) return;
    const id = this.sheet.geometry.ids[node];
    this.handleRadius = this.sheet.radii[node];
    this.handles.add({ id, ...this.stretched(this.board.pointOf(id)) });
    this.redraw();
  }

  hover(event) {
    const node = event && this.nodeAt(event);
    this.board.hover(node, this);
    const isOnEdges = event && node === null && this.sheet?.picture.weights;
    const edge = isOnEdges ? edgeAt(this.sheet, ...this.pointAt(event)) : null;
    if (edge === this.hoveredEdge) return;
    this.hoveredEdge = edge;
    if (edge !== null) this.board.tooltip.showEdge(this, edge, ...this.pointAt(event));
    else if (node === null) this.board.tooltip.hide();
    this.board.redraw();
  }

  /** They leave room for a usual legend, so that no node moves from one stage to the next. */
  get insets() {
    const { panels } = this.board;
    const legend = Math.max(...panels.map((panel) => panel.legendHeight)) + LEGEND_GAP;
    if (panels.length > 1 || this.picture?.hasPicker) return { top: this.width < NARROW ? 94 : 72, side: 44, bottom: Math.max(42, legend) };
    if (this.width < NARROW) return { top: 76, side: 26, bottom: Math.max(92, legend) };
    return { top: 72, side: 52, bottom: Math.max(74, legend) };
  }

  /** A point of the layout in vis-network's units, which are stretched a little to fill the panel. */
  stretched({ x, y }) {
    const { scale, factors } = this.fit;
    return { x: (x * factors[0]) / scale, y: (y * factors[1]) / scale };
  }

  unstretched({ x, y }) {
    const { scale, factors } = this.fit;
    return { x: (x * scale) / factors[0], y: (y * scale) / factors[1] };
  }

  get fit() {
    return fitOf(this.width, this.height, this.insets);
  }

  get scale() {
    return this.fit.scale * this.board.camera.zoom;
  }

  /** How far the middle of the free area lies below the middle of the canvas. */
  get drop() {
    return (this.insets.top - this.insets.bottom) / 2;
  }

  readCamera() {
    const { x, y } = this.network.getViewPosition();
    const scale = this.network.getScale();
    return { ...this.unstretched({ x, y: y + this.drop / scale }), zoom: scale / this.fit.scale };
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
    this.network.setSize(`${width}px`, `${height}px`);
    Object.assign(this.paper.style, { width: `${width}px`, height: `${height}px` });
    this.measureLegend();
    this.redraw();
  }

  /** Linked panels keep the room of the tallest legend, so that their nodes stay in line. */
  measureLegend() {
    this.legendHeight = this.legend.offsetHeight;
    for (const panel of this.board.panels) panel.applyCamera();
  }

  /** Take a new picture. The board paints it once all of its panels have theirs. */
  show(picture) {
    this.picture = picture;
    this.hoveredEdge = null;
    this.title.textContent = picture.title;
    this.subtitle.textContent = this.subtitle.title = picture.subtitle;
    const fact = ([label, value]) => element("span", "", element("strong", "", value), element("span", "", label));
    this.facts.replaceChildren(...picture.facts.map(fact));
    this.status.textContent = picture.status;
    this.stage.ariaLabel = `Graph drawing. ${picture.title}. ${picture.subtitle}`;
    this.root.classList.toggle("lcd-pending", picture.pending);
    this.root.classList.toggle("lcd-picked", picture.hasPicker);
    const legend = JSON.stringify([picture.legend, this.board.theme]);
    if (legend !== this.shownLegend) {
      this.legend.replaceChildren(...legendElements(picture.legend, this.board.theme));
      this.measureLegend();
    }
    this.shownLegend = legend;
  }

  redraw() {
    if (this.width) this.network.redraw();
    else this.resize();
  }

  /** Work out where each node is on the screen. The sheet is replaced only if it would differ. */
  measure() {
    const { geometry, camera, labelled, dragCount } = this.board;
    const { picture, width, height, insets } = this;
    if (!picture || !width) return;
    const basis = [geometry, camera, labelled, dragCount, picture, width, height, insets.top, insets.bottom];
    if (this.sheet && basis.every((part, at) => part === this.basis[at])) return;
    this.basis = basis;
    const points = geometry.ids.map((id) => this.board.pointOf(id));
    this.sheet = { ...sheetOf(geometry, picture, points, { width, height, insets, camera }), labelled };
    if (geometry.token !== this.painted?.geometry.token) this.glide = Glide.between(this.painted, this.sheet);
  }

  paintOn(context) {
    if (!this.sheet) return;
    const { theme, hovered } = this.board;
    const { paper } = this;
    const gliding = this.glide?.now(this.sheet);
    const sheet = gliding ?? this.sheet;
    if (gliding) this.board.redraw();
    else this.glide = null;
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
    if (hovered !== null) draw(context, (pen) => paintHoveredNode(pen, sheet, hovered, theme));
    if (this.hoveredEdge !== null) draw(context, (pen) => paintHoveredEdge(pen, sheet, this.hoveredEdge, theme));
    const query = this.picture.pending ? undefined : this.picture.query;
    if (query === undefined) delete this.root.dataset.query;
    else if (query !== this.root.dataset.query) this.root.dataset.query = query;
  }

  pointAt({ clientX, clientY }) {
    const { left, top } = this.stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** The place in the view of the node that is seen under a pointer, or null. */
  nodeAt(event) {
    if (!this.sheet) return null;
    const [x, y] = this.pointAt(event);
    const { xs, ys, radii } = this.glide ? this.painted : this.sheet;
    let [nearest, least] = [null, Infinity];
    radii.forEach((radius, node) => {
      const distance = Math.hypot(xs[node] - x, ys[node] - y);
      if (distance <= radius + CLICK_SLACK && distance < least) [nearest, least] = [node, distance];
    });
    return nearest;
  }

  /** Where a node is, in viewport pixels, or null if it is not drawn. A glide ends at once. */
  nodePosition(name) {
    this.measure();
    if (this.glide) {
      this.glide = null;
      this.redraw();
    }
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

/** A ring over one node of each panel. It is an element, so it costs no repaint of the picture. */
import { element } from "./dom.js";

export class Marker {
  /** The node's id in the graph, or null. */
  id = null;
  rings = new WeakMap();

  /** @param {import("./board.js").Board} board */
  constructor(board, className) {
    [this.board, this.className] = [board, className];
  }

  /** It follows the node frame by frame, through pans, zooms and glides. */
  moveTo(id) {
    this.id = id;
    cancelAnimationFrame(this.frame);
    const node = this.board.placeOf.get(id);
    for (const panel of this.board.panels) this.place(panel, node);
    if (node !== undefined && this.board.root.isConnected) this.frame = requestAnimationFrame(() => this.moveTo(id));
  }

  place(panel, node) {
    if (!this.rings.has(panel)) this.rings.set(panel, panel.root.appendChild(element("div", `lcd-marker ${this.className}`)));
    const ring = this.rings.get(panel);
    const sheet = node === undefined ? null : panel.glide ? panel.painted : panel.sheet;
    const reach = sheet && 1.2 * sheet.radii[node] + 5;
    const style = sheet ? `left: ${sheet.xs[node] - reach}px; top: ${sheet.ys[node] - reach}px; width: ${2 * reach}px` : "display: none";
    if (style !== ring.getAttribute("style")) ring.setAttribute("style", style);
  }
}

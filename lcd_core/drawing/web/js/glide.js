/** Nodes on their way from one layout to the next. */

const GLIDE_MS = 320;

export class Glide {
  /** The glide between two sheets, or null if no node that is on both would move. */
  static between(before, after) {
    if (!before || matchMedia("(prefers-reduced-motion: reduce)").matches) return null;
    const placeOf = new Map(before.geometry.names.map((name, place) => [name, place]));
    const origins = after.geometry.names.map((name) => placeOf.get(name));
    const moves = (origin, node) =>
      origin !== undefined && Math.hypot(before.xs[origin] - after.xs[node], before.ys[origin] - after.ys[node]) > 3;
    if (!origins.some(moves)) return null;
    const startOf = (axis) => origins.map((origin, node) => before[axis][origin] ?? after[axis][node]);
    return new Glide(startOf("xs"), startOf("ys"));
  }

  constructor(xs, ys) {
    this.start = { xs, ys };
    this.began = performance.now();
  }

  /** The sheet as it is now, or null once the nodes have arrived. Labels wait until then. */
  now(sheet) {
    const time = (performance.now() - this.began) / GLIDE_MS;
    if (time >= 1) return null;
    const share = time * time * (3 - 2 * time);
    const along = (axis) => this.start[axis].map((from, node) => from + (sheet[axis][node] - from) * share);
    return { ...sheet, xs: along("xs"), ys: along("ys"), labelled: false, picture: { ...sheet.picture, outlines: [] } };
  }
}

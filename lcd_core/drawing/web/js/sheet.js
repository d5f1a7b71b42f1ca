/**
 * A picture fitted into a box: where each node is, and how large. Its twin is sheet.py.
 *
 * @typedef {{top: number, side: number, bottom: number}} Insets kept clear around the frame
 * @typedef {object} Sheet
 * @property {object} geometry names, labels, degrees and edges, from view.py
 * @property {object} picture from picture.py
 * @property {number} width
 * @property {number} height
 * @property {Insets} insets
 * @property {number} scale pixels to a unit of the layout
 * @property {number[]} factors the same across and down, stretched a little to fill the box
 * @property {number} growth the factor on the picture's radii
 * @property {number} fade the factor on the opacity of edges and arrows
 * @property {object[]} looks one for each node
 * @property {number[]} xs
 * @property {number[]} ys
 * @property {number[]} radii
 */

/** The scale and the factors at which the frame just fits. */
export function fitOf(width, height, { top, side, bottom }) {
  const room = [width - 2 * side, height - top - bottom];
  const fits = room.map((length, axis) => Math.max(0.05, length / STYLE.frame[axis]));
  const scale = Math.min(...fits);
  return { scale, factors: fits.map((fit) => Math.min(fit, STYLE.mostStretch * scale)) };
}

/** @returns {Sheet} */
export function sheetOf(geometry, picture, points, { width, height, insets, camera }) {
  const fit = fitOf(width, height, insets);
  const scale = fit.scale * camera.zoom;
  const factors = fit.factors.map((factor) => factor * camera.zoom);
  const growth = Math.min(Math.sqrt(scale), picture.room * scale, STYLE.mostGrowth);
  const looks = picture.lookOf.map((number) => picture.looks[number]);
  const middle = (height + insets.top - insets.bottom) / 2;
  return {
    ...{ geometry, picture, width, height, insets, scale, factors, growth, looks },
    zoom: camera.zoom,
    fade: Math.min(1, Math.max(picture.leastFade, scale / STYLE.roomyScale)),
    xs: points.map(({ x }) => width / 2 + (x - camera.x) * factors[0]),
    ys: points.map(({ y }) => middle + (y - camera.y) * factors[1]),
    radii: looks.map(({ radius }) => radius * growth),
  };
}

export function isInSight({ xs, ys, width, height }, node) {
  return xs[node] > -40 && xs[node] < width + 40 && ys[node] > -40 && ys[node] < height + 40;
}

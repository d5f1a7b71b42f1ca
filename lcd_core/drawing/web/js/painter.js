/** Paints a sheet with a pen. Its twin is painter.py, and neither decides a look. */
import { labelsOn } from "./labels.js";
import { isInSight } from "./sheet.js";

const [FORWARD, BACKWARD] = [1, 2];

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const inTheme = (colour, theme) => theme[colour] ?? colour;
const faded = (ink, { fade }) => ({ ...ink, alpha: ink.alpha * fade });
const resolvedInks = new WeakMap();

function shaded(colour, share, theme) {
  const ends = channels(theme.ink);
  const parts = channels(colour).map((part, at) => Math.round(part + (ends[at] - part) * share));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

/** An ink with its colours as "#rrggbb". */
function resolved(ink, theme) {
  if (resolvedInks.get(ink)?.theme !== theme) {
    const stroke = inTheme(ink.stroke, theme);
    const colours = { fill: inTheme(ink.fill, theme), stroke: ink.shade ? shaded(stroke, ink.shade, theme) : stroke };
    resolvedInks.set(ink, { width: 1, alpha: 1, ...ink, ...colours, theme });
  }
  return resolvedInks.get(ink);
}

/** @param {import("./sheet.js").Sheet} sheet */
export function paint(pen, sheet, theme) {
  const { picture, xs, ys, looks, growth } = sheet;
  for (const outline of picture.outlines) paintOutline(pen, sheet, outline, theme);
  paintEdges(pen, sheet, theme);
  const middles = picture.arrows.map((arrow) => paintArrow(pen, sheet, arrow, theme));
  for (const node of picture.labels.order.toReversed()) {
    if (isInSight(sheet, node)) paintCoats(pen, looks[node].coats, xs[node], ys[node], growth, theme);
  }
  if (sheet.labelled === false) return;
  for (const { text, x, y, type, leader } of labelsOn(sheet, middles)) {
    if (leader) pen.lines(leader, resolved(STYLE.labels.leader, theme));
    pen.text(text, x, y, { ...type, colour: inTheme(type.colour, theme), halo: inTheme(type.halo, theme) });
  }
}

export function paintCoats(pen, coats, x, y, growth, theme) {
  for (const coat of coats) {
    const [radius, ink] = [coat.radius * growth, resolved(coat.ink, theme)];
    const [across, down] = [x + (coat.x ?? 0) * growth, y + (coat.y ?? 0) * growth];
    if (coat.shape === "text") pen.text(coat.text, across, down, { size: radius, colour: ink.fill, bold: true });
    else if (coat.shape === "line") pen.lines([across - radius, down, across + radius, down], ink);
    else if (coat.shape === "circle" && !coat.slices) pen.circle(across, down, radius, ink);
    else pen.polygons([cornersOf(coat).map(([right, below]) => [across + right * radius, down + below * radius])], ink);
  }
}

function cornersOf({ shape, part = 0, slices = 1 }) {
  const outline = STYLE.outlines[shape];
  if (slices === 1) return outline;
  const [first, last] = [part, part + 1].map((cut) => Math.floor((outline.length * cut) / slices));
  return [[0, 0], ...[...outline, outline[0]].slice(first, last + 1)];
}

function paintOutline(pen, { xs, ys, factors }, outline, theme) {
  const loops = outline.loops.map((loop) =>
    Array.from({ length: loop.length / 3 }, (_, at) => {
      const [node, right, below] = loop.slice(3 * at, 3 * at + 3);
      return [xs[node] + right * factors[0], ys[node] + below * factors[1]];
    }),
  );
  for (const ink of outline.inks) pen.polygons(loops, resolved(ink, theme));
}

function paintEdges(pen, sheet, theme) {
  const { geometry, picture, xs, ys, width, height } = sheet;
  const byInk = picture.inks.map(() => []);
  picture.inkOf.forEach((number, edge) => {
    const [u, v] = [geometry.edges[2 * edge], geometry.edges[2 * edge + 1]];
    if (Math.max(xs[u], xs[v]) < 0 || Math.min(xs[u], xs[v]) > width) return;
    if (Math.max(ys[u], ys[v]) < 0 || Math.min(ys[u], ys[v]) > height) return;
    byInk[number].push([u, v, picture.directions?.[edge]]);
  });
  byInk.forEach((edges, number) => {
    const ink = faded(resolved(picture.inks[number], theme), sheet);
    const ends = [];
    for (const [u, v] of edges) ends.push(xs[u], ys[u], xs[v], ys[v]);
    pen.lines(ends, ink);
    if (!picture.directions) return;
    const forwards = edges.filter(([, , ways]) => ways & FORWARD);
    const backwards = edges.filter(([, , ways]) => ways & BACKWARD).map(([u, v]) => [v, u]);
    const length = 0.7 * picture.head * sheet.growth + ink.width;
    const heads = [...forwards, ...backwards].map(([from, to]) =>
      headOf(...[1.5 + length, 1.5].map((gap) => shortOf(sheet, to, [xs[from], ys[from]], gap))),
    );
    pen.polygons(heads, { fill: ink.stroke, alpha: Math.min(1, 1.6 * ink.alpha) });
  });
}

/** @returns {number[]} the middle of the arrow */
function paintArrow(pen, sheet, { start, end, ink, bend = 0 }, theme) {
  const { xs, ys, growth } = sheet;
  const [across, down] = [xs[end] - xs[start], ys[end] - ys[start]];
  const swing = (bend * growth) / (Math.hypot(across, down) || 1);
  const control = [xs[start] + across / 2 - down * swing, ys[start] + down / 2 + across * swing];
  const first = shortOf(sheet, start, control, 0);
  const [base, tip] = [2.5 + sheet.picture.head * growth, 2.5].map((gap) => shortOf(sheet, end, control, gap));
  const line = faded(resolved(ink, theme), sheet);
  pen.curve(first, control, base, line);
  pen.polygons([headOf(base, tip)], { fill: line.stroke, alpha: line.alpha });
  return [0, 1].map((axis) => (first[axis] + 2 * control[axis] + base[axis]) / 4);
}

/** The point `gap` outside a node, on its way towards another. */
export function shortOf({ xs, ys, radii }, node, [x, y], gap) {
  const [across, down] = [x - xs[node], y - ys[node]];
  const share = (radii[node] + gap) / Math.max(Math.hypot(across, down), 1e-9);
  return [xs[node] + across * share, ys[node] + down * share];
}

function headOf([x, y], tip) {
  const [right, below] = [0.42 * (tip[1] - y), -0.42 * (tip[0] - x)];
  return [tip, [x + right, y + below], [x - right, y - below]];
}

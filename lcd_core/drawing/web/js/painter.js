/**
 * Paints one picture with a pen, in screen pixels. scene/picture.py says how each node looks.
 *
 * @typedef {object} Sheet
 * @property {object} geometry names, labels, degrees and edges
 * @property {object} picture
 * @property {number[]} xs
 * @property {number[]} ys
 * @property {number[]} radii
 * @property {number} radius that of an ordinary member
 * @property {number} width
 * @property {number} height
 * @property {{top: number, bottom: number}} insets kept clear for the title and the legend
 * @property {number} zoom
 * @property {boolean} labelled
 */
import { Room, shortened } from "./labels.js";
import { textWidth } from "./pens.js";

const PLAIN_EDGE = -1;
const DOTTED_EDGE = -2;
const SMALLEST_TYPE = 7.5;
const CROWD = 150;

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const isMarked = (look) => look.fills.length > 0 || look.ring !== "" || look.large;

export const resolved = (colour, theme) => theme[colour] ?? colour;

function mixed(colour, other, share) {
  const ends = channels(other);
  const parts = channels(colour).map((part, at) => Math.round(part + (ends[at] - part) * share));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

/** A colour for lines: a little nearer the ink than the fill that it goes with. */
export const lineColour = (colour, theme) => mixed(resolved(colour, theme), theme.ink, 0.2);

function typeColour(look, theme) {
  if (look.fills.length === 0) return theme.muted;
  const lightness = look.fills.map((fill) => {
    const [red, green, blue] = channels(resolved(fill, theme));
    return 0.3 * red + 0.59 * green + 0.11 * blue;
  });
  return lightness.reduce((a, b) => a + b) / lightness.length < 135 ? "#ffffff" : "#14202b";
}

/** The radius of an ordinary member. Zooming in opens gaps faster than it grows nodes. */
export function memberRadius(geometry, scale) {
  const roomy = geometry.spacing * scale;
  return Math.max(1.5, Math.min(0.36 * roomy, 2.1 * Math.sqrt(roomy), 22));
}

export function radiusOf(look, radius, geometry) {
  if (look.query) return Math.max(1.2 * radius, 8);
  if (look.large) return Math.max(1.3 * radius, 6);
  const isContext = !isMarked(look) && (geometry.ids.length > CROWD || !geometry.whole);
  if (isContext) return (look.shape === "circle" ? 0.6 : 0.8) * radius;
  return !isMarked(look) && geometry.ids.length > CROWD / 2 ? 0.82 * radius : radius;
}

/** @param {Sheet} sheet */
export function paint(pen, sheet, theme) {
  const { picture, xs, ys, radii, width, height } = sheet;
  const lookAt = (node) => picture.looks[picture.lookOf[node]];
  const rank = (node) => {
    const look = lookAt(node);
    return 4 * look.query + 2 * (look.large || look.ring !== "") + isMarked(look);
  };
  const { degrees } = sheet.geometry;
  const nodes = [...xs.keys()]
    .filter((node) => xs[node] > -40 && xs[node] < width + 40 && ys[node] > -40 && ys[node] < height + 40)
    .sort((a, b) => rank(b) - rank(a) || degrees[b] - degrees[a]);

  paintEdges(pen, sheet, theme);
  const middles = picture.arrows.map((arrow) => paintArrow(pen, sheet, arrow, theme));
  for (const node of nodes.toReversed()) paintNode(pen, xs[node], ys[node], radii[node], lookAt(node), theme);

  const room = new Room(width, height);
  room.take(width / 2, 0, width, 2 * sheet.insets.top - 24);
  room.take(width / 2, height, width, 2 * sheet.insets.bottom - 24);
  for (const node of nodes) room.take(xs[node], ys[node], 1.9 * radii[node], 1.9 * radii[node]);
  paintArrowTexts(pen, picture.arrows, middles, room, theme);
  if (sheet.labelled) paintLabels(pen, sheet, nodes, lookAt, room, theme);
}

function paintEdges(pen, { geometry, picture, xs, ys, radius, width, height }, theme) {
  const byKind = new Map();
  const { edges } = geometry;
  picture.edgeKinds.forEach((kind, edge) => {
    const [u, v] = [edges[2 * edge], edges[2 * edge + 1]];
    if (Math.max(xs[u], xs[v]) < 0 || Math.min(xs[u], xs[v]) > width) return;
    if (Math.max(ys[u], ys[v]) < 0 || Math.min(ys[u], ys[v]) > height) return;
    if (!byKind.has(kind)) byKind.set(kind, []);
    byKind.get(kind).push(xs[u], ys[u], xs[v], ys[v]);
  });
  // The more lines there are, the fainter each. Lines under a pixel wide are also far faster.
  const fade = (ends, full) => clamp(Math.sqrt((4 * full) / ends.length), 0.16, 1);
  const underArrows = picture.arrows.length > 0 ? 0.6 : 1;
  for (const [kind, ends] of [...byKind].sort(([a], [b]) => a - b)) {
    if (kind === PLAIN_EDGE) {
      pen.lines(ends, { stroke: theme.edge, width: 0.9, alpha: 0.5 * fade(ends, 150) });
    } else if (kind === DOTTED_EDGE) {
      pen.lines(ends, { stroke: theme.muted, width: 0.99, alpha: fade(ends, 100), dotted: true });
    } else {
      const stroke = resolved(picture.edgeColours[kind], theme);
      const thickness = ends.length > 2400 ? 0.99 : clamp(radius / 8, 0.99, 2);
      pen.lines(ends, { stroke, width: thickness, alpha: 0.8 * underArrows * fade(ends, 250) });
    }
  }
}

/** @returns {number[]} the middle of the arrow */
function paintArrow(pen, { xs, ys, radii, radius, picture }, [from, to, colour, bend], theme) {
  const [across, down] = [xs[to] - xs[from], ys[to] - ys[from]];
  const swing = (bend * clamp(1.5 * radius, 8, 24)) / (Math.hypot(across, down) || 1);
  const control = [xs[from] + across / 2 - down * swing, ys[from] + down / 2 + across * swing];
  const short = (node, gap) => {
    const [x, y] = [control[0] - xs[node], control[1] - ys[node]];
    const share = (radii[node] + gap) / (Math.hypot(x, y) || 1);
    return [xs[node] + x * share, ys[node] + y * share];
  };
  const many = picture.arrows.length > 60;
  const head = clamp(0.62 * radius, 5, 11) * (many ? 0.8 : 1);
  const gap = 0.14 * radius + 1;
  const [start, base, tip] = [short(from, 0), short(to, gap + head), short(to, gap)];
  const stroke = lineColour(colour, theme);
  pen.curve(start, control, base, { stroke, width: many ? 0.99 : head / 5, alpha: many ? 0.7 : 1 });
  paintHead(pen, base, tip, stroke);
  return [0, 1].map((axis) => (start[axis] + 2 * control[axis] + base[axis]) / 4);
}

export function paintHead(pen, [x, y], tip, fill) {
  const [right, below] = [0.42 * (tip[1] - y), -0.42 * (tip[0] - x)];
  pen.polygon([tip, [x + right, y + below], [x - right, y - below]], { fill });
}

export function paintNode(pen, x, y, radius, look, theme) {
  const outline = STYLE.outlines[look.shape];
  const scaled = (points, size) => points.map(([right, below]) => [x + right * size, y + below * size]);
  const shape = (size, ink) =>
    look.shape === "circle" ? pen.circle(x, y, size, ink) : pen.polygon(scaled(outline, size), ink);
  const fills = look.fills.map((fill) => resolved(fill, theme));
  const line = clamp(radius / 12, 0.8, 1.3);

  if (look.query) shape(radius + clamp(0.4 * radius, 5, 8), { fill: fills[0], alpha: 0.2 });
  if (look.ring) {
    const width = clamp(radius / 6, 1.5, 2.6);
    shape(radius + 1.3 * width, { fill: theme.paper, stroke: lineColour(look.ring, theme), width });
  }
  if (fills.length > 1) {
    const cut = (slice) => Math.round((slice * outline.length) / fills.length);
    fills.forEach((fill, slice) => {
      const arc = [...outline, outline[0]].slice(cut(slice), cut(slice + 1) + 1);
      pen.polygon([[x, y], ...scaled(arc, radius)], { fill });
    });
    shape(radius, { stroke: theme.ink, width: line, alpha: 0.45 });
  } else {
    const stroke = fills.length ? mixed(fills[0], theme.ink, 0.35) : theme.border;
    shape(radius, { fill: fills[0] ?? theme.blank, stroke, width: line });
  }
  if (look.outline) shape(radius, { stroke: lineColour(look.outline, theme), width: 1.6 * line });
}

function paintArrowTexts(pen, arrows, middles, room, theme) {
  arrows.forEach(([, , , , text], number) => {
    const box = [...middles[number], textWidth(text, 10.5), 10];
    if (text && room.isFree(...box)) {
      room.take(...box);
      pen.text(text, ...middles[number], { size: 10.5, colour: theme.ink, halo: theme.paper });
    }
  });
}

/** A name goes inside its node if it fits. Other text goes beside, while there is room. */
function paintLabels(pen, { geometry, picture, xs, ys, radii, radius, zoom, width }, nodes, lookAt, room, theme) {
  const size = clamp(0.8 * radius, 9.5, 11.5);
  const isSmall = geometry.whole && nodes.length <= CROWD;
  let spare = (isSmall && width > 700 ? CROWD : width / 40) * zoom ** 2;
  for (const node of nodes) {
    const look = lookAt(node);
    const name = geometry.names[node];
    const inner = picture.numbers[node] ?? name;
    const span = (look.shape === "triangle" ? 1.35 : 1.65) * radii[node];
    const fitting = Math.min(clamp(0.85 * radii[node], 9, 14), span / textWidth(inner, 1, look.query));
    const fits = fitting >= SMALLEST_TYPE && radii[node] >= 6 && (inner.length <= 4 || inner !== name);
    if (fits) {
      const type = { size: Math.floor(2 * fitting) / 2, colour: typeColour(look, theme), bold: look.query };
      const onPie = look.fills.length > 1 && radii[node] >= 12 ? { colour: "#14202b", halo: "#ffffff" } : {};
      pen.text(inner, xs[node], ys[node], { ...type, ...onPie });
    }
    const label = geometry.labels?.[node] ?? name;
    const outer = fits || inner === name ? label : inner;
    const isWanted = isMarked(look) || isSmall || zoom > 1.5;
    if ((fits && outer === inner) || !isWanted || (spare <= 0 && !look.query)) continue;
    const text = shortened(outer, look.query ? 40 : Math.round(18 * Math.max(1, zoom)));
    const type = { size: size + look.query, colour: isMarked(look) ? theme.ink : theme.muted, bold: look.query };
    const reach = radii[node] * (look.ring ? 1.2 : 1);
    const place =
      room.beside(xs[node], ys[node], reach, textWidth(text, type.size, type.bold), type.size) ??
      (look.query ? [xs[node], ys[node] + reach + size] : null);
    if (place) {
      pen.text(text, ...place, { ...type, halo: theme.paper });
      room.take(...place, textWidth(text, type.size, type.bold), type.size);
      spare -= 1;
    }
  }
}

/** Pick out one node and its edges. This is for the screen alone. */
export function paintHover(pen, { geometry, xs, ys, radii }, node, theme) {
  const ends = [];
  const { edges } = geometry;
  for (let at = 0; at < edges.length; at++) {
    if (edges[at] !== node) continue;
    const other = edges[at ^ 1];
    const [across, down] = [xs[other] - xs[node], ys[other] - ys[node]];
    const length = Math.hypot(across, down) || 1;
    const along = (distance) => [xs[node] + (across * distance) / length, ys[node] + (down * distance) / length];
    ends.push(...along(radii[node] + 4), ...along(length - radii[other] - 1));
  }
  pen.lines(ends, { stroke: theme.ink, width: 0.99, alpha: 0.6 });
  pen.circle(xs[node], ys[node], 1.15 * radii[node] + 3, { stroke: theme.ink, width: 1.5, alpha: 0.8 });
}

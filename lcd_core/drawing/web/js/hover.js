/** What is under the pointer, and the marks that pick it out. These are for the screen alone. */
import { shortOf } from "./painter.js";

const EDGE_SLACK = 4;

/** Each drawn edge of a node, as its number and its other end. */
export function edgesOf({ geometry }, node) {
  const found = [];
  geometry.edges.forEach((end, at) => {
    if (end === node) found.push({ edge: at >> 1, other: geometry.edges[at ^ 1] });
  });
  return found;
}

/** The number of the edge nearest to a point of the sheet, or null if none is near. */
export function edgeAt({ geometry: { edges }, xs, ys }, x, y) {
  let [nearest, least] = [null, EDGE_SLACK];
  for (let at = 0; at < edges.length; at += 2) {
    const [u, v] = [edges[at], edges[at + 1]];
    const [across, down, right, below] = [xs[v] - xs[u], ys[v] - ys[u], x - xs[u], y - ys[u]];
    const share = Math.min(1, Math.max(0, (right * across + below * down) / (across * across + down * down)));
    const distance = Math.hypot(right - share * across, below - share * down);
    if (distance < least) [nearest, least] = [at / 2, distance];
  }
  return nearest;
}

function endsBetween(sheet, from, to) {
  const { xs, ys } = sheet;
  return [...shortOf(sheet, from, [xs[to], ys[to]], 3), ...shortOf(sheet, to, [xs[from], ys[from]], 1)];
}

export function paintHoveredNode(pen, sheet, node, theme) {
  const ends = edgesOf(sheet, node).flatMap(({ other }) => endsBetween(sheet, node, other));
  pen.lines(ends, { stroke: theme.ink, width: 0.99, alpha: 0.6 });
  pen.circle(sheet.xs[node], sheet.ys[node], 1.15 * sheet.radii[node] + 3, { stroke: theme.ink, width: 1.5, alpha: 0.8 });
}

export function paintHoveredEdge(pen, sheet, edge, theme) {
  const [u, v] = sheet.geometry.edges.slice(2 * edge, 2 * edge + 2);
  pen.lines(endsBetween(sheet, u, v), { stroke: theme.ink, width: 2, alpha: 0.8 });
}

/** Finds each label a place where it clearly belongs to its node. Its twin is labelling.py. */
import { textWidth } from "./pens.js";
import { isInSight } from "./sheet.js";

export function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("").trimEnd()}…` : text;
}

/** A name goes inside its node if it fits. Other text goes beside, while there is room. */
export function* labelsOn(sheet, arrowMiddles) {
  const { picture, geometry, xs, ys, looks, zoom } = sheet;
  const plan = picture.labels;
  const nodes = plan.order.filter((node) => isInSight(sheet, node));
  const room = new Room(sheet, nodes);
  for (const [number, { text }] of picture.arrows.entries()) {
    const [x, y] = arrowMiddles[number];
    if (text && room.takeFirst([[x, y]], [textWidth(text, 10.5) / 2, 5], 0, -1) >= 0) {
      yield { text, x, y, type: { size: 10.5, colour: "ink", halo: "paper" } };
    }
  }
  const share = Math.min(1, Math.max(0.3, (sheet.scale / STYLE.roomyScale) ** 3));
  const wanted = plan.wanted * share * Math.max(1, zoom ** 2);
  for (const [rank, node] of nodes.entries()) {
    const { query, prominence } = looks[node];
    let label = (geometry.labels ?? geometry.names)[node];
    const number = picture.numbers[node];
    const measured = number ?? plan.longest;
    const inside = measured && typeInside(sheet, node, measured);
    if (inside) yield { text: number ?? label, x: xs[node], y: ys[node], type: inside };
    else label = number ?? label;
    if (inside && number === undefined) continue;
    if (rank < wanted || query) {
      const size = plan.size + (query ? 1 : prominence ? 0 : -1);
      const type = { size, colour: prominence ? "ink" : "muted", bold: query, halo: "paper" };
      const text = shortened(label, Math.round(STYLE.labels.longest * (query ? 2 : Math.max(1, zoom))));
      yield* room.beside(node, text, type, rank < plan.leaders * share);
    }
  }
}

function typeInside({ looks, growth, radii }, node, text) {
  if (radii[node] < 6) return null;
  const { type, span } = looks[node];
  const fitting = (span * growth) / (textWidth(text, 1, type.bold) || 1);
  const size = Math.floor(2 * Math.min(type.size * Math.max(growth, 0.8), fitting)) / 2;
  // A halo would hide the slices of a small pie.
  return size >= STYLE.labels.smallest ? { ...type, size, halo: radii[node] >= 14 ? type.halo : "" } : null;
}

class Room {
  taken = [];

  constructor(sheet, nodes) {
    this.sheet = sheet;
    this.nodes = nodes;
  }

  *beside(node, text, type, mayLead) {
    const { directions, gaps, clearance } = STYLE.labels;
    const { picture, xs, ys, radii, looks, growth } = this.sheet;
    const half = [textWidth(text, type.size, type.bold) / 2, type.size / 2];
    const radius = looks[node].reach * growth;
    const along = ([right, down], distance) => [xs[node] + right * distance, ys[node] + down * distance];
    const first = Number(picture.labels.crowd && !looks[node].query);
    for (const gap of mayLead ? gaps.slice(first) : [gaps[first]]) {
      const corners = directions.map((direction) => along(direction, radius + gap));
      const places = corners.map((corner, at) =>
        corner.map((value, axis) => value + Math.sign(directions[at][axis]) * half[axis]),
      );
      const at = this.takeFirst(places, half, gap === gaps[0] ? clearance : 1, node);
      if (at >= 0) {
        const leader = gap === gaps[0] ? null : [...along(directions[at], radii[node]), ...corners[at]];
        yield { text, x: places[at][0], y: places[at][1], type, leader };
        return;
      }
    }
    if (looks[node].query) yield { text, x: xs[node], y: ys[node] + radius + half[1] + gaps[0], type };
  }

  /** Reserve the first free box around one of these places. Returns its number, or -1. */
  takeFirst(places, half, gap, own) {
    const { looks } = this.sheet;
    const blockers = places.map((place) => (this.isFree(place, half) ? this.nodesNear(place, half, gap, own) : null));
    let at = blockers.findIndex((nodes) => nodes?.length === 0);
    if (at < 0 && (own < 0 || looks[own].prominence)) {
      at = blockers.findIndex((nodes) => nodes?.every((node) => !looks[node].prominence));
    }
    if (at >= 0) this.taken.push([...places[at], ...half]);
    return at;
  }

  isFree([x, y], [across, down]) {
    const { width, height, insets } = this.sheet;
    const { overhang } = STYLE.labels;
    if (x - across < 2 || x + across > width - 2) return false;
    if (y - down < insets.top - overhang || y + down > height - insets.bottom + overhang) return false;
    return this.taken.every((box) => Math.abs(x - box[0]) - box[2] - across >= 4 || Math.abs(y - box[1]) - box[3] - down >= 1);
  }

  nodesNear([x, y], [across, down], gap, own) {
    const { xs, ys, radii } = this.sheet;
    return this.nodes.filter((node) => {
      const right = Math.max(Math.abs(x - xs[node]) - across, 0);
      const below = Math.max(Math.abs(y - ys[node]) - down, 0);
      return right * right + below * below < (radii[node] + gap) ** 2 && node !== own;
    });
  }
}

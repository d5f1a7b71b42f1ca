/** The legend: the same swatches as elements on the page and as strokes in a figure. */
import { element } from "./dom.js";
import { shortened } from "./labels.js";
import { lineColour, paintHead, paintNode, resolved } from "./painter.js";
import { CanvasPen, textWidth } from "./pens.js";

export const LEGEND_ROW = 20;
const LEGEND_TYPE = 12;
const SCALE_WIDTH = 64;

function swatchWidth(key) {
  if (key.scale) return SCALE_WIDTH + textWidth(key.low + key.high, 10) + 10;
  if (key.look) return 18;
  return key.arrow || key.line || key.dotted ? 22 : 0;
}

function paintSwatch(pen, key, x, y, theme) {
  if (key.look) {
    paintNode(pen, x + 9, y, key.look.large ? 8 : key.look.ring ? 5 : 6, key.look, theme);
  } else if (key.arrow) {
    const stroke = lineColour(key.arrow, theme);
    pen.lines([x + 1, y, x + 14, y], { stroke, width: 1.8 });
    paintHead(pen, [x + 13, y], [x + 21, y], stroke);
  } else if (key.line || key.dotted) {
    const stroke = resolved(key.line ?? "muted", theme);
    pen.lines([x + 1, y, x + 21, y], { stroke, width: key.dotted ? 1.3 : 2, dotted: key.dotted });
  } else if (key.scale) {
    const start = x + textWidth(key.low, 10) + 4;
    const step = SCALE_WIDTH / key.scale.length;
    const type = { size: 10, colour: theme.muted, left: true };
    key.scale.forEach((stroke, at) => {
      pen.lines([start + at * step, y, start + (at + 1) * step + 0.3, y], { stroke, width: 9 });
    });
    pen.text(key.low, x, y, type);
    pen.text(key.high, start + SCALE_WIDTH + 4, y, type);
  }
}

export function legendElements(keys, theme) {
  return keys.map((key) => {
    const canvas = element("canvas", "");
    const width = Math.ceil(swatchWidth(key));
    const density = Math.max(2, devicePixelRatio);
    [canvas.width, canvas.height] = [width * density, LEGEND_ROW * density];
    canvas.style.width = `${width}px`;
    const context = canvas.getContext("2d");
    context.scale(density, density);
    paintSwatch(new CanvasPen(context), key, 0, LEGEND_ROW / 2, theme);
    return element("span", "lcd-key", canvas, shortened(key.label, 48));
  });
}

/** Flow the keys into rows of a given width. */
export function placeKeys(keys, width) {
  let [x, row] = [0, 0];
  return keys.map((key) => {
    const label = shortened(key.label, 48);
    const span = swatchWidth(key) + 4 + textWidth(label, LEGEND_TYPE);
    if (x > 0 && x + span > width) [x, row] = [0, row + 1];
    const placed = { key, label, x, row };
    x += span + 14;
    return placed;
  });
}

export function paintLegend(pen, placed, left, top, theme) {
  for (const { key, label, x, row } of placed) {
    const y = top + (row + 0.5) * LEGEND_ROW;
    paintSwatch(pen, key, left + x, y, theme);
    pen.text(label, left + x + swatchWidth(key) + 4, y, { size: LEGEND_TYPE, colour: theme.ink, left: true });
  }
}

/** The legend: the same swatches as elements on the page and as strokes in a figure. */
import { element } from "./dom.js";
import { shortened } from "./labels.js";
import { paintCoats } from "./painter.js";
import { CanvasPen, textWidth } from "./pens.js";

export const LEGEND_ROW = 20;
const LEGEND_TYPE = 12;
const LONGEST_KEY = 60;
const SWATCH_WIDTH = 18;

export function legendElements(keys, theme) {
  return keys.map(({ label, coats = [], width = SWATCH_WIDTH }) => {
    const canvas = element("canvas", "");
    const density = Math.max(2, devicePixelRatio);
    [canvas.width, canvas.height] = [width * density, LEGEND_ROW * density];
    canvas.style.width = `${width}px`;
    const context = canvas.getContext("2d");
    context.scale(density, density);
    paintCoats(new CanvasPen(context), coats, width / 2, LEGEND_ROW / 2, 1, theme);
    return element("span", "lcd-key", canvas, element("span", "", label));
  });
}

/** Flow the keys into rows of a given width. */
export function placeKeys(keys, rowWidth) {
  let [x, row] = [0, 0];
  return keys.map(({ label, coats = [], width = SWATCH_WIDTH }) => {
    const text = shortened(label, LONGEST_KEY);
    const span = width + 4 + textWidth(text, LEGEND_TYPE);
    if (x > 0 && x + span > rowWidth) [x, row] = [0, row + 1];
    const placed = { text, coats, width, x, row };
    x += span + 14;
    return placed;
  });
}

export function paintLegend(pen, placed, left, top, theme) {
  for (const { text, coats, width, x, row } of placed) {
    const y = top + (row + 0.5) * LEGEND_ROW;
    paintCoats(pen, coats, left + x + width / 2, y, 1, theme);
    pen.text(text, left + x + width + 4, y, { size: LEGEND_TYPE, colour: theme.ink, left: true });
  }
}

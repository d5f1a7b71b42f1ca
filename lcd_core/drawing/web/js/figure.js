/** Saves the panels as they are seen, on white and with their legends, as SVG or PNG. */
import { download, element } from "./dom.js";
import { shortened } from "./labels.js";
import { LEGEND_ROW, paintLegend, placeKeys } from "./legend.js";
import { paint } from "./painter.js";
import { CanvasPen, SvgPen } from "./pens.js";

const PNG_DENSITY = 3;
const MARGIN = 14;
const HEADING = 42;
const RIM = 32;

/** @param {import("./sheet.js").Sheet[]} sheets */
export function saveFigure(sheets, columns, format, fileName) {
  const { width, height, insets } = sheets[0];
  const legends = sheets.map((sheet) => placeKeys(sheet.picture.legend, width - 2 * MARGIN));
  const legendRows = 1 + Math.max(...legends.map((keys) => keys.at(-1)?.row ?? 0));
  const drawing = height - insets.top - insets.bottom + 2 * RIM;
  const legendTop = HEADING + drawing;
  const cell = legendTop + legendRows * LEGEND_ROW + MARGIN;
  const size = [columns * width, Math.ceil(sheets.length / columns) * cell];
  const theme = STYLE.themes.light;

  function paintAll(pen) {
    pen.polygons([[[0, 0], [size[0], 0], size, [0, size[1]]]], { fill: theme.paper });
    sheets.forEach((sheet, number) => {
      const [x, y] = [(number % columns) * width, Math.floor(number / columns) * cell];
      const { title, subtitle, facts, status } = sheet.picture;
      const details = [subtitle, ...facts.map((fact) => fact.join(" "))].filter(Boolean).join(" · ");
      pen.within(x, y + HEADING, width, drawing, () => {
        const ys = sheet.ys.map((down) => down - insets.top + RIM);
        paint(pen, { ...sheet, ys, height: drawing, insets: { top: RIM, bottom: RIM } }, theme);
      });
      const line = (text, down, type) => pen.text(shortened(text, Math.floor((width - MARGIN) / (0.48 * type.size))), x + MARGIN, y + down, { ...type, left: true });
      line(title, 18, { size: 14, colour: theme.ink, bold: true });
      line(status || details, 35, { size: 11.5, colour: theme.muted });
      paintLegend(pen, legends[number], x + MARGIN, y + legendTop + 4, theme);
    });
  }

  if (format === "svg") {
    const pen = new SvgPen();
    paintAll(pen);
    download(new Blob([pen.document(...size)], { type: "image/svg+xml" }), `${fileName}.svg`);
  } else {
    const canvas = element("canvas", "");
    [canvas.width, canvas.height] = size.map((length) => length * PNG_DENSITY);
    const context = canvas.getContext("2d");
    context.scale(PNG_DENSITY, PNG_DENSITY);
    paintAll(new CanvasPen(context));
    canvas.toBlob((blob) => download(blob, `${fileName}.png`));
  }
}

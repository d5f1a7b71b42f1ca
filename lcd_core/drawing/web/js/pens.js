/**
 * Two pens with the same strokes, so that the screen, the PNG and the SVG come from one painter.
 *
 * @typedef {{fill?: string, stroke?: string, width?: number, alpha?: number, dotted?: boolean}} Ink
 * @typedef {{size: number, colour: string, bold?: boolean, halo?: string, left?: boolean}} Type
 */

const FONT = "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', sans-serif";
const HALO = 2.6;
const DOTS = [1.5, 3.5];
const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();

const fontOf = (size, bold) => `${bold ? 700 : 400} ${size}px ${FONT}`;

export function textWidth(text, size, bold = false) {
  const key = `${bold}${text}`;
  if (!widths.has(key)) {
    if (widths.size > 20_000) widths.clear();
    ruler.font = fontOf(100, bold);
    widths.set(key, ruler.measureText(text).width / 100);
  }
  return widths.get(key) * size;
}

export class CanvasPen {
  /** @param {CanvasRenderingContext2D} context */
  constructor(context) {
    this.context = context;
    context.lineJoin = "round";
  }

  /** Separate strokes, each as x1, y1, x2, y2. Short paths are drawn faster than one long one. */
  lines(ends, ink) {
    const { context } = this;
    for (let first = 0; first < ends.length; first += 128) {
      context.beginPath();
      for (let at = first; at < Math.min(first + 128, ends.length); at += 4) {
        context.moveTo(ends[at], ends[at + 1]);
        context.lineTo(ends[at + 2], ends[at + 3]);
      }
      this.finish(ink);
    }
  }

  curve(start, control, end, ink) {
    this.context.beginPath();
    this.context.moveTo(...start);
    this.context.quadraticCurveTo(...control, ...end);
    this.finish(ink);
  }

  circle(x, y, radius, ink) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.finish(ink);
  }

  /** One shape. A loop inside another that turns the other way is a hole. */
  polygons(loops, ink) {
    const { context } = this;
    context.beginPath();
    for (const points of loops) {
      context.moveTo(...points[0]);
      for (const [x, y] of points) context.lineTo(x, y);
      context.closePath();
    }
    this.finish(ink);
  }

  /** @param {Type} type */
  text(text, x, y, { size, colour, bold, halo, left }) {
    const { context } = this;
    const font = fontOf(size, bold);
    if (font !== this.font) context.font = this.font = font;
    context.textAlign = left ? "left" : "center";
    context.globalAlpha = 1;
    if (halo) {
      context.strokeStyle = halo;
      context.lineWidth = HALO;
      context.strokeText(text, x, y + 0.35 * size);
    }
    context.fillStyle = colour;
    context.fillText(text, x, y + 0.35 * size);
  }

  /** Draw in a box of its own, cut off at the edges. */
  within(x, y, width, height, draw) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    draw();
    context.restore();
    this.font = null;
  }

  /** @param {Ink} ink */
  finish({ fill, stroke, width = 1, alpha = 1, dotted }) {
    const { context } = this;
    context.globalAlpha = alpha;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      if (dotted) context.setLineDash(DOTS);
      context.stroke();
      if (dotted) context.setLineDash([]);
    }
  }
}

const rounded = (value) => Math.round(value * 100) / 100;
const pair = ([x, y]) => `${rounded(x)} ${rounded(y)}`;

/** Text as XML, without the characters that XML forbids. */
function escaped(text) {
  return text
    .replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export class SvgPen {
  parts = [];

  lines(ends, ink) {
    let path = "";
    for (let at = 0; at < ends.length; at += 4) {
      path += `M${pair(ends.slice(at, at + 2))}L${pair(ends.slice(at + 2, at + 4))}`;
    }
    this.add(`path d="${path}"`, ink);
  }

  curve(start, control, end, ink) {
    this.add(`path d="M${pair(start)}Q${pair(control)} ${pair(end)}"`, ink);
  }

  circle(x, y, radius, ink) {
    this.add(`circle cx="${rounded(x)}" cy="${rounded(y)}" r="${rounded(radius)}"`, ink);
  }

  polygons(loops, ink) {
    this.add(`path d="${loops.map((points) => `M${points.map(pair).join("L")}Z`).join("")}"`, ink);
  }

  text(text, x, y, { size, colour, bold, halo, left }) {
    const common =
      `x="${rounded(x)}" y="${rounded(y + 0.35 * size)}" font-size="${rounded(size)}"` +
      `${bold ? ' font-weight="700"' : ""}${left ? "" : ' text-anchor="middle"'}`;
    const inks = [...(halo ? [`fill="${halo}" stroke="${halo}" stroke-width="${HALO}"`] : []), `fill="${colour}"`];
    for (const ink of inks) this.parts.push(`<text ${common} ${ink}>${escaped(text)}</text>`);
  }

  within(x, y, width, height, draw) {
    this.parts.push(`<svg x="${x}" y="${y}" width="${width}" height="${height}">`);
    draw();
    this.parts.push("</svg>");
  }

  add(shape, { fill, stroke, width = 1, alpha = 1, dotted }) {
    const line = stroke ? ` stroke="${stroke}" stroke-width="${rounded(width)}"` : "";
    const dots = dotted ? ` stroke-dasharray="${DOTS.join(" ")}"` : "";
    const opacity = alpha < 1 ? ` opacity="${rounded(alpha)}"` : "";
    this.parts.push(`<${shape} fill="${fill ?? "none"}"${line}${dots}${opacity}/>`);
  }

  document(width, height) {
    return (
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
      `viewBox="0 0 ${width} ${height}" font-family="${FONT}" stroke-linejoin="round">\n` +
      `${this.parts.join("\n")}\n</svg>\n`
    );
  }
}

/** Finds room for text beside nodes, so that no label covers a node or another label. */

const CELL = 3;

export class Room {
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /** Reserve a box, given by its centre and size. */
  take(x, y, width, height) {
    const [left, top, right, bottom] = this.cells(x, y, width, height);
    const [first, last] = [Math.max(left, 0), Math.min(right, this.columns)];
    for (let row = Math.max(top, 0); row < Math.min(bottom, this.rows) && first < last; row++) {
      this.taken.fill(1, row * this.columns + first, row * this.columns + last);
    }
  }

  isFree(x, y, width, height) {
    const [left, top, right, bottom] = this.cells(x, y, width, height);
    if (left < 0 || top < 0 || right > this.columns || bottom > this.rows) return false;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        if (this.taken[row * this.columns + column]) return false;
      }
    }
    return true;
  }

  /** Reserve the first free place around a node, and return its centre, if there is one. */
  beside(x, y, radius, width, height) {
    const [across, down] = [radius + width / 2 + CELL, radius + height / 2 + CELL];
    const shifts = [[0, down], [0, -down], [across, 0], [-across, 0]];
    for (const side of [1, -1]) shifts.push([(side * width) / 3, down], [(side * width) / 3, -down]);
    const shift = shifts.find(([right, below]) => this.isFree(x + right, y + below, width, height));
    if (!shift) return null;
    this.take(x + shift[0], y + shift[1], width + 4, height);
    return [x + shift[0], y + shift[1]];
  }

  cells(x, y, width, height) {
    const edges = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
    return edges.map((edge) => Math.round(edge / CELL));
  }
}

export function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("").trimEnd()}…` : text;
}

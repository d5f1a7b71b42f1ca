/**
 * A table whose rows lead somewhere. The server sorts, and sends the first rows.
 *
 * @typedef {object} Row
 * @property {number} [id] the node that the row leads to, and points at in the drawing
 * @property {string[]} cells
 * @property {boolean} [asked] whether it is in the query
 * @property {boolean|null} [ruling] whether the user said that it belongs; absent if they can't
 */
import { button, element, icon } from "lcd_core/drawing/web/js/dom.js";
import { focusable, replaceKeepingFocus } from "./focus.js";

const RULINGS = [
  { belongs: true, words: "belongs", face: "M3 8.5l3.2 3L13 4.5" },
  { belongs: false, words: "doesn't belong", face: "M4 4l8 8M12 4l-8 8" },
];
const LONG_CELL = 28;

const pointAtNode = (node) => document.dispatchEvent(new CustomEvent("lcd-point", { detail: node }));

export class Table {
  root = element("div", "lcd-table");
  send = () => {};

  constructor() {
    const { root } = this;
    root.dataset.testid = "lcd-table";
    const rowOf = ({ target }) => target.closest("tbody tr");
    root.addEventListener("pointerover", (event) => pointAtNode(rowOf(event)?.node ?? null));
    root.addEventListener("pointerleave", () => pointAtNode(null));
    root.addEventListener("focusout", () => pointAtNode(null));
    root.addEventListener("focusin", (event) => {
      if (!rowOf(event)) return;
      this.offerToTab(rowOf(event));
      if (event.target.matches(":focus-visible")) pointAtNode(rowOf(event).node);
    });
    root.addEventListener("keydown", (event) => {
      const side = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
      const next = side && rowOf(event)?.[side]?.querySelector("button");
      if (next) event.preventDefault();
      next?.focus();
    });
  }

  /** The drawing is what a user waits for, so a table that is on screen lets it go first. */
  show(data) {
    clearTimeout(this.timer);
    if (this.root.firstChild) this.timer = setTimeout(() => this.draw(data), 30);
    else this.draw(data);
  }

  /** @param {{title: string, columns: object[], rows: Row[], leads: string, hidden: number}} data */
  draw({ title, columns, rows, leads, hidden, height }) {
    const head = element("tr", "", ...columns.map((column) => this.heading(column)));
    const lines = rows.map((row) => this.line(row, columns, leads));
    const table = Object.assign(element("table", "", element("thead", "", head), element("tbody", "", ...lines)), { ariaLabel: title });
    const label = `Show more (${hidden.toLocaleString("en")} left)`;
    const more = hidden ? [focusable(button("lcd-more", label, () => this.send({ kind: "more" }), label), "more")] : [];
    if (rows[0]?.id !== this.firstId) this.root.scrollTop = 0;
    this.firstId = rows[0]?.id;
    this.root.style.maxHeight = height;
    this.tabbed = null;
    if (lines.length) this.offerToTab(lines[0]);
    replaceKeepingFocus(this.root, [table, ...more]);
  }

  heading({ title, meaning, numeric, sorted }) {
    const sort = focusable(button("", `Sort by ${title}`, () => this.send({ kind: "sort", title }), title), `sort-${title}`);
    if (meaning) sort.title = meaning;
    return Object.assign(element("th", numeric ? "lcd-number" : "", sort), { scope: "col", ariaSort: sorted });
  }

  line({ id, cells, asked, ruling }, columns, leads) {
    const [name] = cells;
    const parts = cells.map((text, at) => element("td", columns[at].numeric ? "lcd-number" : text.length > LONG_CELL ? "lcd-long" : "", text));
    const line = Object.assign(element("tr", leads ? "lcd-leading" : "", ...parts), { node: id ?? null });
    if (!leads) return line;
    const controls = [focusable(button("lcd-lead", `${leads} ${name}`, () => {}, name), `lead-${id}`)];
    for (const { belongs, words, face } of ruling === undefined ? [] : RULINGS) {
      const rule = () => this.send({ kind: "rule", id, belongs: ruling === belongs ? null : belongs });
      controls.push(focusable(button("lcd-rule", `${name} ${words}`, rule, icon(face)), `${words}-${id}`));
      controls.at(-1).ariaPressed = String(ruling === belongs);
    }
    for (const control of controls) control.tabIndex = -1;
    parts[0].replaceChildren(element("div", "", ...controls, asked ? element("span", "lcd-asked", "query") : ""));
    line.addEventListener("click", ({ target, shiftKey }) => {
      if (!target.closest(".lcd-rule") && getSelection().toString().length < 2) this.send({ kind: "pick", id, shift: shiftKey });
    });
    line.addEventListener("mousedown", (event) => event.shiftKey && event.preventDefault());
    return line;
  }

  /** Tab stops at one row, and the arrow keys go to the others. */
  offerToTab(line) {
    for (const control of this.tabbed?.querySelectorAll("button") ?? []) control.tabIndex = -1;
    for (const control of line.querySelectorAll("button")) control.tabIndex = 0;
    this.tabbed = line;
  }
}

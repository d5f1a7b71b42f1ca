/** A search box whose matches come from the server. */
import { element, icon } from "./dom.js";

const SEARCH_AFTER_MS = 140;
let searchBoxes = 0;

export class Search {
  input = element("input", "");
  list = element("div", "lcd-matches");
  root = element("div", "lcd-search", icon("M11 11l3 3M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9"), this.input, this.list);
  matches = [];
  highlighted = -1;
  request = 0;
  send = () => {};

  constructor() {
    const { input, list } = this;
    Object.assign(list, { id: `lcd-matches-${searchBoxes++}`, role: "listbox", hidden: true });
    Object.assign(input, { type: "text", role: "combobox", autocomplete: "off", spellcheck: false });
    input.setAttribute("aria-controls", list.id);
    input.addEventListener("input", () => {
      this.highlighted = -1;
      clearTimeout(this.timer);
      if (input.value.trim()) this.timer = setTimeout(() => this.ask({}), SEARCH_AFTER_MS);
      else this.open(false);
    });
    input.addEventListener("keydown", (event) => this.press(event));
    input.addEventListener("blur", () => this.open(false));
    // The box keeps the focus, or else the list would close before the click arrived.
    list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  ask(event) {
    clearTimeout(this.timer);
    this.entered = event.enter ? this.input.value : null;
    this.send({ text: this.input.value, request: ++this.request, ...event });
  }

  pick(match, { shiftKey }) {
    this.ask({ node: match.node, shift: shiftKey });
    this.clear();
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.matches.length) {
      event.preventDefault();
      this.highlighted = Math.min(Math.max(this.highlighted + step, 0), this.matches.length - 1);
      [...this.list.querySelectorAll(".lcd-match")].forEach((row, at) => (row.ariaSelected = String(at === this.highlighted)));
      this.open(true);
    } else if (event.key === "Enter" && !event.isComposing) {
      if (this.highlighted >= 0) this.pick(this.matches[this.highlighted], event);
      else this.ask({ enter: true, shift: event.shiftKey });
    } else if (event.key === "Escape") {
      this.open(false);
    }
  }

  show({ placeholder, text, request, picked, problem, matches }) {
    this.input.placeholder = this.input.ariaLabel = placeholder;
    // A pick reruns the whole page, and that run may be the only one to reach the browser.
    if (request === null && this.entered === this.input.value) return this.clear();
    if (request !== this.request || text !== this.input.value) return;
    this.entered = null;
    if (picked) return this.clear();
    [this.matches, this.highlighted] = [matches, -1];
    const rows = matches.map((match) => {
      const row = element("div", "lcd-match", element("span", "", match.label), element("span", "lcd-muted", match.detail));
      row.role = "option";
      row.addEventListener("click", (event) => this.pick(match, event));
      return row;
    });
    if (problem) rows.unshift(Object.assign(element("div", "lcd-problem", problem), { role: "alert" }));
    this.list.replaceChildren(...rows);
    this.open(rows.length > 0);
  }

  clear() {
    [this.input.value, this.matches, this.highlighted, this.entered] = ["", [], -1, null];
    this.open(false);
  }

  open(isOpen) {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
  }
}

/** A search box whose matches come from the server. */
import { element, icon } from "lcd_core/drawing/web/js/dom.js";

const SEARCH_AFTER_MS = 140;
let searchBoxes = 0;

/** The text with the typed part in bold. */
function withMatch(text, typed) {
  const at = typed ? text.toLowerCase().indexOf(typed.toLowerCase()) : -1;
  if (at < 0) return [text];
  return [text.slice(0, at), element("mark", "", text.slice(at, at + typed.length)), text.slice(at + typed.length)];
}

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
      if (input.value.trim() || this.suggests) this.timer = setTimeout(() => this.ask({}), SEARCH_AFTER_MS);
      else this.open(false);
    });
    input.addEventListener("click", () => this.suggests && list.hidden && this.ask({}));
    input.addEventListener("paste", (event) => this.paste(event));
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

  /** A box of one line would turn a list's line breaks into spaces, which labels hold too. */
  paste(event) {
    const lines = event.clipboardData.getData("text").trim().split(/\s*[\r\n]\s*/);
    if (lines.length < 2) return;
    event.preventDefault();
    this.input.setRangeText(lines.join(", "), this.input.selectionStart, this.input.selectionEnd, "end");
    this.ask({});
  }

  pick(match, { shiftKey }) {
    this.ask({ choice: match.choice, shift: shiftKey });
    this.clear();
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.matches.length) {
      event.preventDefault();
      this.highlighted = Math.min(Math.max(this.highlighted + step, 0), this.matches.length - 1);
      const rows = [...this.list.querySelectorAll(".lcd-match")];
      rows.forEach((row, at) => (row.ariaSelected = String(at === this.highlighted)));
      this.input.setAttribute("aria-activedescendant", rows[this.highlighted].id);
      this.open(true);
      rows[this.highlighted].scrollIntoView({ block: "nearest" });
    } else if (step && this.suggests) {
      this.ask({});
    } else if (event.key === "Enter" && !event.isComposing) {
      if (this.highlighted >= 0) this.pick(this.matches[this.highlighted], event);
      else this.ask({ enter: true, shift: event.shiftKey });
    } else if (event.key === "Escape") {
      this.open(false);
    }
  }

  show({ placeholder, suggests, text, request, picked, problem, matches }) {
    this.input.placeholder = this.input.ariaLabel = placeholder;
    this.suggests = suggests;
    // A pick reruns the whole page, and that run may be the only one to reach the browser.
    if (request === null && this.entered === this.input.value) return this.clear();
    if (request !== this.request || text !== this.input.value) return;
    this.entered = null;
    if (picked) return this.clear();
    [this.matches, this.highlighted] = [matches, -1];
    const rows = matches.flatMap((match, at) => {
      const label = element("span", "", ...withMatch(match.label, text.trim()));
      const detail = element("span", "lcd-muted", ...withMatch(match.detail, label.children.length ? "" : text.trim()));
      const row = Object.assign(element("div", "lcd-match", label, detail), { role: "option", id: `${this.list.id}-${at}` });
      row.addEventListener("click", (event) => this.pick(match, event));
      const isFirst = match.heading && match.heading !== matches[at - 1]?.heading;
      return isFirst ? [element("div", "lcd-match-heading", match.heading), row] : [row];
    });
    if (problem) rows.unshift(Object.assign(element("div", "lcd-problem", problem), { role: "alert" }));
    this.list.replaceChildren(...rows);
    this.open(rows.length > 0 && document.activeElement === this.input);
  }

  clear() {
    [this.input.value, this.matches, this.highlighted, this.entered] = ["", [], -1, null];
    this.open(false);
  }

  open(isOpen) {
    this.list.hidden = !isOpen;
    if (!isOpen) this.input.removeAttribute("aria-activedescendant");
    this.input.ariaExpanded = String(isOpen);
  }
}

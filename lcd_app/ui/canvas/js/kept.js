/** The kept communities, each with a colour, a name and a note to edit in place. */
import { button, element, icon } from "lcd_core/drawing/web/js/dom.js";

const BIN = "M3 4.5h10M6.5 2.5h3M4.5 4.5l.5 9h6l.5-9";

class KeptRow {
  colour = Object.assign(element("input", "lcd-swatch"), { type: "color", ariaLabel: "Colour" });
  name = Object.assign(element("input", "lcd-field"), { ariaLabel: "Name" });
  note = Object.assign(element("textarea", "lcd-field"), { ariaLabel: "Note", placeholder: "Add a note", rows: 1 });
  about = element("div", "lcd-facts");
  /** What the user has entered and the server has yet to confirm. */
  unsaved = {};

  constructor(report) {
    for (const field of ["colour", "name", "note"]) {
      this[field].addEventListener("change", () => {
        this.unsaved[field] = this[field].value;
        report();
      });
    }
    const remove = button("", "Remove", () => report(this), icon(BIN));
    this.root = element("div", "lcd-kept", this.colour, this.name, remove, this.about, this.note);
    this.root.dataset.testid = "lcd-kept";
  }

  show(kept, { longestName, longestNote }) {
    [this.key, this.about.textContent, this.name.maxLength, this.note.maxLength] = [kept.key, kept.about, longestName, longestNote];
    for (const field of ["colour", "name", "note"]) {
      if (this.unsaved[field]?.trim() === kept[field] || !this.unsaved[field]?.trim()) delete this.unsaved[field];
      if (!(field in this.unsaved) && document.activeElement !== this[field]) this[field].value = kept[field];
    }
  }
}

export class KeptList {
  root = element("div", "lcd-kept-list");
  /** @type {Map<string, KeptRow>} */
  rows = new Map();
  send = () => {};

  /** Streamlit keeps only the last of events that come close together, so each has all edits. */
  report(removed) {
    const edits = Object.fromEntries([...this.rows].map(([key, row]) => [key, row.unsaved]));
    this.send({ edits, remove: removed?.key });
  }

  show({ communities, ...limits }) {
    for (const [key, row] of this.rows) {
      if (communities.some((kept) => kept.key === key)) continue;
      row.root.remove();
      this.rows.delete(key);
    }
    for (const kept of communities) {
      if (!this.rows.has(kept.key)) {
        this.rows.set(kept.key, new KeptRow((removed) => this.report(removed)));
        this.root.append(this.rows.get(kept.key).root);
      }
      this.rows.get(kept.key).show(kept, limits);
    }
  }
}

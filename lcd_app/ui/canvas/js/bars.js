/**
 * A row of tabs, and a row of switches. Streamlit's own are drawn again at every click on the
 * picture, which took the browser a third of that click's time.
 */
import { button, element } from "lcd_core/drawing/web/js/dom.js";
import { focusable, replaceKeepingFocus } from "./focus.js";

export class Tabs {
  root = Object.assign(element("div", "lcd-tabs"), { role: "tablist" });
  send = () => {};

  constructor() {
    this.root.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (!step) return;
      const tabs = [...this.root.children];
      const next = tabs.at((tabs.indexOf(event.target) + step) % tabs.length);
      next.focus();
      next.click();
    });
  }

  /** @param {{tabs: {title: string, meaning: string, count: number}[], open: string}} data */
  show({ tabs, open }) {
    const made = tabs.map(({ title, meaning, count }) => {
      const tab = focusable(button("", title, () => this.send({ title }), title, count ? element("small", "", `${count}`) : ""), title);
      return Object.assign(tab, { role: "tab", title: meaning, ariaSelected: String(title === open), tabIndex: title === open ? 0 : -1 });
    });
    replaceKeepingFocus(this.root, made);
  }
}

export class Switches {
  root = element("div", "lcd-switches");
  send = () => {};

  /** @param {{switches: {title: string, meaning: string, on: boolean}[]}} data */
  show({ switches }) {
    const made = switches.map(({ title, meaning, on }) => {
      const control = focusable(button("", title, () => this.send({ title, on: !on }), title), title);
      return Object.assign(control, { title: meaning, ariaPressed: String(on) });
    });
    replaceKeepingFocus(this.root, made);
  }
}

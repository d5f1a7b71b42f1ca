/**
 * A card for each community. Pressing one singles that community out.
 *
 * @typedef {object} Card
 * @property {string} title
 * @property {string} colour
 * @property {string[][]} facts each a text and what it means
 * @property {{text: string, extent: string, meaning: string, passed: boolean, testable: boolean}} verdict
 * @property {boolean} kept
 */
import { button, element, icon } from "lcd_core/drawing/web/js/dom.js";
import { focusable, replaceKeepingFocus } from "./focus.js";

const PENCIL = "M3 13l.7-3L11 2.7L13.3 5L6 12.3z";
const BOOKMARK = "M4 2.5h8v11l-4-3l-4 3z";
const TICK = "M3 8.5l3.2 3L13 4.5";

export class Cards {
  root = element("div", "lcd-cards");
  send = () => {};

  /** @param {{cards: Card[], chosen: number|null, answer: string, longestName: number}} data */
  show(data) {
    const isRenaming = this.root.querySelector("input") && data.answer === this.data.answer;
    this.data = data;
    if (!isRenaming) this.draw();
  }

  draw() {
    replaceKeepingFocus(this.root, this.data.cards.map((card, number) => this.card(card, number)));
  }

  report(kind, number, more) {
    this.send({ kind, number, answer: this.data.answer, ...more });
  }

  card({ title, colour, facts, verdict, kept }, number) {
    const control = (kind, label, action, ...faces) => focusable(button(`lcd-${kind}`, label, action, ...faces), `${kind}-${number}`);
    const name = control("name", `Single out ${title}`, () => this.report("single", number), title);
    const rename = control("rename", `Rename ${title}`, () => this.rename(name, rename, number), icon(PENCIL));
    const keep = control("keep", `Keep ${title}`, () => this.report("keep", number), icon(BOOKMARK), kept ? "Kept" : "Keep");
    [name.ariaPressed, keep.ariaPressed] = [String(number === this.data.chosen), String(kept)];
    const dot = element("span", "lcd-dot", this.data.cards.length > 1 ? `${number + 1}` : "");
    const figures = facts.map(([text, meaning]) => Object.assign(element("span", "", text), { title: meaning }));
    const judged = Object.assign(element("div", "lcd-verdict", verdict.text), { title: verdict.meaning });
    if (verdict.passed) judged.prepend(icon(TICK));
    if (verdict.testable) judged.append(" ", control("test", "Run the rewiring test", () => this.report("test", number), "Test by rewiring"));
    if (verdict.extent) judged.append(element("div", "", verdict.extent));

    const card = element("div", "lcd-card", dot, element("div", "lcd-card-title", name, rename, keep), element("div", "lcd-facts", ...figures), judged);
    card.addEventListener("click", (event) => {
      if (!event.composedPath().some((part) => part.matches?.("button, input"))) name.click();
    });
    card.style.setProperty("--lcd-colour", colour);
    card.dataset.testid = "lcd-card";
    return card;
  }

  rename(name, pencil, number) {
    const settings = { value: name.textContent, ariaLabel: "The community's name", maxLength: this.data.longestName };
    const input = focusable(Object.assign(element("input", "lcd-field"), settings), pencil.dataset.mark);
    let isOpen = true;
    const finish = (isWanted) => {
      if (!isOpen) return;
      isOpen = false;
      if (isWanted && input.value !== name.textContent) this.report("rename", number, { name: input.value });
      const hadFocus = document.activeElement === input;
      input.replaceWith(name);
      if (hadFocus) pencil.focus();
    };
    input.addEventListener("blur", () => finish(input.isConnected));
    input.addEventListener("keydown", (event) => {
      if (!["Enter", "Escape"].includes(event.key) || event.isComposing) return;
      event.preventDefault();
      finish(event.key === "Enter");
    });
    name.replaceWith(input);
    input.focus();
    input.select();
  }
}

/** A card for each community. Pressing one singles that community out. */
import { button, element } from "./dom.js";

/**
 * @param {{title: string, colour: string, size: string, facts: string[][]}[]} cards
 * @param {number|null} chosen
 */
export function cardElements(cards, chosen, choose) {
  return cards.map(({ title, colour, size, facts }, number) => {
    const heading = element("span", "lcd-card-title", element("strong", "", title), element("span", "lcd-muted", size));
    const figures = facts.map(([label, value, meaning]) => {
      const fact = element("span", "lcd-fact", element("strong", "", value), element("span", "lcd-muted", label));
      fact.title = meaning;
      return fact;
    });
    const card = button("lcd-card", `Single out ${title}`, () => choose(number), heading, ...figures);
    card.style.setProperty("--lcd-colour", colour);
    card.ariaPressed = String(number === chosen);
    card.dataset.testid = "lcd-card";
    return card;
  });
}

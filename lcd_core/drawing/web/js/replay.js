/** The row of stages under the picture, with buttons to step and play, and the stage's sentence. */
import { button, element, icon } from "./dom.js";

const STAGE_MS = 2600;
const FACES = { back: "M10 3L5 8l5 5", next: "M6 3l5 5l-5 5", play: "M5 3l8 5l-8 5z", pause: "M5.5 3v10M10.5 3v10" };

export class Replay {
  back = button("lcd-step", "Previous stage", () => this.choose(this.current - 1), icon(FACES.back));
  next = button("lcd-step", "Next stage", () => this.choose(this.current + 1), icon(FACES.next));
  play = button("lcd-play", "Replay", () => this.toggle());
  stages = element("div", "lcd-stages");
  sentence = element("p", "lcd-sentence");
  root = element("div", "lcd-replay", element("div", "lcd-steps", this.play, this.back, this.next, this.stages), this.sentence);
  playing = false;
  /** Set by whoever mounts this: ask for a stage, which then arrives through `show`. */
  send = () => {};

  constructor() {
    this.sentence.ariaLive = "polite";
    this.root.dataset.testid = "lcd-replay";
    this.root.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step) this.choose(this.current + step);
    });
  }

  /** @param {{titles: string[], current: number, text: string}} stages */
  show({ titles, current, text }) {
    if (titles.join("\n") !== this.titles?.join("\n")) {
      const chip = (title, at) =>
        button("lcd-chip", title, () => this.choose(at), element("b", "", `${at + 1}`), element("span", "", title));
      this.stages.replaceChildren(...titles.map(chip));
    }
    [this.titles, this.current] = [titles, current];
    [...this.stages.children].forEach((chip, at) => (chip.ariaCurrent = at === current ? "step" : null));
    this.sentence.textContent = text;
    this.root.style.visibility = titles.length ? "" : "hidden";
    this.back.ariaDisabled = String(current <= 0);
    this.next.ariaDisabled = String(this.isAtEnd);
    this.setPlaying(this.playing && !this.isAtEnd);
    if (this.playing) this.timer = setTimeout(() => this.send({ stage: current + 1 }), STAGE_MS);
  }

  get isAtEnd() {
    return this.current >= this.titles.length - 1;
  }

  choose(stage) {
    this.setPlaying(false);
    if (stage < 0 || stage >= this.titles.length) return;
    this.current = stage;
    this.send({ stage });
  }

  toggle() {
    this.setPlaying(!this.playing && this.titles.length > 1);
    if (this.playing) this.send({ stage: this.isAtEnd ? 0 : this.current + 1 });
  }

  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    const label = playing ? "Pause" : "Replay";
    this.play.title = this.play.ariaLabel = label;
    this.play.replaceChildren(icon(playing ? FACES.pause : FACES.play), label);
  }
}

/** The functions behind the Streamlit components. Each runs again whenever its data changes. */
import { Board } from "lcd_core/drawing/web/js/board.js";
import { Replay } from "lcd_core/drawing/web/js/replay.js";
import { Switches, Tabs } from "./bars.js";
import { Cards } from "./cards.js";
import { KeptList } from "./kept.js";
import { Search } from "./search.js";
import { Table } from "./table.js";

/** Boards outlive their elements, so that the zoom survives when Streamlit mounts one again. */
const boards = new Map();

function boardFor(key) {
  if (!boards.has(key)) boards.set(key, new Board());
  return boards.get(key);
}

/** Unwrap the data, and give one way to send an event back. */
function mounted(update) {
  return ({ data, parentElement, setTriggerValue }) =>
    update(JSON.parse(data.json), parentElement, (event) => setTriggerValue("event", event));
}

/** Mount one instance of a class that has a `root`, a `send` and a `show`. */
function control(Control) {
  return mounted((data, parent, send) => {
    parent.control ??= new Control();
    if (parent.control.root.parentElement !== parent) parent.append(parent.control.root);
    parent.control.send = send;
    parent.control.show(data);
  });
}

// Any button in a container with the key "lcd-save-svg" or "lcd-save-png" saves the figure.
document.addEventListener("click", ({ target }) => {
  const format = ["svg", "png"].find((name) => target.closest?.(`.st-key-lcd-save-${name} button`));
  if (format) [...boards.values()].find(({ root }) => root === document.querySelector(".lcd-board"))?.save(format);
});

// A table's row points at its node in every drawing.
document.addEventListener("lcd-point", ({ detail }) => {
  for (const board of boards.values()) if (board.root.isConnected) board.focus.moveTo(detail);
});

Object.assign(globalThis.lcdCanvas, {
  geometry: mounted((geometry) => boardFor(geometry.board).receive({ geometry })),

  board: mounted((content, parent, send) => {
    const board = boardFor(content.board);
    if (board.root.parentElement !== parent) parent.append(board.root);
    board.send = send;
    board.receive({ content });
  }),

  why: mounted((answer, _parent, send) => {
    const board = boardFor(answer.board);
    board.ask = send;
    board.explain(answer);
  }),

  cards: control(Cards),

  switches: control(Switches),

  tabs: control(Tabs),

  table: control(Table),

  kept: control(KeptList),

  search: control(Search),

  replay: control(Replay),

  timer: mounted(({ seconds }, parent, send) => {
    clearTimeout(parent.timer);
    if (seconds !== null) parent.timer = setTimeout(() => send({}), 1000 * seconds);
    return () => clearTimeout(parent.timer);
  }),
});
dispatchEvent(new Event("lcd-ready"));

/** What a page may use. The app adds its own parts. */
import { Board } from "./board.js";
import { Replay } from "./replay.js";

globalThis.lcdCanvas = { Board, Replay };

// The keyboard.

import { actions, listStandIns } from "./actions.js";
import { current, moveBy, moveTo, selectDays, selectRow } from "./selection.js";
import { dayCount, table } from "./grid.js";
import { shifts } from "./shifts.js";
import { note } from "./saving.js";
import { finishTyping, type } from "./typing.js";

const MOVES = {
  ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0],
  Home: [0, -Infinity], End: [0, Infinity], PageUp: [-10, 0], PageDown: [10, 0],
};
const IN_GRID = {
  " ": actions.switch,
  enter: actions.switch,
  o: actions.off,
  ...(shifts.length ? { delete: actions.off, backspace: actions.off } : {}),
  w: actions.work,
  p: actions.switchPin,
  r: () => selectRow(current().worker),
  d: () => selectDays(current().day),
  c: () => listStandIns(current().day, document.querySelector("#filter-class").value),
  escape: () => moveTo(current()),
  "ctrl+a": () => selectDays(0, dayCount() - 1),
};
const ANYWHERE = {
  "?": actions.help,
  "/": actions.find,
  "ctrl+z": actions.undo,
  "ctrl+shift+z": actions.redo,
  "ctrl+y": actions.redo,
};

document.addEventListener("keydown", (event) => {
  if (event.target.closest("input, select, textarea, dialog") || event.key === "Shift") return;
  const control = event.ctrlKey || event.metaKey;
  const inGrid = table.contains(event.target);
  // A shift's code comes before a command of the same letter, which is then reached with Alt.
  if (event.altKey && !(shifts.length && inGrid && event.code.startsWith("Key"))) return;
  if (inGrid && !control && !event.altKey && type(event.key)) return event.preventDefault();
  finishTyping();
  const name = event.altKey ? event.code.slice("Key".length) : event.key;
  const key = (control ? (event.shiftKey ? "ctrl+shift+" : "ctrl+") : "") + name.toLowerCase();
  const move = inGrid && MOVES[event.key];
  const action = move ? () => moveBy(...move, { extend: event.shiftKey }) : (inGrid && IN_GRID[key]) || ANYWHERE[key];
  if (action) {
    event.preventDefault();
    action();
  } else if (inGrid && shifts.length && !control && !event.altKey && /^\p{L}$/u.test(event.key)) {
    note(document.querySelector("#trouble").dataset.noCode.replace("{text}", event.key.toUpperCase()));
  }
});

// The keyboard.

import { actions } from "./actions.js";
import { current, moveBy, moveTo, selectDays, selectRow } from "./selection.js";
import { dayCount, table } from "./grid.js";
import { shifts } from "./shifts.js";
import { finishTyping, refuse, type } from "./typing.js";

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
  c: actions.standIns,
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

// As in a spreadsheet, these move on from a day that has just been typed in.
const AFTER_TYPING = { Tab: [0, 1], Enter: [1, 0] };
let hasTyped = false;
document.addEventListener("pointerdown", () => (hasTyped = false));

document.addEventListener("keydown", (event) => {
  if (event.target.closest("input, select, textarea, dialog") || event.key === "Shift") return;
  const control = event.ctrlKey || event.metaKey;
  const inGrid = table.contains(event.target);
  // A shift's code comes before a command of the same letter, which is then reached with Alt.
  if (event.altKey && !(shifts.length && inGrid && event.code.startsWith("Key"))) return;
  const isPlain = inGrid && shifts.length > 0 && !control && !event.altKey;
  const onward = isPlain && hasTyped && !event.shiftKey && AFTER_TYPING[event.key];
  hasTyped = isPlain && type(event.key);
  if (hasTyped) return event.preventDefault();
  hasTyped = isPlain && event.key.toLowerCase() === "o";
  finishTyping();
  const name = event.altKey ? event.code.slice("Key".length) : event.key;
  const key = (control ? (event.shiftKey ? "ctrl+shift+" : "ctrl+") : "") + name.toLowerCase();
  const move = onward || (inGrid && MOVES[event.key]);
  const action = move ? () => moveBy(...move, { extend: event.shiftKey }) : (inGrid && IN_GRID[key]) || ANYWHERE[key];
  if (action) {
    event.preventDefault();
    action();
  } else if (isPlain && /^\p{L}$/u.test(event.key)) {
    hasTyped = refuse(event.key);
  }
});

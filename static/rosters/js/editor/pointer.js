// Mouse and touch. A day off is dragged along its row; any other drag selects.

import { actions, listStandInsFor, moveDayOff } from "./actions.js";
import { moveTo, selectDays, selectRow } from "./selection.js";
import { cellAt, dayOf, isOff, isOnTeam, placeOf, table } from "./grid.js";
import { shifts } from "./shifts.js";

const DAY = "tbody td:not(.before, .total)";
let press = null;

const cellUnder = (event) => document.elementFromPoint(event.clientX, event.clientY)?.closest(`#grid ${DAY}`);
const takesDayOff = (cell) => placeOf(cell).worker === press.place.worker && isOnTeam(cell) && !isOff(cell);

function aimAt(cell) {
  table.querySelector(".target")?.classList.remove("target");
  cell?.classList.add("target");
}

function release() {
  press = null;
  aimAt(null);
}

table.addEventListener("pointerdown", (event) => {
  const cell = event.target.closest(DAY);
  if (!cell || event.button !== 0) return;
  press = event.shiftKey ? null : { place: placeOf(cell), carries: isOff(cell), left: false };
  moveTo(placeOf(cell), { extend: event.shiftKey, scroll: false });
});

// The browser would move the focus, and select text.
table.addEventListener("mousedown", (event) => event.preventDefault());

document.addEventListener("pointermove", (event) => {
  const cell = press && cellUnder(event);
  if (!cell) return;
  press.left ||= cell !== cellAt(press.place);
  if (press.carries) aimAt(takesDayOff(cell) ? cell : null);
  else if (press.left) moveTo(placeOf(cell), { extend: true });
});

document.addEventListener("pointerup", (event) => {
  const cell = press && cellUnder(event);
  if (cell && !press.left) {
    if (event.ctrlKey || event.metaKey) actions.switchPin();
    else if (!shifts.length) actions.switch(); // With shifts, a click only selects the day to type in.
  } else if (cell && press.carries && takesDayOff(cell)) {
    moveTo(placeOf(cell));
    moveDayOff(cellAt(press.place), cell);
  }
  release();
});

document.addEventListener("pointercancel", release);

table.addEventListener("click", (event) => {
  const cell = event.target.closest("td, th");
  if (cell?.matches("tbody th")) selectRow(Number(cell.parentElement.dataset.worker));
  else if (cell?.matches(".days [data-date]:not(.before)")) selectDays(dayOf(cell));
  else if (cell?.matches("tfoot [data-class] td:not(.before, .total)")) listStandInsFor(cell);
});

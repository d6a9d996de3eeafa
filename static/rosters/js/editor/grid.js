// The grid's table: finding cells, and redrawing them. It knows no rule.
// A place is { worker, day }, and stays good when the rows are replaced.

import { filled } from "../rows.js";
import { shifts, withId } from "./shifts.js";

export const table = document.querySelector("#grid");

const headings = () => table.querySelectorAll(".days th[data-date]:not(.before)");
const firstColumn = () => 1 + table.querySelectorAll(".days .before").length;
const rowOf = (worker) => table.querySelector(`tr[data-worker="${worker}"]`);

export const dayCount = () => headings().length;
export const dayOf = (cell) => cell.cellIndex - firstColumn();
export const cellAt = (place) => filled(rowOf(place.worker))?.cells[firstColumn() + place.day];
export const placeOf = (cell) => ({ worker: Number(cell.parentElement.dataset.worker), day: dayOf(cell) });

// The server writes data-state and data-pinned. An edit that it has not confirmed yet lies over them.
const savedState = (cell) => `${cell.dataset.state} ${cell.dataset.shift} ${"pinned" in cell.dataset}`;
export const isOnTeam = (cell) => cell.dataset.state !== "none";
export const isOff = (cell) => (cell?.dataset.unsavedState ?? cell?.dataset.state) === "off";
export const shiftOf = (cell) => Number(cell.dataset.unsavedShift ?? cell.dataset.shift) || undefined;
export const isPinned = (cell) => (cell.dataset.unsavedPin ?? String("pinned" in cell.dataset)) === "true";

export function shownWorkers() {
  return [...table.querySelectorAll("tbody tr:not([hidden])")].map((row) => Number(row.dataset.worker));
}

export function cellsBetween(one, other) {
  const rows = [...table.querySelectorAll("tbody tr:not([hidden])")];
  const ends = [one, other].map((place) => rows.indexOf(rowOf(place.worker)));
  const [first, last] = [Math.min, Math.max].map((pick) => firstColumn() + pick(one.day, other.day));
  return rows.slice(Math.min(...ends), Math.max(...ends) + 1).flatMap((row) => [...filled(row).cells].slice(first, last + 1));
}

// The cells as the server names them, each with the same change.
export function edits(cells, change) {
  const dates = [...table.querySelector(".days").cells].map((heading) => heading.dataset.date);
  return cells
    .filter(isOnTeam)
    .map((cell) => ({ worker: Number(cell.parentElement.dataset.worker), date: dates[cell.cellIndex], ...change }));
}

export function describe(cell) {
  return `${cell.parentElement.cells[0].title}, ${headings()[dayOf(cell)].title}: ${cell.ariaLabel}`;
}

// Show edits at once, before the server has answered.
export function showUnsaved(cells) {
  const columns = new Map([...headings()].map((heading) => [heading.dataset.date, heading.cellIndex]));
  const rows = new Map([...table.tBodies[0].rows].map((row) => [Number(row.dataset.worker), row]));
  for (const { worker, date, shift, pinned, ...change } of cells) {
    const off = shift ? false : change.off;
    const cell = filled(rows.get(worker))?.cells[columns.get(date)];
    if (!cell) continue;
    cell.dataset.unsavedPin = pinned ?? true;
    cell.classList.toggle("pinned", isPinned(cell));
    if (off === undefined) continue;
    cell.dataset.unsavedState = off ? "off" : "work";
    cell.classList.toggle("off", off);
    if (off || shift) showShift(cell, withId(shift));
    for (const each of [cell.previousElementSibling, cell, cell.nextElementSibling]) {
      each?.classList.toggle("first", !isOff(each.previousElementSibling));
      each?.classList.toggle("last", !isOff(each.nextElementSibling));
    }
  }
}

function showShift(cell, shift) {
  cell.dataset.unsavedShift = shift?.id ?? "";
  cell.querySelector("b")?.remove();
  cell.classList.remove(...shifts.map((each) => each.colour));
  if (!shift) return;
  cell.classList.add(shift.colour);
  cell.prepend(Object.assign(document.createElement("b"), { textContent: shift.code }));
}

export function redraw({ parts, rows }) {
  for (const [name, html] of Object.entries(parts)) {
    document.querySelector(`[data-part="${name}"]`).innerHTML = html;
  }
  for (const [worker, html] of Object.entries(rows)) {
    const row = rowOf(worker);
    if (row) row.outerHTML = html;
  }
  table.dispatchEvent(new Event("redrawn"));
}

// Redraw, and mark the days that the server says differ from what it last said.
export function redrawMarking(update, known) {
  redraw(update);
  for (const row of table.tBodies[0].rows) {
    const was = known.get(row.dataset.worker) ?? [];
    filled(row).querySelectorAll("td:not(.before, .total)").forEach((cell, day) => {
      if (was[day] !== undefined && was[day] !== savedState(cell)) cell.classList.add("theirs");
    });
  }
}

export function savedDays() {
  const days = (row) => [...filled(row).querySelectorAll("td:not(.before, .total)")].map(savedState);
  return new Map([...table.tBodies[0].rows].map((row) => [row.dataset.worker, days(row)]));
}

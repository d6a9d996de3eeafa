// The cursor, and the range between it and its anchor.

import { unfold } from "../rows.js";
import { cellAt, cellsBetween, dayCount, describe, shownWorkers, table } from "./grid.js";

let cursor = null;
let anchor = null;
let isShown = false; // The cursor shows once it has had the focus, also while a button has it.

export const current = () => cursor;
export const hasChosen = () => isShown;
export const selected = () => (cursor ? cellsBetween(anchor, cursor) : []);

export function moveTo(place, { extend = false, scroll = true } = {}) {
  select(extend ? anchor : place, place, { scroll });
}

export function moveBy(rows, days, options) {
  const workers = shownWorkers();
  const within = (number, count) => Math.max(0, Math.min(number, count - 1));
  const worker = workers[within(workers.indexOf(cursor.worker) + rows, workers.length)];
  moveTo({ worker, day: within(cursor.day + days, dayCount()) }, options);
}

export function selectRow(worker) {
  select({ worker, day: dayCount() - 1 }, { worker, day: 0 }, { scroll: false });
}

export function selectDays(first, last = first) {
  const workers = shownWorkers();
  if (workers.length) select({ worker: workers.at(-1), day: last }, { worker: workers[0], day: first }, { scroll: false });
}

function select(from, to, { scroll = true } = {}) {
  [anchor, cursor] = [from, to];
  paint({ focus: true });
  if (scroll) cellAt(cursor).scrollIntoView({ block: "nearest", inline: "nearest" });
}

// Only the cursor's cell is a tab stop, so Tab leaves the grid.
export function paint({ focus = false } = {}) {
  const workers = shownWorkers();
  if (!workers.includes(cursor?.worker)) cursor = workers.length ? { worker: workers[0], day: cursor?.day ?? 0 } : null;
  if (!workers.includes(anchor?.worker)) anchor = cursor;
  const cell = cursor && cellAt(cursor);
  for (const other of table.querySelectorAll("[aria-selected], [tabindex]")) {
    other.removeAttribute("aria-selected");
    if (other !== cell) other.removeAttribute("tabindex");
  }
  if (!cell) return;
  unfold(cell.parentElement);
  cell.tabIndex = 0;
  const range = selected();
  if (range.length > 1) for (const each of range) each.ariaSelected = "true";
  if (focus) cell.focus({ preventScroll: true });
  isShown ||= focus;
  if (isShown) {
    cell.classList.add("cursor");
    table.querySelectorAll(".cursor").forEach((other) => other.classList.toggle("cursor", other === cell));
    document.querySelector("#cell-note").textContent = describe(cell);
  }
}

table.addEventListener("filtered", () => paint());
paint();

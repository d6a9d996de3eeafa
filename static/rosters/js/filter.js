// What of the grid is in view: some names, a class, the days that matter now.

import { holds } from "./names.js";

const name = document.querySelector("#filter-name");
const skill = document.querySelector("#filter-class");
const grid = document.querySelector("#grid");

function filter() {
  for (const row of grid.tBodies[0].rows) {
    const named = holds(row.cells[0].title, name.value);
    const skilled = !skill.value || JSON.parse(row.dataset.classes).includes(skill.value);
    row.hidden = !(named && skilled);
  }
  document.querySelector("#nobody").hidden = Boolean(grid.querySelector("tbody tr:not([hidden])"));
  grid.dispatchEvent(new Event("filtered"));
}

name.addEventListener("input", filter);
skill.addEventListener("input", filter);
grid.addEventListener("redrawn", () => (name.value || skill.value) && filter());

// Where the grid is wider than the screen, open it at today, or else at its own first day.
const start = grid.querySelector(".days .today:not(.before)") ?? grid.querySelector(".days [data-date]:not(.before)");
if (matchMedia("(max-width: 40rem)").matches) grid.parentElement.scrollLeft = start.offsetLeft - grid.querySelector(".days th").offsetWidth;

// Rows of cover past the first few come into view only at the grid's end, or they would hide it.
// While the grid goes on below the window, the others stand at the window's foot.
const MOST_COVER_ROWS = 8;
const LEAST_ROOM = 180; // Pixels above the cover, for the dates and a few people.
function placeCover() {
  const shown = Math.min(MOST_COVER_ROWS, Math.floor(innerHeight / 100));
  const below = [...grid.tFoot.rows].slice(shown).reduce((height, row) => height + row.offsetHeight, 0);
  const frame = grid.parentElement;
  const room = innerHeight - Math.floor(frame.getBoundingClientRect().top);
  const hasRoom = room >= LEAST_ROOM + grid.tFoot.offsetHeight - below;
  grid.tFoot.style.bottom = `${(hasRoom ? Math.max(frame.clientHeight - room, 0) : 0) - below}px`;
}
if (grid.matches(".with-shifts")) {
  placeCover();
  for (const event of ["redrawn", "filtered"]) grid.addEventListener(event, placeCover);
  for (const event of ["scroll", "resize"]) addEventListener(event, placeCover, { passive: true });
}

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

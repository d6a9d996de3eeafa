// Narrows the grid to some names, or to a skill class.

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

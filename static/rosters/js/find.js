// Narrows a long list to the rows of one name.

import { holds } from "./names.js";

const field = document.querySelector(".find input");
const rows = [...field.closest(".card").querySelectorAll("tbody tr")];

field.addEventListener("input", () => {
  for (const row of rows) row.hidden = !holds(row.cells[0].textContent, field.value);
  document.querySelector(".find [role=status] p").hidden = rows.some((row) => !row.hidden);
});

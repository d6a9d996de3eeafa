// The preview of an import: it follows each answer, and lets the user point at cells.

const form = document.querySelector("form.import");
const pointing = form.querySelector("#pointing");
const sheet = form.querySelector(".sheet");
const fields = [...(pointing?.querySelectorAll("input[data-points]") ?? [])];

let lastAnswered = null;

// Each answer reads the sheet again, so that Import never does anything that was not shown.
function readAgain(answered = document.activeElement) {
  lastAnswered = answered;
  form.querySelector("[name=confirm]")?.remove();
  form.requestSubmit();
}

// The page comes back where it was left.
form.addEventListener("submit", ({ submitter }) => {
  const { name, value } = lastAnswered ?? document.activeElement;
  const scroll = sheet && [sheet.scrollLeft, sheet.scrollTop];
  if (submitter?.name !== "confirm") sessionStorage.setItem("answered", JSON.stringify({ name, value, scroll, top: scrollY }));
});

form.addEventListener("change", ({ target }) => {
  if (fields.includes(target)) return;
  if (target.name === "sheet") for (const field of fields) field.value = "";
  if (target.type === "date" && target.value < "1950") return; // The year is still being typed.
  // After Tab, the next field is the one to come back to.
  if (target.type === "text") setTimeout(readAgain);
  else readAgain(target);
});

const left = JSON.parse(sessionStorage.getItem("answered"));
sessionStorage.removeItem("answered");
if (left) {
  const named = [...form.elements].filter((element) => left.name && element.name === left.name);
  scrollTo(0, left.top);
  (named.find((element) => element.value === left.value) ?? named[0])?.focus();
  if (left.scroll) sheet?.scrollTo(...left.scroll);
}

form.querySelector("[data-rest]")?.addEventListener("click", ({ target }) => {
  for (const select of form.querySelectorAll("select[name^='mark:'][aria-invalid]")) {
    if (select.name !== "mark:") select.value = target.dataset.rest;
  }
  readAgain();
});

if (sheet) letUserPoint(sheet.querySelector("table"));

function letUserPoint(table) {
  const letters = [...table.rows[0].cells].map((cell) => cell.textContent);
  const nameOf = (cell) => letters[cell.cellIndex] + cell.parentElement.rowIndex;
  let next = fields.find((field) => !field.value) ?? fields[0];
  let from = null;

  function cellsOf(text) {
    const corners = [...text.toUpperCase().matchAll(/([A-Z]+)(\d+)/g)];
    if (!corners.length) return [];
    const rows = corners.map((corner) => Number(corner[2]));
    const columns = corners.map((corner) => letters.indexOf(corner[1]));
    return [...table.rows]
      .slice(Math.min(...rows), Math.max(...rows) + 1)
      .flatMap((row) => [...row.cells].slice(Math.min(...columns), Math.max(...columns) + 1));
  }

  function show() {
    for (const cell of table.querySelectorAll("[data-pointed]")) delete cell.dataset.pointed;
    sheet.classList.toggle("is-pointing", pointing.open);
    fields.forEach((field, number) => {
      field.classList.toggle("is-next", field === next);
      if (pointing.open) for (const cell of cellsOf(field.value)) cell.dataset.pointed = number + 1;
    });
  }

  function take(cell) {
    next.value = from === cell ? nameOf(cell) : `${nameOf(from)}:${nameOf(cell)}`;
    show();
  }

  const cellAt = (event) => pointing.open && event.target.closest?.(".sheet tbody td");
  table.addEventListener("mousedown", (event) => {
    if (event.button !== 0 || !(from = cellAt(event))) return;
    event.preventDefault();
    take(from);
  });
  table.addEventListener("mouseover", (event) => from && cellAt(event) && take(cellAt(event)));
  document.addEventListener("mouseup", () => {
    if (!from) return;
    from = null;
    if (next === fields.at(-1) && fields.every((field) => field.value)) return readAgain();
    next = fields[fields.indexOf(next) + 1] ?? fields[0];
    show();
  });
  for (const field of fields) {
    field.addEventListener("focus", () => ((next = field), show()));
    field.addEventListener("input", show);
  }
  pointing.addEventListener("toggle", show);
  show();
}

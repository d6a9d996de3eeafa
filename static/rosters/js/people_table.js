// The top row of the table of people: what is entered there goes to everyone who is ticked.

const table = document.querySelector(".people-table table");
const topRow = table.querySelector(".for-selected");
const ticks = [...table.querySelectorAll(".select")];
const selectedRows = () => ticks.filter((tick) => tick.checked).map((tick) => tick.closest("tr"));
const fieldsOf = (row, column) => [...row.querySelectorAll(`[name="${column}-${row.dataset.worker}"]`)];

// A box in the top row shows whether all, some or none of the selected people have it.
function showSelection() {
  const rows = selectedRows();
  document.querySelector("#selected").value = rows.length;
  for (const source of topRow.querySelectorAll(":is(input, select)[data-column]")) {
    source.disabled = !rows.length;
    if (source.type !== "checkbox") continue;
    const have = rows.filter((row) => twinOf(source, row).checked).length;
    source.checked = have > 0 && have === rows.length;
    source.indeterminate = have > 0 && have < rows.length;
  }
}

function twinOf(source, row) {
  return fieldsOf(row, source.dataset.column).find((field) => source.type !== "checkbox" || field.value === source.value);
}

function copyDown(source) {
  if (source.tagName === "SELECT" && !source.value) return;
  const property = source.type === "checkbox" ? "checked" : "value";
  for (const row of selectedRows()) twinOf(source, row)[property] = source[property];
}

table.addEventListener("input", ({ target }) => {
  if (target.id === "select-all") for (const tick of ticks) tick.checked = target.checked;
  else if (topRow.contains(target)) copyDown(target);
  showSelection();
});

showSelection();

// After a refusal, the first marked cell may be far down.
table.querySelector("tbody .errorlist")?.closest("td").querySelector("input, select").focus();

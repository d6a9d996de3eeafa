// Copying shifts to a spreadsheet, and pasting them from one. A paste is taken whole, or not at all.

import { note, submit } from "./saving.js";
import { selected } from "./selection.js";
import { cellAt, dayCount, edits, isOff, placeOf, shiftOf, shownWorkers, table } from "./grid.js";
import { shifts, withCode, withId, withName } from "./shifts.js";

const words = document.querySelector("#trouble").dataset;
const LEAVE = ["leave", "al", "a/l", "holiday", "hol", "sick", words.leaveWord.toLowerCase()];
const OFF = ["", "o", "-", "–", "off", "d/o", "day off", "n/e", words.offWord.toLowerCase(), ...LEAVE];

const isOurs = () => shifts.length > 0 && table.contains(document.activeElement);
const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

function changeFor(text) {
  const shift = withCode(text) ?? withName(text);
  if (shift) return { shift: shift.id };
  return OFF.includes(text.trim().toLowerCase()) ? { off: true } : null;
}

function paste(text) {
  const rows = text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  for (const [row, texts] of rows.entries()) {
    const column = texts.findIndex((each) => !changeFor(each));
    if (column >= 0) return note(filled(words.unknown, { row: row + 1, column: column + 1, text: texts[column].slice(0, 30) }));
  }
  const columns = Math.max(...rows.map((texts) => texts.length));
  if (rows.length === 1 && columns === 1) return put(edits(selected(), changeFor(rows[0][0])), rows);
  const corner = placeOf(selected()[0]);
  const workers = shownWorkers().slice(shownWorkers().indexOf(corner.worker));
  if (rows.length > workers.length || corner.day + columns > dayCount()) {
    return note(filled(words.tooLarge, { rows: rows.length, columns }));
  }
  const cellFor = (row, column) => cellAt({ worker: workers[row], day: corner.day + column });
  put(rows.flatMap((texts, row) => texts.flatMap((each, column) => edits([cellFor(row, column)], changeFor(each)))), rows);
}

function put(cells, rows) {
  submit("edit", cells);
  const leave = rows.flat().find((text) => changeFor(text).off && LEAVE.includes(text.trim().toLowerCase()));
  if (leave) note(filled(words.leave, { text: leave.trim() }));
}

function selectionAsText() {
  const rows = new Map();
  for (const cell of selected()) {
    const text = isOff(cell) ? "Off" : (withId(shiftOf(cell))?.code ?? "");
    rows.set(cell.parentElement, [...(rows.get(cell.parentElement) ?? []), text]);
  }
  return [...rows.values()].map((texts) => texts.join("\t")).join("\n");
}

document.addEventListener("paste", (event) => {
  const text = isOurs() && event.clipboardData.getData("text/plain");
  if (!text) return;
  event.preventDefault();
  paste(text);
});

document.addEventListener("copy", (event) => {
  if (!isOurs()) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", selectionAsText());
});

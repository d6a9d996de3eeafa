// What keys, clicks and buttons can do.

import { closeNote, drop, retry, settled, submit } from "./saving.js";
import { current, hasChosen, selected } from "./selection.js";
import { cellAt, dayOf, edits, isOff, isOnTeam, isPinned, shiftOf, table } from "./grid.js";

const standIns = document.querySelector("#stand-ins");

const change = (fields) => submit("edit", edits(selected(), fields));

export const actions = {
  switch: () => change({ off: !isOff(cellAt(current())) }),
  off: () => change({ off: true }),
  work: () => change({ off: false }),
  shift: (shift) => change({ shift }),
  pin: () => change({ pinned: true }),
  unpin: () => change({ pinned: false }),
  switchPin: () => change({ pinned: !selected().every((cell) => isPinned(cell) || !isOnTeam(cell)) }),
  standIns: listStandInsHere,
  undo: () => submit("undo"),
  redo: () => submit("redo"),
  find: () => document.querySelector("#filter-name").focus(),
  help: () => document.querySelector("#keys").showModal(),
  close: closeNote,
  retry,
  drop,
};

// The two days change places, so a shift moves to where the day off was.
export function moveDayOff(from, to) {
  submit("edit", [...edits([from], { off: false, shift: shiftOf(to) }), ...edits([to], { off: true })]);
}

// For the selected day. With none selected, for the first day that is short, or else for today.
function listStandInsHere() {
  const short = table.querySelector("tfoot .short");
  if (!hasChosen() && short) return listStandInsFor(short);
  const today = !hasChosen() && table.querySelector(".days .today:not(.before)");
  listStandIns(today ? dayOf(today) : (current()?.day ?? 0), document.querySelector("#filter-class").value);
}

export function listStandInsFor(cover) {
  listStandIns(dayOf(cover), cover.parentElement.dataset.class, cover.parentElement.dataset.shift);
}

export async function listStandIns(day, skill = "", shift = "") {
  if (!table.dataset.days) return; // A rotation's days have no stand-ins.
  await settled();
  const list = standIns.firstElementChild;
  try {
    const response = await fetch(`${table.dataset.days}${day}/?${new URLSearchParams({ class: skill, shift })}`, { redirect: "error" });
    if (!response.ok) throw new Error(response.statusText);
    list.innerHTML = await response.text();
  } catch {
    list.textContent = list.dataset.failed;
  }
  standIns.close(); // Opening it again puts the focus back into it.
  standIns.showModal();
}

export function callIn({ callIn: id, date, to, instead, extra }) {
  const worker = Number(id);
  const given = instead ? [{ worker, date: instead, off: true }] : [];
  standIns.close();
  submit("edit", [{ worker, date, off: false, shift: to ? Number(to) : undefined, extra: extra !== undefined }, ...given]);
}

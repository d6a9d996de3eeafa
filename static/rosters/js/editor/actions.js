// What keys, clicks and buttons can do.

import { closeNote, drop, retry, settled, submit } from "./saving.js";
import { current, selected } from "./selection.js";
import { cellAt, edits, isOff, isOnTeam, isPinned, shiftOf, table } from "./grid.js";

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
  standIns.showModal();
}

export function callIn({ callIn: id, date, to, instead, extra }) {
  const worker = Number(id);
  const given = instead ? [{ worker, date: instead, off: true }] : [];
  standIns.close();
  submit("edit", [{ worker, date, off: false, shift: to ? Number(to) : undefined, extra: extra !== undefined }, ...given]);
}

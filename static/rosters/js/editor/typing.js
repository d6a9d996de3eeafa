// Typing a shift's code. Where one code begins another, such as L and LD, it waits a moment.

import { note, submit } from "./saving.js";
import { selected } from "./selection.js";
import { edits } from "./grid.js";
import { beginningWith, withCode } from "./shifts.js";

const PATIENCE = 700;
let pending = null; // What has been typed, the days that it is for, and its timer.

/** Returns whether the key was part of a code, or of a word that has been refused. */
export function type(key) {
  const isLetter = [...key].length === 1 && key.trim() !== "";
  if (pending?.isRefused && isLetter) return refuse(pending.text + key);
  if (pending && !(isLetter && beginningWith(pending.text + key).length)) finishTyping();
  const text = (pending?.text ?? "") + key;
  const possible = isLetter ? beginningWith(text) : [];
  if (!possible.length) return false;
  wait({ text, days: pending?.days ?? edits(selected(), {}) });
  if (possible.length === 1 && withCode(text)) finishTyping();
  return true;
}

// The letters that follow are refused with it, or "AL" would set a Late.
export function refuse(text) {
  note(document.querySelector("#trouble").dataset.noCode.replace("{text}", () => text.toUpperCase()));
  wait({ text, isRefused: true });
  return true;
}

function wait(typed) {
  clearTimeout(pending?.timer);
  pending = { ...typed, timer: setTimeout(finishTyping, PATIENCE) };
}

// The beginning of just one code stands for all of it.
export function finishTyping() {
  if (!pending) return;
  const { text, days, timer } = pending;
  const [only, another] = beginningWith(text);
  const shift = withCode(text) ?? (another ? null : only);
  pending = null;
  clearTimeout(timer);
  if (shift) submit("edit", days.map((day) => ({ ...day, shift: shift.id })));
}

document.addEventListener("pointerdown", finishTyping, { capture: true });

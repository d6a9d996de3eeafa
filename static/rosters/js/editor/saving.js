// Commands go to the server one at a time, each naming the revision that the last one left.
// One that fails stays at the head of the queue until the user retries it or drops it.

import { paint } from "./selection.js";
import { redraw, redrawMarking, savedDays, showUnsaved, table } from "./grid.js";

const PATIENCE = 30_000;
const status = document.querySelector("#saving");
const trouble = document.querySelector("#trouble");

let state = JSON.parse(document.querySelector("#state").textContent);
let queue = [];
let sending = null;
let drawnFresh = false; // Whether the grid shows just what the server has, although edits wait.
let stuck = null; // Why the queue has stopped.

export function submit(action, cells = []) {
  if (action === "edit" && !cells.length) return;
  queue.push({ action, cells });
  showUnsaved(cells);
  drawnFresh = false;
  if (stuck) return;
  closeNote(); // It was about an earlier try.
  send();
}

export function retry() {
  drawnFresh = false;
  queue.forEach((command) => showUnsaved(command.cells));
  show(null);
  send();
}

export function drop() {
  queue = [];
  show(null);
  if (!drawnFresh) location.reload();
  status.textContent = "";
}

export const closeNote = () => show(null);

export const note = (message) => stuck || show("note", message);

// Resolves to whether everything is saved.
export async function settled() {
  await sending;
  return !queue.length;
}

export const isBusy = () => queue.length > 0;

function send() {
  sending ??= drain().finally(() => (sending = null));
}

async function drain() {
  status.textContent = status.dataset.busy;
  while (queue.length && !stuck) await deliver(queue[0]);
  status.textContent = stuck ? status.dataset.unsaved : status.dataset.saved;
}

async function deliver(command) {
  let response, answer;
  try {
    response = await post({ ...command, revision: state.revision, digest: state.digest });
    if (response.type === "opaqueredirect" || response.status === 403) return show("signed-out");
    answer = await response.json();
  } catch {
    return show("offline");
  }
  if (response.ok) {
    queue.shift();
    accept(answer, () => redraw(answer));
    queue.forEach((waiting) => showUnsaved(waiting.cells));
    if (answer.message) show("note", answer.message);
  } else if (response.status === 409 && answer.state) {
    accept(answer, () => redrawMarking(answer, savedDays()));
    drawnFresh = true;
    show("stale", answer.message);
  } else if (response.status === 400 && command.action !== "edit") {
    queue.shift(); // Undo was pressed once too often.
  } else {
    show({ 400: "refused", 409: "closed" }[response.status] ?? "offline", answer.message);
  }
}

function post(body) {
  // Read each time, since signing in again changes it.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  return fetch(table.dataset.change, {
    method: "POST",
    redirect: "manual",
    headers: { "Content-Type": "application/json", "X-CSRFToken": token },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE),
  });
}

function accept(answer, draw) {
  const focus = table.contains(document.activeElement);
  state = answer.state;
  for (const field of document.querySelectorAll("[name=revision]")) field.value = state.revision;
  for (const field of document.querySelectorAll("[name=digest]")) field.value = state.digest;
  draw();
  paint({ focus });
  for (const action of ["undo", "redo"]) document.querySelector(`[data-do="${action}"]`).disabled = !state[action];
}

function show(kind, message = "") {
  stuck = kind === "note" ? null : kind;
  if (!kind && trouble.contains(document.activeElement)) paint({ focus: true });
  trouble.hidden = !kind;
  trouble.querySelector('[data-when="message"]').textContent = message;
  for (const part of trouble.querySelectorAll("[data-when]")) {
    part.hidden = !part.dataset.when.split(" ").some((when) => when === kind || when === "message");
  }
}

addEventListener("beforeunload", (event) => queue.length && event.preventDefault());

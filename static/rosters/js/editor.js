// The roster editor. Every rule is checked on the server; this only sends edits and shows answers.

import { actions, callIn, listStandIns } from "./editor/actions.js";
import "./editor/clipboard.js";
import "./editor/keys.js";
import "./editor/pointer.js";
import { isBusy, settled } from "./editor/saving.js";
import { moveTo } from "./editor/selection.js";

document.addEventListener("click", (event) => {
  const data = event.target.closest("button")?.dataset ?? {};
  if (data.do) actions[data.do]();
  else if (data.shift) actions.shift(Number(data.shift));
  else if (data.standIns) listStandIns(data.standIns, data.class, data.letter);
  else if (data.show) moveTo({ worker: Number(data.show), day: Number(data.day) });
  else if (data.callIn) callIn(data);
});

// Plan and Submit act on the roster as it is seen, so they wait for the edits on their way.
document.addEventListener("submit", async (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  if (isBusy()) {
    event.preventDefault();
    if (await settled()) event.target.requestSubmit(event.submitter);
    return;
  }
  // The question comes with the list of breaches, so it is as new as the last edit.
  const question = event.submitter?.matches("#submit") && document.querySelector("#breaches")?.dataset.question;
  if (question && !confirm(question)) event.preventDefault();
});

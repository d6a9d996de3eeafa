// Small conveniences for every page. Each page also works without them.

document.addEventListener("click", (event) => {
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && document.querySelector(".menu[open]");
  if (menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// Browsers still report some zones by their old names, so compare them as the browser would.
const zones = document.querySelector("[data-guess-zone]");
if (zones) {
  const named = (timeZone) => {
    try {
      return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
    } catch {
      return null;
    }
  };
  const here = named(undefined);
  const names = [...zones.options].map((option) => option.value);
  zones.value = names.includes(here) ? here : (names.find((name) => named(name) === here) ?? "UTC");
}

document.querySelector("[data-print]")?.addEventListener("click", () => print());

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", () => {
    // The clipboard API needs HTTPS, which an office network may not have.
    button.previousElementSibling.select();
    if (document.execCommand("copy")) button.textContent = button.dataset.copy;
  });
}

for (const output of document.querySelectorAll("output[data-count]")) {
  const ticked = () => output.form.querySelectorAll(`[name="${output.dataset.count}"]:checked`).length;
  output.form.addEventListener("change", () => (output.value = ticked() / ("halves" in output.dataset ? 2 : 1)));
}

// On a phone the planner shows a third of each month, so it opens on the part that has today.
const today = document.querySelector(".planner #today");
if (today) {
  const box = today.closest(".scroll");
  box.scrollLeft = today.getBoundingClientRect().left - box.getBoundingClientRect().left - box.clientWidth / 2;
}

// On a phone a team's tabs scroll sideways, so they open with the current one in view.
const tab = document.querySelector(".top .tabs [aria-current]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (innerWidth - tab.offsetWidth) / 2;

// A login can also end without its owner signing out here. The saved copies of their days then go too.
if ("signedOut" in document.body.dataset) window.caches?.delete("restday-pages");

for (const note of document.querySelectorAll("[data-only-at]")) note.hidden = note.dataset.onlyAt !== location.pathname;

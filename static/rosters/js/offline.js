// Keeps copies of an employee's days on their device, and says how old a copy is when it is shown.
// Browsers allow that only over HTTPS, or on the server's own machine.

const PAGES = "restday-pages";
const FILES = "restday-files";
const MINUTE = 60_000;
const notice = document.querySelector("#saved-copy");
const savedAt = Number(document.documentElement.dataset.savedAt);

// The first page saves itself, and the others that it names. So all copies are of the same age.
async function saveCopies({ worker, noSignal, month, others }) {
  const pages = await caches.open(PAGES); // Opened first: after a sign-out, it then keeps nothing.
  const copies = new Map([location.pathname, month].map((address) => [address, copyOf(document)]));
  copies.set("/", Response.redirect(location.pathname)); // Where the installed app starts.
  await navigator.serviceWorker.register(worker);
  for (const address of others.split(" ")) {
    const response = await fetch(address, { redirect: "error" });
    if (response.ok) copies.set(address, copyOf(new DOMParser().parseFromString(await response.text(), "text/html")));
  }
  const used = [...document.querySelectorAll("link[rel=stylesheet], link[rel=icon], script[src]")];
  await (await caches.open(FILES)).addAll([noSignal, ...used.map((each) => each.href ?? each.src)]);
  for (const old of await pages.keys()) await pages.delete(old);
  for (const [address, copy] of copies) await pages.put(address, copy);
}

// Without what needs the server, or is true only for a moment.
function copyOf(page) {
  const root = page.documentElement.cloneNode(true);
  root.dataset.savedAt = Date.now();
  for (const each of root.querySelectorAll("main form, main [role=status], .needs-signal")) each.remove();
  return new Response(`<!doctype html>${root.outerHTML}`, {
    headers: { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": "default-src 'self'" },
  });
}

function showAge() {
  const language = document.documentElement.lang;
  const minutes = Math.max(Math.round((Date.now() - savedAt) / MINUTE), 1);
  const [size, unit] = minutes < 90 ? [1, "minute"] : minutes < 48 * 60 ? [60, "hour"] : [24 * 60, "day"];
  const age = new Intl.RelativeTimeFormat(language).format(-Math.round(minutes / size), unit);
  notice.firstElementChild.textContent = notice.dataset.text.replace("{age}", age);
  notice.hidden = false;

  // The copy may be from another day.
  const dateOf = (moment) => new Intl.DateTimeFormat("sv", { timeZone: notice.dataset.timeZone }).format(moment);
  const today = dateOf(Date.now());
  if (today !== dateOf(savedAt)) document.querySelector(".card.next")?.remove();
  for (const day of document.querySelectorAll(".month td")) day.classList.toggle("today", day.dataset.date === today);
}

if (savedAt) {
  showAge();
  setInterval(showAge, MINUTE);
} else if (notice.dataset.others && "serviceWorker" in navigator) {
  saveCopies(notice.dataset).catch(() => {}); // The signal has gone. The older copies stay.
}

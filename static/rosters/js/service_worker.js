// Shows the copies that offline.js has saved, when the server cannot be reached. It saves nothing
// itself, and the network always comes first, so nobody sees an old roster while they have a signal.

const PAGES = "restday-pages";
const FILES = "restday-files";
const PATIENCE = 5000; // A weak signal may never answer.

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (path === "/accounts/logout/" && request.method === "POST") {
    // First, so that signing out clears the copies even with no signal.
    event.respondWith(caches.delete(PAGES).then(() => fetch(request)).catch(noSignal));
  } else if (request.mode === "navigate" && (path === "/" || path.startsWith("/me/"))) {
    event.respondWith(request.method === "GET" ? freshOrSaved(request, PAGES).catch(noSignal) : fetch(request).catch(noSignal));
  } else if (path.startsWith("/static/")) {
    event.respondWith(freshOrSaved(request, FILES));
  }
});

async function freshOrSaved(request, cacheName) {
  const saved = await caches.match(request, { cacheName, ignoreVary: true });
  const fresh = fetch(request);
  if (!saved) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => null);
  return response && response.status < 500 ? response : saved;
}

async function noSignal() {
  return (await caches.match("/no-signal/", { cacheName: FILES, ignoreVary: true })) ?? Response.error();
}

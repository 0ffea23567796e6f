// The service worker that keeps the site for offline use. The build puts VERSION and FILES in front.
/* global VERSION, FILES */

// Several copies of the site can share an origin, and with it the caches.
const prefix = `polder ${self.registration.scope} `;
const name = prefix + VERSION;

/** How long the host may take over the page before the kept one is shown. */
const PATIENCE_MS = 3000;

self.addEventListener('install', (event) => {
  // The page itself has no hash in its name, so the browser's own cache may hold an older one.
  const requests = [new Request('./', { cache: 'no-cache' }), ...FILES];
  event.waitUntil(caches.open(name).then((cache) => cache.addAll(requests)));
});

// This runs once no tab has an older version open, so none loses the files that it has yet to load.
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

/** @returns {Promise<void>} */
async function takeOver() {
  const older = (await caches.keys()).filter((key) => key.startsWith(prefix) && key !== name);
  await Promise.all(older.map((key) => caches.delete(key)));
  await self.clients.claim();
}

/**
 * The host's page, or else the kept one where the host is down, failing or slow.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function page(request) {
  const kept = await caches.match('./', { cacheName: name, ignoreVary: true }).catch(() => null);
  if (!kept) return fetch(request);
  const fresh = fetch(request).then(async (response) => {
    // A connection can also stall after the headers.
    await response.clone().arrayBuffer();
    return response.status < 500 ? response : kept;
  });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.catch(() => kept), late]);
}

/**
 * A file's name has its hash, so any version's copy will do. A tab that was reloaded since a
 * deployment needs that: it runs a newer version than this worker's.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function file(request) {
  return (await caches.match(request, { ignoreVary: true }).catch(() => null)) ?? fetch(request);
}

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const { scope } = self.registration;
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, '');
  if (address === scope) event.respondWith(page(request));
  else if (address.startsWith(`${scope}assets/`)) event.respondWith(file(request));
});

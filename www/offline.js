// The service worker that keeps the site for offline use. The build puts VERSION and FILES in front.
/* global VERSION, FILES */

// Several copies of the site can share an origin, and with it the caches.
const prefix = `polder ${self.registration.scope} `;
const name = prefix + VERSION;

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
 * @param {Request | string} request
 * @returns {Promise<Response | undefined>}
 */
async function kept(request) {
  return (await caches.open(name)).match(request, { ignoreVary: true });
}

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, '');
  if (address === self.registration.scope) {
    event.respondWith(fetch(request).catch(() => kept('./')));
  } else if (request.method === 'GET') {
    event.respondWith(kept(request).then((response) => response ?? fetch(request)));
  }
});

// Keeps the page working with no network. The build puts the list of its files, and their hash, in place of BUILD.
const { version, files } = BUILD;
const PREFIX = `lcd-replay ${registration.scope} `;

addEventListener('install', (event) => {
  event.waitUntil(caches.open(PREFIX + version).then((cache) => cache.addAll(files)));
});

addEventListener('activate', (event) => {
  const isStale = (name) => name.startsWith(PREFIX) && name !== PREFIX + version;
  const dropStale = caches
    .keys()
    .then((names) => Promise.all(names.filter(isStale).map((name) => caches.delete(name))));
  event.waitUntil(dropStale.then(() => clients.claim()));
});

addEventListener('fetch', (event) => {
  const cached = caches.match(event.request, { cacheName: PREFIX + version, ignoreSearch: true, ignoreVary: true });
  event.respondWith(cached.then((response) => response ?? fetch(event.request)));
});

// The service worker. The build puts FILES and BUILD above this text.
const prefix = `sepset ${self.registration.scope} `;
const cacheName = prefix + BUILD;

async function dropEarlierBuilds() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(earlier.map((name) => caches.delete(name)));
  await self.clients.claim();
}

const kept = (request) => caches.match(request, { cacheName, ignoreVary: true }).catch(() => undefined);

// The page comes from the network when it can, so that a new release is seen at once. Other files never change.
async function respond(request) {
  if (request.mode !== "navigate") return (await kept(request)) ?? fetch(request);
  return fetch(request).catch(async () => (await kept("./")) ?? Response.error());
}

self.addEventListener("install", (event) => {
  const fresh = FILES.map((file) => new Request(file, { cache: "no-cache" }));
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(fresh)));
});
self.addEventListener("activate", (event) => event.waitUntil(dropEarlierBuilds()));
self.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));

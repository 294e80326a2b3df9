// What the page takes from its own address. A fragment is never sent to a server or a log.

const fragment = new URLSearchParams(location.hash.slice(1));

export const token = fragment.get("token") ?? undefined;
export const firstWorld = fragment.get("world") ?? undefined;
export const isDemo = fragment.has("demo");

/**
 * A WebSocket's URL, secure if the page is.
 * @param {string} path
 * @param {string} [member] Its port P, as `host:port`. By default, the server of this page.
 */
export function socketUrl(path, member) {
  const host = member?.replace(/\d+$/, (port) => String(Number(port) + 1));
  const url = new URL(path, host ? `${location.protocol}//${host}/` : location.href);
  return url.href.replace(/^http/, "ws");
}

// The browser would not load the page again for a new fragment.
addEventListener("hashchange", () => location.reload());

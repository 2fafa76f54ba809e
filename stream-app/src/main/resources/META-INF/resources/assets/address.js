// What the page shows is in its address, after the #: a page, or else a stream, series, element and channel.

const PARTS = ["page", "stream", "series", "element", "channel"];

export function place() {
  const parts = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(PARTS.map((part) => [part, parts.get(part) ?? ""]));
}

export const href = (to) => `#${new URLSearchParams(PARTS.filter((part) => to[part]).map((part) => [part, to[part]]))}`;

/** Back returns from it, unless it replaces the present place. */
export function go(to, { replace = false } = {}) {
  if (href(to) === href(place())) return;
  history[replace ? "replaceState" : "pushState"](null, "", href(to));
  dispatchEvent(new HashChangeEvent("hashchange"));
}

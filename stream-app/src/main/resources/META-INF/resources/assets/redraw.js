// Draws the panels that are due, at the next frame of the screen.

import { $ } from "./dom.js";

/** By the id of their element. */
const panels = new Map();
const due = new Set();

/** A panel is drawn only while it is shown. They are drawn in this order. */
export function register(drawers) {
  for (const [id, draw] of Object.entries(drawers)) panels.set(id, draw);
}

/** Some panels, or all. */
export function redraw(...ids) {
  if (!due.size) requestAnimationFrame(drawDue);
  for (const id of ids.length ? ids : panels.keys()) due.add(id);
}

function drawDue() {
  const ids = [...panels.keys()].filter((id) => due.has(id));
  due.clear();
  for (const id of ids) {
    if (!$(id).hidden) panels.get(id)();
  }
}

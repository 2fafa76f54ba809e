// Dragging over the future part of the element's chart sets the values of a what-if.

import { $ } from "./dom.js";
import { redraw } from "./redraw.js";
import { state } from "./state.js";
import { bounded, objection } from "./values.js";
import { fix, given, isPossible, setGiven } from "./whatif.js";

/** A click that slips is no drag. */
const SLIP_PIXELS = 4;

const area = $("future");
let axes = null;
let drag = null;

/** The chart's range of values stands still under the pointer. */
export const heldRange = () => drag?.range;

/** Lays the area over the steps after the origin. */
export function placeFuture(plot, origin, period) {
  area.hidden = !isPossible();
  if (area.hidden) return;
  axes = { plot, origin, period };
  const [box, over] = [area.parentElement, plot.over].map((part) => part.getBoundingClientRect());
  const left = plot.valToPos(origin, "x");
  Object.assign(area.style, {
    left: `${over.left - box.left + left}px`,
    top: `${over.top - box.top}px`,
    width: `${over.width - left + 8}px`,
    height: `${over.height}px`,
  });
}

area.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  area.setPointerCapture(event.pointerId);
  const { min, max } = axes.plot.scales.y;
  drag = { range: [min, max], start: event, last: pointAt(event), before: given() };
});
area.addEventListener("pointermove", (event) => {
  if (!drag) return;
  drag.moved ||= Math.hypot(event.clientX - drag.start.clientX, event.clientY - drag.start.clientY) > SLIP_PIXELS;
  if (!drag.moved) return;
  const [from, to] = [drag.last, pointAt(event)];
  const direction = Math.sign(to.step - from.step) || 1;
  const between = d3.scaleLinear([from.step, to.step], [from.value, to.value]);
  fix(d3.range(from.step, to.step + direction, direction), (step) =>
    usable(step === to.step ? to.value : between(step)),
  );
  drag.last = to;
});
area.addEventListener("pointerup", end);
area.addEventListener("pointercancel", () => {
  // The finger was scrolling the page.
  if (drag) setGiven(drag.before);
  end();
});

function end() {
  drag = null;
  redraw("element");
}

function pointAt({ clientX, clientY }) {
  const { plot, origin, period } = axes;
  const { left, top } = plot.over.getBoundingClientRect();
  const step = Math.round((plot.posToVal(clientX - left, "x") - origin) / period);
  return {
    step: Math.max(1, Math.min(state.definition.forecast.horizon, step)),
    value: plot.posToVal(clientY - top, "y"),
  };
}

/** As round as a pixel allows, and inside the stream's bounds. A value that means "no reading" leaves its step free. */
function usable(value) {
  const grain = d3.tickStep(...drag.range, 200);
  const round = bounded(Number((Math.round(value / grain) * grain).toPrecision(7)), state.definition);
  return objection(round, state.definition) ? null : round;
}

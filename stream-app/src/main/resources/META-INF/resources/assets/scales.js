// Colors for values. Each scale can be read with any kind of color blindness.

import { fill, node } from "./dom.js";
import { number } from "./words.js";

export const SHADES = 32;

/** Without its darkest and lightest end, which would vanish on one of the two backgrounds. */
const sequential = (share) => d3.interpolateViridis(0.1 + 0.87 * share);
const diverging = (share) => d3.interpolatePuOr(0.1 + 0.8 * share);

export function scale(low, high, label, ramp = sequential, transform = (value) => value) {
  const share = (value, index) => Math.max(0, Math.min(1, (transform(value, index) - low) / (high - low || 1)));
  return { low, high, label, ramp, shade: (value, index) => Math.round(share(value, index) * (SHADES - 1)) };
}

export function modeScale(values, order) {
  const most = d3.quantile(values, 0.99, Math.abs) || d3.max(values, Math.abs);
  return order === 1 ? scale(0, most, "", sequential, Math.abs) : scale(-most, most, "", diverging);
}

/** Of a what-if against the plain forecast. The root makes small changes visible beside the one that was set. */
export function changeScale(changes, { unit, domain }) {
  const most = d3.nice(0, d3.max(changes, Math.abs) || 1, 5)[1];
  const root = (value) => Math.sign(value) * Math.sqrt(Math.abs(value) * most);
  const label = `${unit ?? ""} of change, on a square-root scale`;
  return domain.order === 1
    ? scale(0, most, `${label} and along the arrow`, sequential, (value) => Math.abs(root(value)))
    : scale(-most, most, label, diverging, root);
}

/** A flow is colored by its size, and a series with levels of its own by how far each value is from its level. */
export function frameScale({ live, definition, channel }) {
  const unit = definition.unit ?? "";
  if (live.level) {
    const at = (element) => element * definition.channels + channel;
    return scale(
      -3,
      3,
      "deviations from each one's own mean",
      diverging,
      (value, element) => (value - live.level[at(element)]) / live.unit[at(element)],
    );
  }
  const ahead = (live.forecast?.point.at(-1) ?? []).filter((_, at) => at % definition.channels === channel);
  const [low, high] = d3.extent([...live.range[channel], d3.quantile(ahead, 0.01), d3.quantile(ahead, 0.99)]);
  return definition.domain.order === 1
    ? scale(
        0,
        d3.nice(0, Math.max(-low, high), 5)[1],
        `${definition.unit ?? "flow"}, along the arrow`,
        sequential,
        Math.abs,
      )
    : scale(...d3.nice(low, high, 5), unit);
}

export function legend(id, { low, high, label, ramp }) {
  fill(id, [low, high, label], () => {
    const bar = node("i");
    bar.style.background = `linear-gradient(to right, ${d3.quantize(ramp, 9)})`;
    return [number(low), bar, `${number(high)} ${label}`];
  });
}

// A uPlot that fills its element, and follows the theme and the window's size.

import { color } from "./dom.js";
import { number, tick, zone } from "./words.js";

const plots = new WeakMap();

export const DASHED = { ink: "earlier", dash: [5, 4], width: 1.5 };

/**
 * Each line is uPlot's series with its `values`, and `ink` for the name of its color. A `fan` of quantile paths lies under them.
 * The chart is made anew only if its form or `key` changes, so functions among the options must hold for that long.
 */
export function chart(
  box,
  xs,
  over,
  { fan = [], fanInk = "band", x = {}, y = {}, scales = {}, options = {}, key = "" },
) {
  const lines = [...fan.map((values) => ({ ink: fanInk, width: 0, values })), ...over];
  const form = JSON.stringify([key, box.clientWidth, box.clientHeight, color("ink"), lines.map((line) => line.ink)]);
  const data = [xs, ...lines.map((line) => line.values)];
  if (plots.get(box)?.form !== form) {
    plots.get(box)?.plot.destroy();
    const font = `12px ${getComputedStyle(box).fontFamily}`;
    const axis = {
      stroke: color("soft"),
      font,
      labelFont: font,
      labelSize: 18,
      grid: { stroke: color("rule"), width: 1 },
      ticks: { show: false },
    };
    const settings = {
      width: box.clientWidth,
      height: box.clientHeight,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, ...scales },
      axes: [
        { ...axis, size: 28, ...x },
        { ...axis, values: (_, ticks) => ticks.map(number), ...y },
      ],
      series: [
        {},
        ...lines.map(({ ink, values, ...line }) => ({
          stroke: color(ink),
          width: 2,
          points: { show: false },
          ...line,
        })),
      ],
      bands: d3
        .range(Math.floor(fan.length / 2))
        .map((outer) => ({ series: [fan.length - outer, outer + 1], fill: color(fanInk) })),
      ...options,
    };
    plots.set(box, { form, plot: new uPlot(settings, data, box) });
  } else {
    plots.get(box).plot.setData(data);
  }
  return plots.get(box).plot;
}

/** The options of a chart over a stream's time. */
export function overTime(definition, { x = {}, scales = {}, options = {}, ...rest } = {}) {
  const values = (plot, ticks) => ticks.map((at) => tick(at, definition, plot.scales.x.max - plot.scales.x.min));
  return {
    ...rest,
    scales: { x: { time: Boolean(definition.period) }, ...scales },
    options: { ms: 1, tzDate: (at) => uPlot.tzDate(new Date(at), zone(definition)), ...options },
    x: { ...(definition.period ? { space: 80, values } : { label: "frame" }), ...x },
  };
}

/** The slots from `first` to `last` around an origin: their `xs`, and a function that lays values on them by their times. */
export function slots(origin, period, first, last) {
  const all = d3.range(first, last + 1);
  const lay = (times, values) => {
    const known = new Map(times.map((at, index) => [Math.round((at - origin) / period), Number(values[index] ?? NaN)]));
    return all.map((slot) => (Number.isFinite(known.get(slot)) ? known.get(slot) : null));
  };
  return { xs: all.map((slot) => origin + slot * period), lay };
}

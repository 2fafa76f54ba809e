// A uPlot that fills its element, and follows the theme and the window's size.

import { $, color } from "./dom.js";
import { number } from "./words.js";

const plots = new Map();

/** Each line is uPlot's series with its `values`, and `ink` for the name of its color. The chart is made anew only if its form changes. */
export function chart(id, xs, lines, { x = {}, y = {}, scales = {}, bands = [], options = {}, key = "" }) {
  const box = $(id);
  const form = JSON.stringify([key, box.clientWidth, box.clientHeight, color("ink"), lines.map((line) => line.ink)]);
  const data = [xs, ...lines.map((line) => line.values)];
  if (plots.get(id)?.form === form) return plots.get(id).plot.setData(data);

  plots.get(id)?.plot.destroy();
  const font = `12px ${getComputedStyle(box).fontFamily}`;
  const axis = {
    stroke: color("soft"),
    font,
    labelFont: font,
    labelSize: 18,
    grid: { stroke: color("rule"), width: 1 },
    ticks: { show: false },
  };
  const plot = new uPlot(
    {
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
      bands,
      ...options,
    },
    data,
    box,
  );
  plots.set(id, { form, plot });
}

export const DASHED = { ink: "earlier", dash: [5, 4], width: 1.5 };

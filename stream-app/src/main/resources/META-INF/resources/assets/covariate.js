// One of the stream's covariates, under the element's chart and on its times.

import { chart, overTime } from "./chart.js";
import { $, choices, reveal, say } from "./dom.js";
import { redraw } from "./redraw.js";
import { state } from "./state.js";
import { number } from "./words.js";

$("covariate").addEventListener("change", () => redraw("element"));

export function drawCovariate(xs, lay, { forecast, period, steps, index, when }, padding) {
  const { view, live, definition, network } = state;
  reveal({ "#covariates": view.covariates.length });
  if (!view.covariates.length) return;
  const { name, times, values } =
    view.covariates.find((one) => one.name === $("covariate").value) ?? view.covariates[0];
  choices(
    "covariate",
    view.covariates.map((one) => one.name),
    name,
  );
  const valueAt = (time) => {
    const value = Number(values[times.findIndex((one) => Math.abs(one - time) < period / 2)]);
    return Number.isFinite(value) ? number(value) : "unknown";
  };
  const at = index ?? steps.at(-1);
  const later = steps.length ? ` ${when(at)}: ${valueAt(forecast.times[at])}.` : "";
  say("covariate-text", `Newest: ${valueAt(live.times.at(-1))}.${later}`);
  chart(
    $("covariate-chart"),
    xs,
    [{ ink: "good", width: 1.5, paths: uPlot.paths.stepped({ align: 1 }), values: lay(times, values) }],
    overTime(definition, {
      key: network.id,
      scales: {
        y: {
          range: (_, low, high) => (low === high ? [low ?? 0, (low ?? 0) + 1] : uPlot.rangeNum(low, high, 0.1, true)),
        },
      },
      x: { size: 8, values: () => [] },
      y: { label: "", space: 22 },
      options: { padding },
    }),
  );
}

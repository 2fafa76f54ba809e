// One element: its history and covariates, the fan of its forecast, and how earlier forecasts fared.

import { chart, DASHED, overTime, slots } from "./chart.js";
import { drawCovariate } from "./covariate.js";
import { $, color, reveal, say } from "./dom.js";
import { heldRange, placeFuture } from "./drag.js";
import { outlook } from "./outlook.js";
import { drawSuggestions } from "./pick.js";
import { scenarios } from "./scenarios.js";
import { state } from "./state.js";
import { valueName } from "./values.js";
import { drawWhatIf, given } from "./whatif.js";
import { amount, bandShare, estimate } from "./words.js";

const MOST_SLOTS = 288;

/** The same for both charts, so that their times line up. */
const PADDING = [8, 20, 0, 0];

export function drawElement() {
  const { live, definition, network, shownPlace: place } = state;
  const shown = outlook();
  const { asked, origin, period } = shown;
  const own = asked?.place === place ? asked.forecast : null;
  say("element-title", valueName(state, place));
  say("element-text", summary(asked ? own : live.forecast, shown, place));
  drawSuggestions();
  drawWhatIf();

  // Without a period the frames only have an order.
  const times = definition.period ? live.times : d3.range(live.times.length);
  const horizon = definition.forecast?.horizon ?? 0;
  const zero = definition.period ? origin : times.at(-1);
  const past = Math.min(
    Math.round((zero - times[0]) / period),
    horizon ? Math.max(3 * horizon, 24) : MOST_SLOTS,
    MOST_SLOTS,
  );
  const { xs, lay } = slots(zero, period, -past, horizon);
  const readings = lay(times, live.history);
  const start = (forecast) => live.history[live.times.indexOf(forecast.time)];
  const path = (forecast, values) => lay([forecast.time, ...forecast.times], [start(forecast), ...values]);
  const point = (forecast, steps = forecast.point) =>
    path(
      forecast,
      steps.map((step) => step[place]),
    );
  const main = asked ? own : live.forecast;
  const plain = asked ? point(asked.forecast, asked.usual) : live.forecast && point(live.forecast);
  const dots = (ink, size, values) => ({ ink, width: 0, points: { show: true, size, fill: color(ink) }, values });
  const marked = shown.step ? shown.forecast.times[shown.index] : NaN;

  const { value: drawn, problem } = asked ? {} : scenarios();
  say("scenarios-text", problem ? `The scenarios failed: ${problem}.` : "");
  const lines = [
    ...(drawn?.paths ?? []).map((values) => ({ ink: "scenario", width: 1, values: path(drawn, values) })),
    ...live.earlier.map((earlier) => ({ ...DASHED, values: lay(earlier.times, earlier.point) })),
    ...(plain ? [{ ink: "accent", width: 2.5, values: plain }] : []),
    ...(asked ? [{ ink: "what-if", width: 2.5, values: point(asked.forecast) }] : []),
    { ink: "ink", points: { show: true, size: 4, fill: color("ink"), filter: isolated }, values: readings },
    dots("what-if", 7, lay(xs.slice(past + 1), given().get(place) ?? [])),
    dots("ink", 8, lay([marked], [shown.forecast?.point[shown.index]?.[place]])),
  ];
  const plot = chart(
    $("fan"),
    xs,
    lines,
    overTime(definition, {
      key: network.id,
      fan: main?.quantiles.map((values) => path(main, values)),
      fanInk: asked ? "what-if-band" : "band",
      scales: { y: { range: (_, low, high) => heldRange() ?? uPlot.rangeNum(low ?? 0, high ?? 1, 0.1, true) } },
      y: { label: definition.unit ?? "" },
      options: { padding: PADDING },
    }),
  );
  // uPlot lays a chart out in a microtask.
  queueMicrotask(() => placeFuture(plot, origin, period));
  reveal({
    "#element .point": plain,
    "#element .what-if.key": asked,
    "#band": main?.levels.length > 1,
    "#element .scenario": main && !asked,
    "#element .earlier": live.earlier.length,
  });
  $("band").classList.toggle("of-what-if", Boolean(asked));
  say("band", main?.levels.length ? `${bandShare(main)} band` : "");
  drawCovariate(xs, lay, shown, PADDING);
}

/** A reading between two gaps has no line. */
function isolated({ data }, series) {
  const values = data[series];
  return d3
    .range(values.length)
    .filter((at) => values[at] !== null && (values[at - 1] ?? values[at + 1] ?? null) === null);
}

function summary(forecast, { steps, index, when, asked }, place) {
  const { live, definition } = state;
  const newest = `Newest: ${amount(Number(live.history.at(-1)), definition)}.`;
  if (!forecast || !steps.length) return newest;
  const at = index ?? steps.at(-1);
  return `${newest} ${when(at)}${asked ? ", with the what-if" : ""}: ${estimate(forecast.point[at][place], forecast, at, definition)}.`;
}

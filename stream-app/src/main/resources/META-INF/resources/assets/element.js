// One element: its history, the fan of its forecast, and how earlier forecasts fared.

import { chart, DASHED } from "./chart.js";
import { $, color, fill, say } from "./dom.js";
import { amount, millis, span, time, zone } from "./words.js";

const LISTED_IDS = 2000;

export function wireElement(state, choose) {
  $("find").addEventListener("change", ({ target }) => {
    const element = state.network.ids.findIndex((id) => id.toLowerCase() === target.value.trim().toLowerCase());
    target.setCustomValidity(element < 0 && target.value ? "No element has this id." : "");
    if (!target.reportValidity() || element < 0) return;
    target.value = "";
    choose(element);
  });
}

export function drawElement({ live, definition, network, shownElement }) {
  const label = network.labels[shownElement];
  const forecast = live.forecast;
  say("element-title", label ? `${label} (${network.ids[shownElement]})` : network.ids[shownElement]);
  fill("ids", network.id, () =>
    network.ids.slice(0, LISTED_IDS).map((id, element) => new Option(network.labels[element] ?? "", id)),
  );
  const newest = Number(live.history.at(-1));
  const share = forecast && `${Math.round(100 * (forecast.levels.at(-1) - forecast.levels[0]))}%`;
  say(
    "element-text",
    (Number.isFinite(newest) ? `${amount(newest, definition)} now.` : "No reading now.") +
      (forecast ? outlook(live, definition, share) : ""),
  );
  $("element")
    .querySelectorAll(".key:not(.readings)")
    .forEach((key) => (key.hidden = !forecast));
  say("band", `${share} band`);

  // Without a period the frames only have an order.
  const period = definition.period ? millis(definition.period) : 1;
  const places = definition.period ? live.times : d3.range(live.times.length);
  const steps = forecast?.point.length ?? 0;
  const slot = (at) => Math.round((at - places.at(-1)) / period);
  const first = Math.max(slot(places[0]), forecast ? -Math.max(4 * steps, 24) : -288);
  const slots = d3.range(first, steps + 1);
  const line = (times, values) => {
    const known = new Map(times.map((at, index) => [slot(at), Number(values[index])]));
    return slots.map((one) => (Number.isFinite(known.get(one)) ? known.get(one) : null));
  };
  const latest = live.forecasts.at(-1);
  const ahead = (values) =>
    line([forecast.time, ...latest.times], [slot(forecast.time) === 0 ? newest : NaN, ...values]);
  const fan = forecast ? forecast.quantiles.map((values) => ({ ink: "band", width: 0, values: ahead(values) })) : [];
  chart(
    "fan",
    slots.map((one) => places.at(-1) + one * period),
    [
      ...fan,
      ...(forecast?.scenarios ?? []).map((values) => ({ ink: "scenario", width: 1, values: ahead(values) })),
      ...live.forecasts.slice(0, -1).map((earlier) => ({ ...DASHED, values: line(earlier.times, earlier.point) })),
      ...(forecast ? [{ ink: "accent", width: 2.5, values: ahead(latest.point) }] : []),
      { ink: "ink", points: { show: live.times.length < 3 }, values: line(places, live.history) },
    ],
    {
      key: network.id,
      bands: d3
        .range(Math.floor(fan.length / 2))
        .map((outer) => ({ series: [fan.length - outer, outer + 1], fill: color("band") })),
      scales: { x: { time: Boolean(definition.period) } },
      options: { ms: 1, tzDate: (at) => uPlot.tzDate(new Date(at), zone(definition)) },
      x: definition.period
        ? { space: 80, values: (_, ticks) => ticks.map((at) => time(at, definition, true)) }
        : { label: "frame" },
      y: { label: definition.unit },
    },
  );
}

function outlook({ forecast, forecasts }, definition, share) {
  const [low, high] = [forecast.quantiles[0], forecast.quantiles.at(-1)].map((path) => amount(path.at(-1), {}));
  return ` In ${span(forecast.point.length * millis(definition.period))}: ${amount(forecasts.at(-1).point.at(-1), definition)}, and ${share} sure between ${low} and ${high}.`;
}

// The choice of stream, series and channel, and the lines that say what the stream is and how fresh.

import { go, href, place } from "./address.js";
import { token } from "./api.js";
import { DOCUMENTS } from "./document.js";
import { $, choices, fill, node, reveal, say } from "./dom.js";
import { needsAttention } from "./overview.js";
import { now, state } from "./state.js";
import { age, ago, millis, number } from "./words.js";

const LISTED_SERIES = 1000;

$("stream").addEventListener("change", ({ target }) =>
  go(target.value ? { stream: target.value } : { page: "streams" }),
);
$("series").addEventListener("change", ({ target }) => go({ ...place(), series: target.value }));
$("channel").addEventListener("change", ({ target }) => go({ ...place(), channel: target.value }));

export function drawHeader() {
  const { overview, view, definition } = state;
  const { stream, series } = place();
  const streams = overview?.streams ?? [];
  const names = streams.map(({ status }) => status.name).sort();
  const known = names.includes(stream);
  document.title = known ? `${stream} – TFM Streams` : "TFM Streams";
  choices("stream", known ? names : [["", "Choose one"], ...names], known ? stream : "");
  reveal({ "#stream-choice, #all-streams": names.length });
  const troubled = streams.filter(needsAttention).length;
  say("attention", troubled ? `${troubled} need${troubled > 1 ? "" : "s"} attention` : "");
  for (const [page, { path }] of Object.entries(DOCUMENTS)) $(`${page}-link`).href = token() ? href({ page }) : path;

  // While another series of the stream loads, its list stays, and so does the keyboard's focus.
  if (!view && known && definition?.name === stream) return;
  const all = view ? [...new Set([...view.series.slice(0, LISTED_SERIES), series])] : [];
  reveal({
    "#series-choice": all.some((name) => name && name !== "default"),
    "#channel-choice": view && definition.channels > 1,
  });
  const more = (view?.series.length ?? 0) - LISTED_SERIES;
  choices("series", all, series);
  say("more-series", more > 0 ? `and ${number(more)} more, by link` : "");
  choices("channel", d3.range(view ? definition.channels : 0), state.channel);
}

export function drawSummary() {
  const { view, live, definition, lacking } = state;
  say("summary-title", view.name);
  say("description", definition.description ?? "");
  say("freshness", live ? freshness(live, definition) : "");
  say("lacking", lacking ? `${view.name} has no ${lacking}, so its first is shown.` : "");
  const firing = view.firing.map(({ question }) => question);
  fill("firing", firing, () => firing.map((name) => node("span", { className: "badge alarm" }, `Alert: ${name}`)));
}

function freshness({ times, arrived }, { period }) {
  const behind = arrived - times.at(-1);
  const past = behind > Math.max(6e4, period ? 3 * millis(period) : 0);
  return `The newest frame came ${ago(now() - arrived)}${past ? `, with a time ${age(behind)} in the past` : ""}.`;
}

// Holds what the page shows, fetches it when the service says that something is new, and hands it to the panels.

import { call, listen, Refusal } from "./api.js";
import { $, choices, fill, node, say } from "./dom.js";
import { drawElement, wireElement } from "./element.js";
import { drawGenerate, drawMatch, wireFlows } from "./flows.js";
import { geometry } from "./geometry.js";
import { drawModels, wireModels } from "./models.js";
import { drawNetwork, wireNetwork } from "./network.js";
import { drawSpectrum, wireSpectrum } from "./spectrum.js";
import { moment } from "./words.js";

const LISTED_SERIES = 1000;
const address = new URLSearchParams(location.hash.slice(1));
const wanted = { stream: address.get("stream"), series: address.get("series") ?? "" };
const state = { element: 0, channel: 0 };
let loading = false;
let stale = false;

/** The panels that are to be drawn at the next frame of the screen. */
const due = new Set();
const PANELS = {
  network: drawNetwork,
  element: drawElement,
  spectrum: () => drawSpectrum(state, () => redraw("spectrum")),
  generate: () => drawGenerate(state, () => redraw("generate")),
  match: drawMatch,
  models: () => drawModels(state, refresh),
};

function redraw(...panels) {
  if (!due.size) {
    requestAnimationFrame(() => {
      const visible = [...due].filter((id) => !$(id).hidden);
      due.clear();
      visible.forEach((id) => PANELS[id](state));
    });
  }
  (panels.length ? panels : Object.keys(PANELS)).forEach((id) => due.add(id));
}

/** One load at a time. Whatever happens meanwhile is worth exactly one more. */
async function refresh() {
  stale = true;
  if (loading || document.hidden) return;
  for (loading = true; stale; ) {
    stale = false;
    await load().then(() => report(null), report);
  }
  loading = false;
}

async function load() {
  const [streams, rejections] = await Promise.all([call("api/streams"), call("dashboard/rejections")]);
  const names = streams.filter(({ problem }) => !problem).map(({ name }) => name);
  const stream = names.includes(wanted.stream) ? wanted.stream : names[0];
  const known = stream === state.stream;
  const element = known ? state.element : 0;
  const value = known && stream ? element * state.definition.channels + state.channel : 0;
  const view =
    stream && (await call(`dashboard/${stream}/view?${new URLSearchParams({ series: wanted.series, value })}`));
  if (view && view.network !== state.network?.id) {
    const network = await call(`dashboard/${stream}/network`);
    Object.assign(state, { network, definition: network.definition, shape: geometry(network), element: 0, channel: 0 });
    d3.select($("map")).property("__zoom", d3.zoomIdentity);
    stale ||= value !== 0;
  }
  const content = JSON.stringify([view?.network, view?.live, view?.tasks, view?.models, element, state.channel]);
  const changed = content !== state.content;
  Object.assign(state, {
    stream,
    view,
    content,
    live: view?.live,
    shownElement: known && element < state.network?.ids.length ? element : 0,
  });
  choices("stream", names, stream);
  show(rejections);
  redraw(...(changed ? [] : ["models"]));
}

function show(rejections) {
  const { view, live, definition } = state;
  $("stream-choice").hidden = !view;
  $("series-choice").hidden = !(view?.series.length > 1);
  $("channel-choice").hidden = !(view && definition.channels > 1);
  if (view) {
    choices("series", [...new Set([...view.series.slice(0, LISTED_SERIES), view.chosen])], view.chosen);
    choices("channel", d3.range(definition.channels).map(String), state.channel);
  }
  const shown = {
    empty: !live,
    network: live,
    element: live,
    spectrum: live,
    rejections: true,
    generate: live && definition.generate,
    match: live && definition.match,
    models: view?.tasks.length,
  };
  Object.entries(shown).forEach(([id, visible]) => ($(id).hidden = !visible));
  say("empty-title", view ? `${view.name} has no frames yet` : "No stream is defined yet");
  say(
    "empty-text",
    view
      ? "Send some from a file, or produce them to the frames topic. They appear here as they come."
      : "Describe your network and define it. To see the product at work first, run ./tfm demo.",
  );
  say(
    "empty-commands",
    view
      ? `./tfm replay ${view.name} FRAMES.csv`
      : "./tfm init FRAMES.csv --edges EDGES.csv --out stream.yaml\n./tfm define stream.yaml",
  );

  say(
    "rejections-text",
    rejections.length
      ? "The last inputs that could not be used, of all streams. Each is kept on the rejected topic."
      : "None. Every input has been used.",
  );
  $("rejection-table").hidden = !rejections.length;
  fill("rejection-rows", rejections, () =>
    rejections.map(({ time, topic, stream, reason, message }) =>
      node("tr", {}, ...[moment(time), topic, stream ?? "–", reason, message].map((cell) => node("td", {}, cell))),
    ),
  );
}

function report(problem) {
  const locked = problem?.status === 401;
  $("login").hidden = !locked;
  $("connection").className = problem ? "" : "live";
  say(
    "connection",
    !problem ? "Live" : locked ? "Locked" : problem instanceof Refusal ? `Waiting: ${problem.message}` : "Reconnecting",
  );
}

function choose(element) {
  state.element = element;
  redraw("network");
  refresh();
}

function go(stream, series) {
  Object.assign(wanted, { stream, series });
  history.replaceState(null, "", `#${new URLSearchParams(wanted)}`);
  refresh();
}

$("stream").addEventListener("change", ({ target }) => go(target.value, ""));
$("series").addEventListener("change", ({ target }) => go(state.stream, target.value));
$("channel").addEventListener("change", ({ target }) => {
  state.channel = Number(target.value);
  refresh();
});
$("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", $("token").value);
  refresh();
});
wireNetwork(state, () => redraw("network"), choose);
wireElement(state, choose);
wireSpectrum(state, () => redraw("spectrum"));
wireFlows(state, () => redraw("generate"));
wireModels(state, refresh);
addEventListener("resize", () => redraw());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => redraw());
document.addEventListener("visibilitychange", refresh);

for (;;) {
  await listen("dashboard/events", refresh).catch(report);
  await new Promise((resolve) => setTimeout(resolve, 1500));
}

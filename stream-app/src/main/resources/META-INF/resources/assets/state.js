// What the page knows, and how it is loaded for the place in the address.

import { go, href, place } from "./address.js";
import { call } from "./api.js";
import { geometry } from "./geometry.js";

/**
 * `overview` lists all streams. For the stream in the address there are its `network`, `definition`, `shape` and `view`,
 * and with a frame `live`. The `element` is the chosen one, and `shownPlace` the value that `live` is about so far.
 * `scope` changes with the definition and the series. `step` is the slider's.
 */
export const state = { element: 0, channel: 0, step: 0 };

/** A network enters the state only together with a view of it. */
let fetched = null;

/** The service's clock, by which a browser with a wrong one still tells ages rightly. */
export const now = () => Date.now() + state.clockOffset;

export const serving = (task) => state.view.tasks.find((one) => one.task === task)?.model;

/** Follows the address at once. Nothing of another stream or series stays, so no action can reach it. */
export function settle() {
  const { stream, series } = place();
  if (stream !== state.view?.name || series !== state.view?.chosen)
    Object.assign(state, { view: null, live: null, step: 0 });
  if (state.view) Object.assign(state, chosenIn(state.network));
}

/** Returns false if what came is already out of date. */
export async function load() {
  state.overview = await call("dashboard/overview");
  state.clockOffset = state.overview.clock - Date.now();
  const names = state.overview.streams.filter(({ status }) => !status.problem).map(({ status }) => status.name);
  // What was left open is written into the address, so that the page stays on it when other streams or series appear.
  if (!place().page && !place().stream && names.length) go({ stream: names.sort()[0] }, { replace: true });
  const wanted = place();
  if (!names.includes(wanted.stream)) {
    Object.assign(state, { view: null, live: null });
    return true;
  }
  if (fetched?.definition.name !== wanted.stream) await fetchNetwork(wanted.stream);
  const { element, channel } = chosenIn(fetched.network);
  const value = element * fetched.definition.channels + channel;
  const view = await call(`dashboard/${wanted.stream}/view?${new URLSearchParams({ series: wanted.series, value })}`);
  if (href({ ...place(), element: wanted.element }) !== href(wanted)) return false;
  if (view.network !== fetched.network.id) {
    await fetchNetwork(wanted.stream);
    return false;
  }
  const scope = JSON.stringify([view.network, view.chosen]);
  Object.assign(state, fetched, { view, live: view.live, scope, shownPlace: value }, chosenIn(fetched.network));
  go({ ...place(), series: view.chosen }, { replace: true });
  return true;
}

async function fetchNetwork(stream) {
  const network = await call(`dashboard/${stream}/network`);
  fetched = { network, definition: network.definition, shape: geometry(network) };
}

/** The first element or channel stands in for one that the stream lacks, and `lacking` says so. */
function chosenIn({ ids, definition }) {
  const wanted = place();
  const element = wanted.element ? ids.indexOf(wanted.element) : 0;
  const channel = d3.range(definition.channels).indexOf(Number(wanted.channel));
  const lacking = (element < 0 && `element '${wanted.element}'`) || (channel < 0 && `channel ${wanted.channel}`);
  return { element: Math.max(0, element), channel: Math.max(0, channel), lacking };
}

export function choose(element, options) {
  go({ ...place(), element: state.network.ids[element] }, options);
}

// The map, from now into the forecast, and the choice of an element on it.

import { $, say } from "./dom.js";
import { drawMap, projection } from "./map.js";
import { frameScale, legend } from "./scales.js";
import { amount, elements, millis, number, span, time } from "./words.js";

const KEYS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const ZOOM_KEYS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/** One value for each element, with NaN for a missing one. */
export function ofChannel({ definition, channel }, frame) {
  return frame.filter((_, at) => at % definition.channels === channel).map((value) => Number(value ?? NaN));
}

export function wireNetwork(state, redraw, choose) {
  const map = $("map");
  const nearest = (event) => {
    const { place } = projection(map, state.shape);
    return d3.minIndex(state.shape.centers.map(place), ([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
  };
  // A plain wheel or one finger scrolls the page.
  const zoom = d3
    .zoom()
    .scaleExtent([1, 40])
    .touchable(false)
    .on("zoom", redraw)
    .filter((event) => event.type !== "wheel" || event.ctrlKey)
    .constrain((to, extent) => d3.zoom().constrain()(to, extent, extent));
  d3.select(map).call(zoom);
  map.addEventListener("click", (event) => choose(nearest(event)));
  map.addEventListener("mousemove", (event) => {
    const element = nearest(event);
    map.title = `${state.network.ids[element]}: ${amount(shown(state)[element], state.definition)}`;
  });
  map.addEventListener("keydown", (event) => {
    const count = state.network.ids.length;
    if (event.key in KEYS) choose((state.element + KEYS[event.key] + count) % count);
    else if (event.key in ZOOM_KEYS && !event.ctrlKey)
      zoom.scaleBy(
        d3.select(map),
        ZOOM_KEYS[event.key],
        projection(map, state.shape).place(state.shape.centers[state.element]),
      );
    else return;
    event.preventDefault();
  });
  $("step").addEventListener("input", redraw);
}

export function drawNetwork(state) {
  const { live, definition, network } = state;
  const horizon = live.forecast?.point.length ?? 0;
  const period = definition.period && millis(definition.period);
  $("step-choice").hidden = !horizon;
  $("step").max = horizon;
  const step = $("step").valueAsNumber;
  const ahead = step ? `In ${span(step * period)}` : "Now";
  $("step").ariaValueText = ahead;
  say("horizon", horizon ? `+${span(horizon * period)}` : "");
  say("map-title", `${ahead}: ${time(step ? live.forecasts.at(-1).times[step - 1] : live.times.at(-1), definition)}`);
  const suspects = step
    ? []
    : (live.suspects ?? []).map((id) => network.ids.indexOf(id)).filter((element) => element >= 0);
  say(
    "map-text",
    step
      ? `The forecast for the whole network, by ${live.forecast.model === "baseline" ? "the baseline, until a model is fitted" : `model ${live.forecast.model}`}.`
      : `The newest readings on ${number(network.ids.length)} ${elements(definition)}. ${horizon ? "Drag the slider to see what comes next." : "Pick one for its history."}`,
  );
  const scale = frameScale(state);
  drawMap($("map"), state.shape, shown(state), scale, { chosen: [state.element], suspects });
  legend("map-scale", scale);
}

function shown(state) {
  return ofChannel(state, state.live.forecast?.point[$("step").valueAsNumber - 1] ?? state.live.now);
}

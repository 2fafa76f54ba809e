// The map, from the newest frame into the forecast.

import { $, reveal, say } from "./dom.js";
import { drawMap, projection } from "./map.js";
import { lagNote, outlook } from "./outlook.js";
import { pickable } from "./pick.js";
import { redraw } from "./redraw.js";
import { changeScale, frameScale, legend } from "./scales.js";
import { state } from "./state.js";
import { elementAt, ofChannel } from "./values.js";
import { given } from "./whatif.js";
import { amount, count, elementKind, elementName, modelName, number, time } from "./words.js";

const ZOOM_KEYS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };
const map = $("map");
let sighted = {};

// A plain wheel or one finger scrolls the page.
const zoom = d3
  .zoom()
  .scaleExtent([1, 40])
  .touchable(false)
  .on("zoom", () => redraw("network"))
  .filter((event) => event.type !== "wheel" || event.ctrlKey)
  .constrain((to, extent) => d3.zoom().constrain()(to, extent, extent));
d3.select(map).call(zoom);
pickable(map, () => ({ values: valuesAt(outlook()), unit: state.definition.unit }));
map.addEventListener("keydown", (event) => {
  if (!(event.key in ZOOM_KEYS) || event.ctrlKey || event.metaKey) return;
  const center = projection(map, state.shape).place(state.shape.centers[state.element]);
  zoom.scaleBy(d3.select(map), ZOOM_KEYS[event.key], center);
});
$("step").addEventListener("input", ({ target }) => {
  state.step = target.valueAsNumber;
  redraw("network", "element");
});
$("change").addEventListener("change", () => redraw("network"));

export function drawNetwork() {
  const { live, definition, network, element } = state;
  keepInSight();
  const shown = outlook();
  const { asked, forecast, steps, step, index, ahead } = shown;
  const values = valuesAt(shown);
  const changes = step && asked ? ofChannel(state, asked.usual[index]).map((usual, at) => values[at] - usual) : null;

  say(
    "map-title",
    step
      ? `${asked ? "What-if" : "Forecast"} for ${time(forecast.times[index], definition)}`
      : `Newest frame: ${time(live.times.at(-1), definition)}`,
  );
  const lag = asked ? "" : lagNote();
  $("map-text").classList.toggle("warning", Boolean(lag));
  say("map-text", lag || caption(shown));
  const change = changes
    ? `, ${number(Math.abs(changes[element]))} ${changes[element] < 0 ? "less" : "more"} than without the what-if`
    : "";
  const reading = `${elementName(network, element)}: ${amount(values[element], definition)}${change}`;
  say("map-value", reading);

  const position = step ? `+${ahead(index)}` : "Newest";
  reveal({ "#step-choice": forecast, "#change-choice": changes, "#network .fixed": given().size });
  Object.assign($("step"), { max: steps.length, value: step, ariaValueText: `${position}, ${reading}` });
  say("step-value", position);
  say("horizon", steps.length ? `+${ahead(steps.at(-1))}` : "");

  const asChange = changes && $("change").checked;
  const scale = asChange ? changeScale(changes, definition) : frameScale(state);
  const suspects = step ? [] : (live.suspects ?? []).map((id) => network.ids.indexOf(id)).filter((at) => at >= 0);
  const fixed = [...given().keys()].map((place) => elementAt(state, place));
  drawMap(map, state.shape, asChange ? changes : values, scale, { chosen: [element], suspects, fixed });
  legend("map-scale", scale);
}

/** Another network starts unzoomed, and a zoomed map moves to an element that was chosen outside it. */
function keepInSight() {
  const { network, shape, element } = state;
  if (sighted.id !== network.id) d3.select(map).property("__zoom", d3.zoomIdentity);
  const [x, y] = projection(map, shape).place(shape.centers[element]);
  if (sighted.element !== element && (x < 0 || y < 0 || x > map.clientWidth || y > map.clientHeight)) {
    zoom.translateTo(d3.select(map), ...d3.zoomTransform(map).invert([x, y]));
  }
  sighted = { id: network.id, element };
}

function caption({ asked, forecast, steps, step }) {
  const { network, definition } = state;
  if (step && asked)
    return `From the frame of ${time(forecast.time, definition)} and your values, by ${modelName(forecast.model)}.`;
  if (step) return `The whole network, by ${modelName(forecast.model)}.`;
  const hint = steps.length ? "Move the slider to see what comes next." : "Pick one for its history.";
  return `The readings on ${count(network.ids.length, elementKind(definition))}. ${hint}`;
}

function valuesAt({ forecast, step, index }) {
  return ofChannel(state, step ? forecast.point[index] : state.live.now);
}

// The future values that the user has set, by dragging or in the form, and the forecast under them.

import { call, inquiry } from "./api.js";
import { $, choices, fill, node, reveal, say } from "./dom.js";
import { redraw } from "./redraw.js";
import { serving, state } from "./state.js";
import { elementAt, objection, placeOf, valueName } from "./values.js";
import { count, millis, span } from "./words.js";

const changed = () => redraw("network", "element", "questions");
const ask = inquiry(changed);

/** By the place in a frame, a value or null for each step ahead. They end with their scope. */
let fixed = { given: new Map() };
let refusal = "";

export function given() {
  if (fixed.scope !== state.scope) setGiven(new Map());
  return fixed.given;
}

export function setGiven(values) {
  // An answer for earlier values may stand until the next comes, but not once all of them were released.
  const round = values.size && fixed.given.size && fixed.scope === state.scope ? fixed.round : Symbol();
  [fixed, refusal] = [{ scope: state.scope, given: values, round }, ""];
  changed();
}

export const isPossible = () => Boolean(state.definition.forecast) && serving("forecast") !== "baseline";

/** Sets steps of the chosen element, counted from 1, and moves the slider to the last of them. */
export function fix(steps, valueAt) {
  const path = [...(given().get(placeOf(state)) ?? Array(state.definition.forecast.horizon).fill(null))];
  for (const step of steps) path[step - 1] = valueAt(step);
  state.step = steps.at(-1);
  setGiven(new Map(given()).set(placeOf(state), path));
}

/** Its `forecast`, the `usual` point, the `answers`, and the `place` that the quantiles are of. Nothing until it has come. */
export const whatIf = () => inquire().value;

function inquire() {
  if (!given().size) return {};
  const { view, live, network, definition } = state;
  const place = placeOf(state);
  const column = (at) =>
    network.ids[elementAt(state, at)] + (definition.channels > 1 ? `:${at % definition.channels}` : "");
  const body = { given: Object.fromEntries([...given()].map(([at, path]) => [column(at), path])) };
  const path = `dashboard/${view.name}/what-if?${new URLSearchParams({ series: view.chosen, value: place })}`;
  const key = JSON.stringify([body, place, live.times.at(-1), live.arrived, serving("forecast"), view.covariates]);
  return ask(fixed.round, key, async () => ({ ...(await call(path, "POST", body)), place }));
}

$("what-if").addEventListener("submit", (event) => {
  event.preventDefault();
  const value = $("what-if-value").valueAsNumber;
  const [from, to] = d3.extent(["what-if-from", "what-if-to"], (id) => Number($(id).value));
  refusal = objection(value, state.definition);
  if (refusal) changed();
  else fix(d3.range(from, to + 1), () => value);
});

export function drawWhatIf() {
  const { definition, network } = state;
  reveal({ "#what-if": isPossible(), "#what-if-box": definition.forecast });
  if (!definition.forecast) return;
  const { horizon } = definition.forecast;
  const steps = d3.range(1, horizon + 1).map((step) => [step, `+${span(step * millis(definition.period))}`]);
  const isNew = $("what-if").dataset.network !== network.id;
  $("what-if").dataset.network = network.id;
  choices("what-if-from", steps, isNew ? 1 : undefined);
  choices("what-if-to", steps, isNew ? Math.ceil(horizon / 2) : undefined);
  $("what-if-value").placeholder = definition.unit ?? "";

  const chips = [...given()].map(([place, path]) => [
    place,
    `${valueName(state, place)}: ${count(path.filter(Number.isFinite).length, "step")}`,
  ]);
  fill("given", [state.scope, chips], () =>
    chips.map(([place, text]) =>
      node("button", { type: "button", ariaLabel: `Release ${text}`, onclick: () => release(place) }, `${text} ✕`),
    ),
  );
  const { problem } = inquire();
  const trouble = refusal || (problem && `The what-if failed, so the plain forecast is shown: ${problem}.`);
  $("what-if-text").classList.toggle("warning", Boolean(trouble));
  say("what-if-text", trouble || hint());
}

function release(place) {
  setGiven(new Map([...given()].filter(([at]) => at !== place)));
  $("what-if-value").focus({ preventScroll: true });
}

function hint() {
  if (!isPossible()) return "A what-if needs a fitted model, and the baseline is serving.";
  return given().size
    ? "Your values stay as far ahead when new frames come. Only you see this."
    : "Drag in the shaded future, or set a value here, and the map follows.";
}

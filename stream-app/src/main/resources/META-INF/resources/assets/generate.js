// Generated frames beside a real one, what-if, and a frame beside its match.

import { call } from "./api.js";
import { $, color, fill, node, say } from "./dom.js";
import { drawMap } from "./map.js";
import { ofChannel } from "./network.js";
import { frameScale, legend } from "./scales.js";
import { amount } from "./words.js";

/** What the user has fixed, by its place in a frame, and what was drawn last. It ends with its network. */
let wish = {};

export function wireFlows(state, redraw) {
  $("what-if").addEventListener("submit", (event) => {
    event.preventDefault();
    wish.fixed.set(state.element * state.definition.channels + state.channel, $("fix-value").valueAsNumber);
    sample(state, redraw);
  });
  $("sample").addEventListener("click", () => sample(state, redraw));
}

export function drawGenerate(state, redraw) {
  const { network, definition, shape } = state;
  const model = state.view.tasks.find(({ task }) => task === "generate").model;
  if (wish.network !== network.id) wish = { network: network.id, fixed: new Map(), frames: [] };
  if (model && !wish.asked) sample(state, redraw);
  say(
    "generate-text",
    wish.problem ??
      (model
        ? "New frames that the model finds realistic. Pick an element on the map and fix its value, and the rest are drawn to suit it."
        : waiting(definition, "generator")),
  );
  $("generate")
    .querySelectorAll("form, .trio, .legend")
    .forEach((part) => (part.hidden = !model));
  say("fix-label", `What if ${network.ids[state.element]} read`);
  $("fix-value").placeholder = definition.unit ?? "";
  const elementOf = (place) => Math.floor(place / definition.channels);
  fill("fixed", [network.id, ...wish.fixed], () =>
    [...wish.fixed].map(([place, value]) =>
      node(
        "button",
        {
          type: "button",
          title: "Release",
          onclick: () => wish.fixed.delete(place) && sample(state, redraw),
        },
        `${network.ids[elementOf(place)]} = ${amount(value, definition)} ✕`,
      ),
    ),
  );

  const scale = frameScale(state);
  drawMap($("real-map"), shape, ofChannel(state, state.live.now), scale);
  const look = JSON.stringify([scale.low, scale.high, state.channel, $("real-map").clientWidth, color("ink")]);
  if (wish.look !== look) {
    wish.look = look;
    [0, 1].forEach((at) =>
      drawMap($(`sample-map-${at}`), shape, ofChannel(state, wish.frames[at] ?? []), scale, {
        chosen: [...wish.fixed.keys()].map(elementOf),
      }),
    );
  }
  legend("sample-scale", scale);
}

export function drawMatch(state) {
  const { live, definition, shape } = state;
  $("match")
    .querySelectorAll(".pair, .legend")
    .forEach((part) => (part.hidden = !live.match));
  const serves = state.view.tasks.find(({ task }) => task === "match").model;
  say(
    "match-text",
    live.match
      ? `The newest frame, and what it would be if it came from ${definition.match.to}.`
      : serves
        ? "The next frame that is not backfill gets a match."
        : waiting(definition, "matcher"),
  );
  if (!live.match) return;
  const scale = frameScale(state);
  say("source-caption", `Real, of ${definition.name}`);
  say("match-caption", `Carried to ${definition.match.to}`);
  drawMap($("source-map"), shape, ofChannel(state, live.match.source), scale);
  drawMap($("match-map"), shape, ofChannel(state, live.match.values), scale);
  legend("match-scale", scale);
}

const waiting = (definition, what) =>
  `There is no ${what} yet. The trainer fits one from ${definition.refit.minFrames} frames on.`;

async function sample(state, redraw) {
  const own = wish;
  const turn = (own.asked = {});
  const observed = own.fixed.size ? state.live.now.map((_, place) => own.fixed.get(place) ?? null) : undefined;
  const outcome = await call(
    `api/streams/${state.stream}/samples?${new URLSearchParams({ series: state.view.chosen })}`,
    "POST",
    { count: 2, observed },
  ).then(
    (samples) => ({ frames: samples.map(({ values }) => values), problem: null }),
    ({ message }) => ({ problem: `No samples: ${message}` }),
  );
  if (own.asked === turn) Object.assign(own, outcome, { look: null });
  redraw();
}

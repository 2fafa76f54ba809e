// Generated frames beside a real one, drawn to suit the values that the user has fixed.

import { call, inquiry } from "./api.js";
import { $, fill, node, reveal, say } from "./dom.js";
import { redraw } from "./redraw.js";
import { frameScale, legend } from "./scales.js";
import { smallMap } from "./small.js";
import { serving, state } from "./state.js";
import { elementAt, objection, ofChannel, placeOf, valueName } from "./values.js";
import { amount, modelName, noModelYet } from "./words.js";

const ask = inquiry(() => redraw("generate"));
const [drawReal, ...drawSamples] = ["real", "sample-0", "sample-1"].map(smallMap);

/** The fixed values by their place in a frame. Each change makes a new object, and with it new samples. */
let conditions = {};

function change(fixed) {
  conditions = { scope: state.scope, fixed, refusal: "" };
  redraw("generate");
}

$("fix").addEventListener("submit", (event) => {
  event.preventDefault();
  const value = $("fix-value").valueAsNumber;
  conditions.refusal = objection(value, state.definition);
  if (conditions.refusal) redraw("generate");
  else change(new Map(conditions.fixed).set(placeOf(state), value));
});
$("sample").addEventListener("click", () => change(conditions.fixed));

export function drawGenerate() {
  const { view, live, definition, scope } = state;
  const model = serving("generate");
  reveal({ "#fix, #generate .trio, #generate .legend": model });
  if (!model) return say("generate-text", noModelYet(definition, "generator"));
  if (conditions.scope !== scope) change(new Map());
  const { fixed, refusal } = conditions;
  const { value: samples, problem } = ask(conditions, model, () =>
    call(`api/streams/${view.name}/samples?${new URLSearchParams({ series: view.chosen })}`, "POST", {
      count: drawSamples.length,
      observed: fixed.size ? live.now.map((_, place) => fixed.get(place) ?? null) : undefined,
    }),
  );
  const trouble = refusal || (problem && `There are no samples: ${problem}.`);
  $("generate-text").classList.toggle("warning", Boolean(trouble));
  say(
    "generate-text",
    trouble ||
      `New frames that ${modelName(samples?.[0].model ?? model)} finds realistic. Pick an element and fix its value, and the rest are drawn to suit it.`,
  );
  say("fix-label", `Fix ${valueName(state, placeOf(state))} at`);
  $("fix-value").placeholder = definition.unit ?? "";
  fill("fixed", [scope, ...fixed], () => [...fixed].map(chip));

  const scale = frameScale(state);
  drawReal("Real, the newest.", ofChannel(state, live.now), scale);
  for (const [at, draw] of drawSamples.entries()) {
    const caption = samples ? "Generated." : problem ? "No sample." : "Drawing.";
    draw(caption, ofChannel(state, samples?.[at].values ?? []), scale, {
      fixed: [...fixed.keys()].map((place) => elementAt(state, place)),
    });
  }
  legend("sample-scale", scale);
}

function chip([place, value]) {
  const text = `${valueName(state, place)} = ${amount(value, state.definition)}`;
  const onclick = () => {
    change(new Map([...conditions.fixed].filter(([at]) => at !== place)));
    $("fix-value").focus();
  };
  return node("button", { type: "button", ariaLabel: `Release ${text}`, onclick }, `${text} ✕`);
}

// The live error and coverage of the serving forecaster, by step.

import { chart, DASHED } from "./chart.js";
import { $, reveal, say } from "./dom.js";
import { state } from "./state.js";
import { count, millis, modelName, number, percent, span } from "./words.js";

export function drawAccuracy() {
  const { live, definition, network } = state;
  const { model, steps = [] } = live?.accuracy ?? {};
  reveal({ "#accuracy": steps.length, "#accuracy-text": live && definition.forecast });
  if (!steps.length)
    return say("accuracy-text", `No forecast of ${modelName(model)} has been scored on this series yet.`);
  const [first] = steps;
  const ahead = (step) => span(step * millis(definition.period));
  say(
    "accuracy-text",
    `Over ${count(first.frames, "recent frame")} of this series, ${modelName(model)} was off by ${number(first.mae)} at ${ahead(first.step)} ahead, and the last value by ${number(first.baseline)}.`,
  );
  say("error-caption", `Mean absolute error${definition.unit ? `, in ${definition.unit}` : ""}`);

  const column = (name) => steps.map((step) => step[name]);
  const points = { show: steps.length < 20, size: 5 };
  const x = {
    incrs: [1, 2, 3, 4, 6, 12, 24, 48, 96],
    space: 64,
    label: "time ahead",
    values: (_, ticks) => ticks.map(ahead),
  };
  const range = (_, __, high) => [1, Math.max(2, high)];
  chart(
    $("error"),
    column("step"),
    [
      { ...DASHED, values: column("baseline") },
      { ink: "accent", points, values: column("mae") },
    ],
    {
      key: network.id,
      x,
      scales: { x: { time: false, range }, y: { range: (_, __, high) => [0, 1.1 * high || 1] } },
    },
  );
  chart(
    $("coverage"),
    column("step"),
    [
      { ...DASHED, values: steps.map(() => 0.9) },
      { ink: "accent", points, values: column("coverage") },
    ],
    {
      key: network.id,
      x,
      y: { values: (_, ticks) => ticks.map(percent) },
      scales: { x: { time: false, range }, y: { range: (_, low) => [Math.min(0.6, low), 1] } },
    },
  );
}

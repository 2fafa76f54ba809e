// The models with the gate's verdicts, running fits, and the live accuracy by step.

import { call } from "./api.js";
import { chart, DASHED } from "./chart.js";
import { $, fill, node, say } from "./dom.js";
import { millis, moment, number, span } from "./words.js";

const NOTICE_MILLIS = 8000;
let notice = { until: 0 };

export function wireModels(state, refresh) {
  $("refit").addEventListener("click", () =>
    act(state, refresh, "refit", "POST", "A refit is queued for the trainer."),
  );
}

export function drawModels(state, refresh) {
  const { view, definition } = state;
  const trouble = view.tasks.find(({ lastRefit }) => ["failed", "skipped"].includes(lastRefit?.verdict));
  const baseline = view.tasks.some(({ pinned }) => pinned === "baseline");
  say(
    "models-text",
    Date.now() < notice.until
      ? notice.text
      : trouble
        ? `The last ${trouble.task} refit ${trouble.lastRefit.verdict === "failed" ? "failed" : "was skipped"}: ${trouble.lastRefit.message}`
        : view.models.length
          ? "The trainer keeps refitting. A new model serves only if it scores lower than its rival on frames that neither has seen."
          : `No model yet. The trainer fits the first from ${definition.refit.minFrames} frames on.`,
  );
  $("fits").replaceChildren(
    ...view.tasks
      .filter(({ fittingSince }) => fittingSince)
      .map(({ task, fittingSince, budgetMillis }) => {
        const spent = Math.max(0, Date.parse(view.clock) - Date.parse(fittingSince));
        return node(
          "label",
          { className: "slider" },
          `Fitting to ${task}`,
          node("progress", { max: budgetMillis, value: Math.min(spent, 0.98 * budgetMillis) }),
          `${Math.round(spent / 1000)} s of ${span(budgetMillis)}`,
        );
      }),
  );

  const models = [
    ...(baseline
      ? [
          {
            id: "baseline",
            task: "forecast",
            active: true,
            pinned: true,
            verdict: "accepted",
            scores: {},
            rivalScores: {},
          },
        ]
      : []),
    ...view.models,
  ];
  $("model-table").hidden = !models.length;
  fill("model-rows", [state.stream, models], () => models.map((model) => row(state, refresh, model)));
  const steps = state.live?.steps ?? [];
  $("accuracy").hidden = !steps.length;
  if (steps.length) drawAccuracy(steps, state);
}

function row(state, refresh, model) {
  const [metric, name] = model.task === "forecast" ? ["crps", "CRPS"] : ["energy", "energy"];
  const pin = node(
    "button",
    {
      ariaLabel: `${model.pinned ? "Unpin" : "Pin"} ${model.id}`,
      onclick: () =>
        model.pinned
          ? act(state, refresh, `pin?task=${model.task}`, "DELETE", "The newest accepted model serves again.")
          : act(state, refresh, `pin/${model.id}`, "PUT", `${model.id} serves until it is unpinned.`),
    },
    model.pinned ? "Unpin" : "Pin",
  );
  const cells = [
    model.id,
    model.task,
    model.verdict + (model.active ? ", serving" : "") + (model.pinned ? ", pinned" : ""),
    metric in model.scores ? `${name} ${number(model.scores[metric])}` : "–",
    metric in model.rivalScores ? `${number(model.rivalScores[metric])} (${model.rival.slice(0, 8)})` : "–",
    model.createdAt ? moment(model.createdAt) : "–",
    model.verdict === "accepted" ? pin : "",
  ];
  return node("tr", { className: model.active ? "serving" : "" }, ...cells.map((cell) => node("td", {}, cell)));
}

function drawAccuracy(steps, { definition, network }) {
  const column = (name) => steps.map((step) => step[name]);
  const points = { show: steps.length < 20, size: 5 };
  const x = {
    incrs: [1, 2, 3, 4, 6, 12, 24, 48, 96],
    space: 64,
    label: "time ahead",
    values: (_, ticks) => ticks.map((step) => span(step * millis(definition.period))),
  };
  say("error-caption", `Live mean absolute error${definition.unit ? `, in ${definition.unit}` : ""}`);
  chart(
    "error",
    column("step"),
    [
      { ...DASHED, values: column("baseline") },
      { ink: "accent", points, values: column("mae") },
    ],
    { key: network.id, x, scales: { y: { range: (_, low, high) => [0, 1.1 * high || 1] } } },
  );
  chart(
    "coverage",
    column("step"),
    [
      { ...DASHED, values: steps.map(() => 0.9) },
      { ink: "accent", points, values: column("coverage") },
    ],
    {
      key: network.id,
      x,
      y: { values: (_, ticks) => ticks.map(d3.format(".0%")) },
      scales: { y: { range: (_, low) => [Math.min(0.6, low), 1] } },
    },
  );
}

async function act(state, refresh, path, method, done) {
  const text = await call(`api/streams/${state.stream}/${path}`, method).then(
    () => done,
    ({ message }) => `That did not work: ${message}`,
  );
  notice = { text, until: Date.now() + NOTICE_MILLIS };
  refresh();
}

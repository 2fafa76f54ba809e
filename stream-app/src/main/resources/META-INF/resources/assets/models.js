// The models with the gate's verdicts, and the refits that run or have ended.

import { drawAccuracy } from "./accuracy.js";
import { actions, pin, refit, unpin } from "./actions.js";
import { $, fill, node, row, say } from "./dom.js";
import { now, state } from "./state.js";
import { moment, number, span } from "./words.js";

const VERDICTS = {
  accepted: "gave a better model",
  rejected: "gave no better model",
  skipped: "was skipped",
  failed: "failed",
};
const PINNED_BASELINE = { id: "baseline", task: "forecast", active: true, pinned: true, scores: {}, rivalScores: {} };

$("refit").addEventListener("click", refit);

export function drawModels() {
  const { view, definition } = state;
  const own = actions();
  const fitting = view.tasks.filter(({ fittingSince }) => fittingSince);
  // Not `disabled`, which would drop the keyboard's focus.
  $("refit").ariaDisabled = Boolean(own.sending || own.refit);
  $("action-text").classList.toggle("warning", Boolean(own.failed));
  say("action-text", own.text ?? "");
  say(
    "models-text",
    view.models.length
      ? "The trainer keeps refitting. A new model serves only if it scores lower than its rival on frames that neither has seen."
      : `No model yet. The trainer fits the first from ${definition.refit.minFrames} frames on.`,
  );
  const ended = view.tasks.map(({ lastRefit }) => lastRefit).filter(Boolean);
  fill("verdicts", ended, () => ended.map(verdict));
  $("fits").replaceChildren(...fitting.map(progress));

  const models = [...(view.tasks.some(({ pinned }) => pinned === "baseline") ? [PINNED_BASELINE] : []), ...view.models];
  $("model-table").hidden = !models.length;
  fill("model-rows", [view.name, models], () => models.map(modelRow));
  drawAccuracy();
}

function verdict({ task, verdict, finishedAt, message }) {
  const className = { accepted: "good", failed: "warning" }[verdict] ?? "note";
  return node(
    "li",
    { className },
    `The last refit to ${task}, of ${moment(finishedAt)}, ${VERDICTS[verdict]}: ${message}`,
  );
}

function progress({ task, fittingSince, budgetMillis }) {
  const spent = Math.max(0, now() - Date.parse(fittingSince));
  return node(
    "label",
    { className: "slider" },
    `Fitting to ${task}`,
    node("progress", { max: budgetMillis, value: Math.min(spent, 0.98 * budgetMillis) }),
    `${Math.round(spent / 1000)} s, budget ${span(budgetMillis)}`,
  );
}

function modelRow(model) {
  const [metric, name] = model.task === "forecast" ? ["crps", "CRPS"] : ["energy", "energy"];
  const [verb, action] = model.pinned ? ["Unpin", unpin] : ["Pin", pin];
  // The second click of a double one would land on the opposite button.
  const onclick = ({ detail }) => detail < 2 && action(model);
  const cells = [
    model.id,
    model.task,
    [model.verdict, model.active && "serving", model.pinned && "pinned"].filter(Boolean).join(", "),
    metric in model.scores ? `${name} ${number(model.scores[metric])}` : "–",
    metric in model.rivalScores ? `${number(model.rivalScores[metric])} (${model.rival.slice(0, 8)})` : "–",
    model.createdAt ? moment(model.createdAt) : "–",
    model.verdict === "rejected"
      ? ""
      : node("button", { id: `pin:${model.id}`, ariaLabel: `${verb} ${model.id}`, onclick }, verb),
  ];
  return row("model-rows", cells, { className: model.active ? "serving" : "" });
}

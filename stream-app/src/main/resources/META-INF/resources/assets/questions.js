// The stream's questions: each one's answer with its fan and probability, and its alert.

import { chart, DASHED, overTime } from "./chart.js";
import { $, fill, node, reveal, say } from "./dom.js";
import { redraw } from "./redraw.js";
import { state } from "./state.js";
import { whatIf } from "./whatif.js";
import { amount, count, elementKind, elementName, estimate, millis, percent, span, time } from "./words.js";

const AT_FIRST = 6;
const NAMED_ELEMENTS = 4;
const AGGREGATES = { sum: "sum", mean: "mean", min: "lowest", max: "highest" };
let showsAll = null;

$("all-questions").addEventListener("click", () => {
  showsAll = state.scope;
  $("question-list").focus({ preventScroll: true });
  redraw("questions");
});

export function drawQuestions() {
  const { view, definition, scope } = state;
  const asked = whatIf();
  const answers = asked?.answers ?? view.answers;
  const all = Object.keys(definition.questions);
  const firing = (name) => view.firing.find(({ question }) => question === name);
  const names = all.filter((name, at) => at < AT_FIRST || showsAll === scope || firing(name));
  reveal({ "#all-questions": names.length < all.length });
  say("all-questions", `Show all ${all.length}`);
  say(
    "questions-text",
    answers.length
      ? `Answered from the scenarios of ${asked ? "your what-if, which starts at" : "the forecast from"} ${time(answers[0].time, definition)}.`
      : "They are answered with the next forecast.",
  );
  fill("question-list", [scope, names], () => names.map(skeleton));
  for (const [at, name] of names.entries()) {
    const answer = answers.find(({ question }) => question === name);
    drawQuestion($("question-list").children[at], definition.questions[name], answer, firing(name), Boolean(asked));
  }
}

function skeleton(name) {
  const settings = state.definition.questions[name];
  const part = (tag, className, ...children) => node(tag, { className }, ...children);
  const figure = (className, caption) =>
    part("figure", "", part("figcaption", "", caption), part("div", `chart low ${className}`));
  const text = part(
    "div",
    "",
    part("h3", "", name, " ", part("span", "badge alarm")),
    part("p", "", meaning(settings)),
    part("p", "estimate"),
    part("label", "slider chance", part("span", ""), node("meter", { max: 1 })),
    part("p", "alert"),
  );
  const fan = settings.steps ? [] : [figure("fan", "The answer at each step")];
  const chance =
    settings.steps || !event(settings) ? [] : [figure("chances", `The chance that it is ${event(settings)}`)];
  return part("article", "question", text, ...fan, ...chance);
}

function meaning({ elements, channel, combine, steps }) {
  const { network, definition } = state;
  const named = (id) => (network.ids.includes(id) ? elementName(network, network.ids.indexOf(id)) : id);
  const listed = !elements
    ? `all ${count(network.ids.length, elementKind(definition))}`
    : elements.length > NAMED_ELEMENTS
      ? `${named(elements[0])} and ${elements.length - 1} more`
      : elements.map(named).join(", ");
  const what = `The ${elements?.length === 1 ? "value" : AGGREGATES[combine]} of ${listed}`;
  const horizon = span(definition.forecast.horizon * millis(definition.period));
  const inChannel = definition.channels > 1 ? ` in channel ${channel}` : "";
  return `${what}${inChannel}${steps ? `, and the ${AGGREGATES[steps]} of that over ${horizon}` : ""}.`;
}

function event({ below, above }) {
  const threshold = below ?? above;
  return threshold === undefined
    ? ""
    : `${below === undefined ? "above" : "below"} ${amount(threshold, state.definition)}`;
}

function drawQuestion(card, settings, answer, firing, isWhatIf) {
  const { definition } = state;
  const part = (selector) => card.querySelector(selector);
  say(part(".badge"), firing ? "Alert" : "");
  const rule = settings.alert ? `Its alert fires at ${percent(settings.alert)}, and clears at half of that.` : "";
  const since = firing && `Its alert has been firing since ${time(firing.since, definition)}.`;
  say(part(".alert"), (since || rule) + (rule && isWhatIf ? " A what-if does not change it." : ""));
  part(".chance").hidden = !answer?.probability;
  for (const figure of card.querySelectorAll("figure")) figure.hidden = !answer;
  if (!answer) return say(part(".estimate"), "");

  const period = millis(definition.period);
  const ahead = (at) => span(Math.round((answer.times[at] - answer.time) / period) * period);
  const last = answer.times.length - 1;
  say(
    part(".estimate"),
    `${settings.steps ? "Its median" : `After ${ahead(last)}`}: ${estimate(answer.point[last], answer, last, definition)}.`,
  );
  if (answer.probability) {
    const top = d3.maxIndex(answer.probability);
    const when = settings.steps || !answer.probability[top] ? "" : `, at its highest after ${ahead(top)}`;
    say(part(".chance span"), `${percent(answer.probability[top])} chance ${event(settings)}${when}`);
    part("meter").value = answer.probability[top];
  }
  if (!settings.steps) drawSteps(part, settings, answer, isWhatIf);
}

function drawSteps(part, { below, above, alert }, { times, point, quantiles, probability }, isWhatIf) {
  const { definition, scope } = state;
  const line = (values) => ({ ink: isWhatIf ? "what-if" : "accent", points: { show: times.length < 2 }, values });
  const level = (value) => (value === undefined ? [] : [{ ...DASHED, values: times.map(() => value) }]);
  const fanInk = isWhatIf ? "what-if-band" : "band";
  chart(
    part(".fan"),
    times,
    [...level(below ?? above), line(point)],
    overTime(definition, { key: scope, fan: quantiles, fanInk, y: { space: 22 } }),
  );
  if (!probability || !part(".chances")) return;
  const y = { space: 22, values: (_, ticks) => ticks.map(percent) };
  chart(
    part(".chances"),
    times,
    [...level(alert), line(probability)],
    overTime(definition, { key: scope, y, scales: { y: { range: [0, 1] } } }),
  );
}

// All streams, with what needs attention first, and the records that were rejected.

import { href } from "./address.js";
import { $, fill, node, row, say } from "./dom.js";
import { now, state } from "./state.js";
import { ago, count, moment, number } from "./words.js";

export const needsAttention = ({ concerns }) => concerns.some(({ severity }) => severity !== "NOTE");

export function drawOverview() {
  const { streams } = state.overview;
  const lasting = streams.map(({ status: { name, elements, period, tasks }, description, series, concerns }) => ({
    name,
    description,
    concerns,
    size: [count(elements, "element"), `${number(series)} series`, ...(period ? [`every ${period}`] : [])].join(", "),
    tasks: tasks.map(({ task }) => task).join(", ") || "–",
  }));
  fill("overview-rows", lasting, () => lasting.map(streamRow));
  for (const [at, { arrived }] of streams.entries()) {
    say($("overview-rows").rows[at].cells[2], arrived ? ago(now() - arrived) : "–");
  }
}

function streamRow({ name, description, concerns, size, tasks }) {
  const link = node("a", { id: `stream:${name}`, href: href({ stream: name }) }, name);
  const items = concerns.map(({ severity, text, series }, at) =>
    node(
      "li",
      { className: severity.toLowerCase() },
      text,
      ...(series
        ? [
            " ",
            node(
              "a",
              { id: `concern:${name}/${at}`, href: href({ stream: name, series }) },
              `See the series ${series}`,
            ),
          ]
        : []),
    ),
  );
  return row("overview-rows", [
    node("div", {}, link, node("small", {}, description ?? "")),
    node("ul", {}, ...(items.length ? items : [node("li", { className: "good" }, "No trouble is known.")])),
    "",
    size,
    tasks,
  ]);
}

export function drawRejections() {
  const { rejections } = state.overview;
  say(
    "rejections-text",
    rejections.length
      ? "The last inputs that could not be used, of all streams. Each is kept on the rejected topic."
      : "There are none on the rejected topic.",
  );
  $("rejection-table").hidden = !rejections.length;
  fill("rejection-rows", rejections, () =>
    rejections.map(({ time, topic, stream, reason, message }) =>
      row("rejection-rows", [moment(time), topic, stream ?? "–", reason, message]),
    ),
  );
}

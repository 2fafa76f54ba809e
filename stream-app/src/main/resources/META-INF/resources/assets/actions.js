// Refit, pin and unpin. Each says how it went, and none runs twice for a double click.

import { call } from "./api.js";
import { redraw } from "./redraw.js";
import { state } from "./state.js";

/** After so long the view shows an action's result. A text that no longer `holds` then was undone by someone else. */
const SETTLE_MILLIS = 5000;

/** By the id of a stream's network: whether a request is `sending`, the queued `refit`, and the last `text`. */
const streams = new Map();

/** The actions on the stream that is shown. */
export function actions() {
  const { network, view } = state;
  if (!streams.has(network.id)) streams.set(network.id, {});
  const own = streams.get(network.id);
  if (view.finished.includes(own.refit))
    Object.assign(own, { refit: null, failed: false, holds: null, text: "Your refit has ended." });
  if (own.holds?.(view) === false && Date.now() > own.settled) own.text = "";
  return own;
}

export function refit() {
  if (actions().refit) return;
  act("The refit", "POST", "refit", ({ request }) => ({
    refit: request,
    text: "Your refit is queued or running. Its verdict will stand here.",
  }));
}

export function pin({ id }) {
  act("Pinning", "PUT", `pin/${id}`, () => ({
    text: `${id} serves until it is unpinned.`,
    holds: ({ tasks }) => tasks.some(({ pinned }) => pinned === id),
  }));
}

export function unpin({ task }) {
  act("Unpinning", "DELETE", `pin?task=${task}`, () => ({
    text: "The newest accepted model serves again.",
    holds: ({ tasks }) => !tasks.find((one) => one.task === task)?.pinned,
  }));
}

async function act(name, method, path, done) {
  const own = actions();
  if (own.sending) return;
  Object.assign(own, { sending: true, failed: false, holds: null, text: "Sending." });
  redraw("models");
  const outcome = await call(`api/streams/${state.view.name}/${path}`, method).then(done, ({ message }) => ({
    failed: true,
    text: `${name} failed: ${message}.`,
  }));
  Object.assign(own, outcome, { sending: false, settled: Date.now() + SETTLE_MILLIS });
  redraw("models");
}

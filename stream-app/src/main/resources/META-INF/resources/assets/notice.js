// What the page says in place of a stream that it cannot show.

import { place } from "./address.js";
import { DOCUMENTS } from "./document.js";
import { $, say } from "./dom.js";
import { state } from "./state.js";

/** Nothing if there is something to show, or it is still loading. */
export function notice() {
  const { overview, view } = state;
  const { page, stream } = place();
  if (!overview || Object.hasOwn(DOCUMENTS, page)) return null;
  const status = overview.streams.find((one) => one.status.name === stream)?.status;
  if (stream && !status) {
    return {
      title: `There is no stream '${stream}'`,
      text: "It was deleted, or has not been defined yet.",
      withOverview: true,
    };
  }
  if (!overview.streams.length) {
    return {
      title: "No stream is defined yet",
      text: "Describe your network and define it. To see the product at work first, run ./tfm demo.",
      commands: "./tfm init FRAMES.csv --edges EDGES.csv --out stream.yaml\n./tfm define stream.yaml",
    };
  }
  if (status?.problem) return { title: `${stream} cannot be loaded`, text: status.problem, withOverview: true };
  if (!stream && page !== "streams" && (page || overview.streams.every((one) => one.status.problem))) {
    return { title: "Choose a stream", text: "", withOverview: true };
  }
  return view && !view.live ? withoutFrames(view) : null;
}

function withoutFrames({ name, series, chosen }) {
  if (series.length && !series.includes(chosen)) {
    return { title: `${name} has no series '${chosen}'`, text: "Choose another above, or wait for its first frame." };
  }
  return {
    title: series.length ? `The frames of '${chosen}' have left the spectra topic` : `${name} has no frames yet`,
    text: "Send some from a file, or produce them to the frames topic. They appear here as they come.",
    commands: `./tfm replay ${name} FRAMES.csv`,
  };
}

export function drawNotice() {
  const { title = "", text = "", commands = "" } = notice() ?? {};
  say("notice-title", title);
  say("notice-text", text);
  say("notice-commands", commands);
  $("notice-commands").hidden = !commands;
}

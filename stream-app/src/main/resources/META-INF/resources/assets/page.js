// Loads what the address asks for whenever the service says that something is new, and shows the panels that suit it.

import { place } from "./address.js";
import { listen, Refusal } from "./api.js";
import { drawDocument } from "./document.js";
import { reveal, say } from "./dom.js";
import { drawElement } from "./element.js";
import { drawGenerate } from "./generate.js";
import { drawHeader, drawSummary } from "./header.js";
import { drawLogin, wireLogin } from "./login.js";
import { drawMatch } from "./match.js";
import { drawModels } from "./models.js";
import { drawNetwork } from "./network.js";
import { drawNotice, notice } from "./notice.js";
import { drawOverview, drawRejections } from "./overview.js";
import { drawQuestions } from "./questions.js";
import { redraw, register } from "./redraw.js";
import { drawSpectrum } from "./spectrum.js";
import { load, settle, state } from "./state.js";

const RECONNECT_MILLIS = 1500;
let loading = false;
let stale = false;
let drawn = "";

/** One load at a time. Whatever happens meanwhile is worth exactly one more. */
async function refresh() {
  stale = true;
  if (loading || document.hidden) return;
  for (loading = true; stale; ) {
    stale = false;
    await load().then((current) => {
      stale ||= !current;
      report(null);
    }, report);
  }
  loading = false;
}

function report(problem) {
  if (problem?.status === 401) Object.assign(state, { overview: null, view: null, live: null });
  drawLogin(problem);
  document.body.classList.toggle("stale", Boolean(problem));
  say("connection", connection(problem));
  show();
}

function connection(problem) {
  if (!problem) return "Connected";
  if (problem.status === 401) return "Locked";
  const cause = problem instanceof Refusal ? `Waiting: ${problem.message}.` : "Reconnecting.";
  return state.overview ? `${cause} What you see may be old.` : cause;
}

function show() {
  const { overview, view, live, definition } = state;
  const { page } = place();
  reveal({
    "#notice": notice(),
    "#overview": overview?.streams.length && (page === "streams" || notice()?.withOverview),
    "#document": overview && ["openapi", "metrics"].includes(page),
    "#rejections": overview && (view || page === "streams" || !overview.streams.length),
    "#summary": view,
    "#network, #element, #spectrum": live,
    "#questions": live && definition.questions,
    "#generate": live && definition.generate,
    "#match": live && definition.match,
    "#models": view?.tasks.length,
  });
  // Maps and charts are costly, and most events are about other streams.
  const content = JSON.stringify([view, state.element, state.channel]);
  if (content === drawn) redraw("top", "notice", "overview", "document", "rejections", "summary", "models", "generate");
  else redraw();
  drawn = content;
}

register({
  top: drawHeader,
  notice: drawNotice,
  overview: drawOverview,
  document: drawDocument,
  summary: drawSummary,
  network: drawNetwork,
  element: drawElement,
  questions: drawQuestions,
  spectrum: drawSpectrum,
  generate: drawGenerate,
  match: drawMatch,
  models: drawModels,
  rejections: drawRejections,
});
wireLogin(refresh);
addEventListener("hashchange", () => {
  settle();
  show();
  refresh();
});
addEventListener("resize", () => redraw());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => redraw());
document.addEventListener("visibilitychange", refresh);
// Ages grow also while nothing happens.
setInterval(() => redraw("summary", "overview", "models"), 1000);

for (;;) {
  await listen("dashboard/events", refresh).catch((problem) => document.hidden || report(problem));
  await new Promise((resolve) => setTimeout(resolve, RECONNECT_MILLIS));
}
